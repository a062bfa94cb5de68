// An ES module for each source file, so that a user's bundler can leave out those that go unused.
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';

const common = {
  bundle: true,
  format: 'esm',
  target: 'es2022',
  supported: { 'class-static-blocks': false },
  packages: 'external',
  logLevel: 'error',
};

/** `name.web.ts` takes the place of `name.ts`, so that a page does not carry what it cannot use. */
function sourceFor(file) {
  const forPages = file.replace(/\.ts$/, '.web.ts');
  const source = fs.readFileSync(fs.existsSync(forPages) ? forPages : file, 'utf8');
  // Nothing gathers for `querymock report` in a page, and a minifier drops these calls.
  return source.replaceAll('platform.observer?.', 'undefined?.');
}

/** What Node loads on first use by `require`, a bundler must see as an import. */
const requiresAsImports = {
  name: 'requires as imports',
  setup: ({ onLoad }) =>
    onLoad({ filter: /\.ts$/ }, (file) => {
      const imports = [];
      const code = sourceFor(file.path).replace(/\brequire\(('[^']+')\)/g, (_, name) => {
        imports.push(`import * as required${imports.length} from ${name};`);
        return `required${imports.length - 1}`;
      });
      return { contents: imports.join('') + code, loader: 'ts' };
    }),
};

const separateModules = {
  name: 'separate modules',
  setup({ onResolve }) {
    // The package itself, or graphql 16 would be bundled twice: as CommonJS and as ES modules.
    onResolve({ filter: /^graphql\// }, () => ({ path: 'graphql', external: true }));
    onResolve({ filter: /^\./ }, ({ path: name, resolveDir, kind }) => {
      if (kind === 'entry-point') return undefined;
      const isFile = fs.existsSync(`${path.resolve(resolveDir, name)}.ts`);
      return { path: `${name}${isFile ? '' : '/index'}.js`, external: true };
    });
  },
};

export async function buildForBrowsers() {
  const { metafile } = await build({
    ...common,
    entryPoints: ['lib/browser.ts', 'lib/apollo/index.ts', 'lib/apollo/core.ts'],
    outdir: 'dist/web',
    plugins: [requiresAsImports],
    metafile: true,
    write: false,
  });
  await build({
    ...common,
    entryPoints: Object.keys(metafile.inputs),
    plugins: [requiresAsImports, separateModules],
    outdir: 'dist/web',
    outbase: 'lib',
  });
  const manifest = { type: 'module', sideEffects: ['./browser.js'] };
  fs.writeFileSync('dist/web/package.json', JSON.stringify(manifest));
  // For `querymock/browser` to be an ES module to TypeScript too.
  fs.writeFileSync('dist/browser.d.mts', "export * from './browser.js';\n");
}
