// One CommonJS file, since finding and reading a hundred small ones would be a fifth of a short
// test file's time. Each module in it still runs only when it is first required.
import fs from 'node:fs';
import { build, transform } from 'esbuild';

const entries = ['index', 'schema-entry'];
const common = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  packages: 'external',
  logLevel: 'error',
};

const vendored = {
  name: 'vendored',
  setup: ({ onResolve }) =>
    onResolve({ filter: /\/vendor\/\w+$/ }, ({ path }) => ({
      path: path.replace(/^.*\/vendor/, './vendor'),
      external: true,
    })),
};

export async function buildForNode() {
  const options = { ...common, plugins: [vendored] };
  const starters = [...entries, 'cli/main'].map(
    (name) => `exports['${name}'] = () => require('./lib/${name}.ts');`,
  );
  await build({
    ...options,
    stdin: { contents: starters.join('\n'), resolveDir: '.' },
    outfile: 'dist/bundle.js',
    banner: { js: "'use strict';" },
    sourcemap: true,
    sourcesContent: false,
  });
  await build({
    ...options,
    entryPoints: ['lib/transports/network/worker.ts'],
    outfile: 'dist/network-worker.js',
  });
  fs.writeFileSync(
    'dist/cli/main.js',
    "#!/usr/bin/env node\nrequire('../bundle.js')['cli/main']();\n",
    { mode: 0o755 },
  );
  for (const name of entries) await writeEntry(name, options);
}

/** Each export is spelt out, which is how Node's `import` and bundlers find it. */
async function writeEntry(name, options) {
  const probe = { entryPoints: [`lib/${name}.ts`], format: 'esm', metafile: true, write: false };
  const [{ exports }] = Object.values((await build({ ...options, ...probe })).metafile.outputs);
  const lines = [
    "'use strict';",
    "Object.defineProperty(exports, '__esModule', { value: true });",
    `const entry = require('./bundle.js')['${name}']();`,
    ...exports.map((key) => `exports.${key} = entry.${key};`),
  ];
  const { code, map } = await transform(lines.join('\n'), {
    sourcemap: true,
    sourcefile: `${name}.js`,
  });
  fs.writeFileSync(`dist/${name}.js`, `${code}//# sourceMappingURL=${name}.js.map\n`);
  fs.writeFileSync(`dist/${name}.js.map`, map);

  // Not by `export … from`, for which Node would first start its scanner of CommonJS exports.
  const members = exports.map((key) => (key === 'default' ? 'default: main' : key));
  const wrapper = [
    "import { createRequire } from 'node:module';",
    `const { ${members.join(', ')} } = createRequire(import.meta.url)('./${name}.js');`,
    `export { ${members.map((it) => it.replace('default: main', 'main as default')).join(', ')} };`,
  ];
  // The fakes alone can be bundled, and a bundler must see their import.
  const forBundlers = `export { ${exports.join(', ')} } from './${name}.js';`;
  fs.writeFileSync(`dist/${name}.mjs`, `${name === 'index' ? wrapper.join('\n') : forBundlers}\n`);
}
