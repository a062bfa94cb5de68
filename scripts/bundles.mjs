// Splits the code for Node into what every test file needs and what is `require`d on first use.
// Reading two hundred small files, or compiling one large one, would be a tenth of a short test
// file's time. esbuild splits only ES modules, so each bundle hands the others its modules by name.
import path from 'node:path';
import { build } from 'esbuild';

// `watch` has its own, as every file of a suite that uses it would otherwise compile all the rest.
// What finds and mends literals has its own too, as no test needs it.
const names = { core: 'bundle.js', watch: 'watch.js', mend: 'mend.js', rest: 'on-first-use.js' };
const apart = {
  watch: /^lib\/watch\//,
  mend: /^lib\/(report\/(sources|mend)\/|cli\/report\/(fix|sources))/,
};

/** Each bundle exports a function for each module that is wanted of it, which runs that module. */
export async function buildBundles(entries, lazyEntries, options) {
  const all = [...entries, ...lazyEntries];
  const probe = { ...options, outdir: 'dist', metafile: true, write: false };
  const { inputs } = (await build({ ...probe, entryPoints: all })).metafile;
  const importsOf = (file) => inputs[file].imports.filter((it) => !it.external);

  const core = new Set(entries);
  for (const file of core) {
    for (const it of importsOf(file)) if (it.kind === 'import-statement') core.add(it.path);
  }
  const sideOf = (file) =>
    core.has(file) ? 'core' : (Object.keys(apart).find((side) => apart[side].test(file)) ?? 'rest');
  const crossing = Object.keys(inputs).flatMap((file) =>
    importsOf(file).flatMap((it) => (sideOf(it.path) === sideOf(file) ? [] : it.path)),
  );
  const wanted = [...new Set([...all, ...crossing])];
  const { outputs } = (await build({ ...probe, entryPoints: wanted, format: 'esm' })).metafile;
  const exportsOf = Object.fromEntries(
    Object.values(outputs).map((it) => [it.entryPoint, it.exports]),
  );

  for (const [side, name] of Object.entries(names)) {
    const fromOtherSide = {
      name: 'from the other bundle',
      setup({ onResolve, onLoad }) {
        onResolve({ filter: /^\.\/(bundle|watch|mend|on-first-use)\.js$/ }, (it) => ({
          path: it.path,
          external: true,
        }));
        onLoad({ filter: /\.ts$/ }, (loading) => {
          const file = path.relative('.', loading.path).replaceAll(path.sep, '/');
          if (sideOf(file) === side) return undefined;
          // Into constants, which are quicker to call than a module's getters.
          const call = `require('./${names[sideOf(file)]}')['${file}']()`;
          return { contents: `export const { ${exportsOf[file].join(', ')} } = ${call};` };
        });
      },
    };
    const starters = wanted
      .filter((file) => sideOf(file) === side)
      .map((file) => `exports['${file}'] = () => require('./${file}');`);
    await build({
      ...options,
      plugins: [fromOtherSide, ...options.plugins],
      stdin: { contents: starters.join('\n'), resolveDir: '.' },
      outfile: `dist/${name}`,
      banner: { js: "'use strict';" },
      sourcemap: true,
      sourcesContent: false,
    });
  }
  return exportsOf;
}
