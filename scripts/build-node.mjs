import fs from 'node:fs';
import { build, transform } from 'esbuild';
import { buildBundles } from './bundles.mjs';

/** Each built entry, and its source. */
const entries = { index: 'lib/index.ts', 'schema-entry': 'lib/entries/node-schema.ts' };
/** What the entries of querymock/apollo take from the main bundle. */
const apolloParts = [
  'lib/entries/node-apollo.ts',
  'lib/entries/node-apollo-core.ts',
  'lib/apollo/stateless.ts',
];
export const common = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  // A project's Babel may transform these files, and the older presets refuse this syntax.
  supported: { 'class-static-blocks': false },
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
  const sources = Object.values(entries);
  const exportsOf = await buildBundles([...sources, ...apolloParts], ['lib/cli/main.ts'], options);
  await build({
    ...options,
    entryPoints: ['lib/transports/network/worker.ts'],
    outfile: 'dist/network-worker.js',
  });
  // On its own, so that an app's server loads nothing else of ours.
  await build({ ...options, entryPoints: ['lib/register.ts'], outfile: 'dist/register.js' });
  await build({
    ...options,
    entryPoints: ['lib/report/gather/index.ts'],
    outfile: 'dist/gather.js',
  });
  fs.writeFileSync(
    'dist/cli/main.js',
    "#!/usr/bin/env node\nrequire('../on-first-use.js')['lib/cli/main.ts']();\n",
    { mode: 0o755 },
  );
  for (const name of Object.keys(entries)) await writeEntry(name, exportsOf[entries[name]]);
}

/** Each export is spelt out, which is how Node's `import` and bundlers find it. */
async function writeEntry(name, exports) {
  const lines = [
    "'use strict';",
    "Object.defineProperty(exports, '__esModule', { value: true });",
    `const entry = require('./bundle.js')['${entries[name]}']();`,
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
