import { isBuiltin } from 'node:module';
import path from 'node:path';
import { build } from 'esbuild';
import { ROOT } from '../helpers.mjs';

/** Packages that spec files import for their Node-only parts. */
const nodePackages = /^(nock|undici|ws|jsdom|happy-dom)$/;
const here = (name) => path.join(import.meta.dirname, name);

/** Has what node.mjs has, and in place of all else a function that throws. */
const standIn = (name) => `
  const known = require(${JSON.stringify(here('node.mjs'))});
  const missing = (key) => function () {
    throw new Error(\`\${key} of ${name} needs Node. See spec/browser/shared-suite.spec.mjs.\`);
  };
  module.exports = Object.create(new Proxy({}, {
    get: (_, key) => (key === '__esModule' ? false : (known[key] ?? missing(String(key)))),
  }));`;

const forThePage = {
  name: 'for the page',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^querymock(\/schema)?$/ }, () => ({
      path: '/node_modules/querymock.js',
      external: true,
    }));
    onResolve({ filter: /^expect$/ }, () => ({ path: here('expect.mjs') }));
    onResolve({ filter: /^[^.]/ }, ({ path: name, importer }) => {
      const needsNode = isBuiltin(name) || nodePackages.test(name);
      const isOurs = importer.startsWith(path.join(ROOT, 'spec'));
      return needsNode && isOurs ? { path: name, namespace: 'node' } : undefined;
    });
    onLoad({ filter: /./, namespace: 'node' }, ({ path: name }) => ({
      contents: standIn(name),
      resolveDir: ROOT,
    }));
  },
};

const sharedGraphql = {
  name: 'shared graphql',
  setup: ({ onResolve }) =>
    onResolve({ filter: /^graphql$/ }, ({ kind }) =>
      kind === 'import-statement'
        ? { path: '/node_modules/graphql.js', external: true }
        : undefined,
    ),
};

/**
 * Bundles spec files as they are, with the browser build in place of "querymock". Resolves to the
 * files to serve. The package is bundled by itself, so that it cannot lean on a spec's stand-ins.
 */
export async function bundleSuite(specs) {
  const common = { bundle: true, format: 'esm', absWorkingDir: ROOT, write: false };
  const library = (name, from, plugins) =>
    build({
      ...common,
      stdin: { contents: `export * from '${from}';`, resolveDir: ROOT },
      outfile: `node_modules/${name}.js`,
      plugins,
    });
  const results = await Promise.all([
    library('graphql', 'graphql', []),
    library('querymock', 'querymock/browser', [sharedGraphql]),
    build({
      ...common,
      entryPoints: [...specs, here('run-suite.mjs')],
      outdir: '.',
      outbase: '.',
      outExtension: { '.js': '.mjs' },
      allowOverwrite: true,
      splitting: true,
      inject: [here('globals.mjs')],
      define: { 'import.meta.dirname': '""', 'import.meta.resolve': 'String' },
      plugins: [sharedGraphql, forThePage],
      logLevel: 'error',
    }),
  ]);
  const files = results.flatMap(({ outputFiles }) => outputFiles);
  return Object.fromEntries(files.map((it) => [`/${path.relative(ROOT, it.path)}`, it.text]));
}
