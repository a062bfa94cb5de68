// The entries of querymock/apollo. What they export depends on the Apollo that the user has.
import fs from 'node:fs';
import { build } from 'esbuild';
import { common } from './build-node.mjs';

/** Node's `import` needs the names beforehand. These are Apollo 3's and 4's together. */
const theirNames = `MockSubscriptionLink realisticDelay mockSingleLink mockObservableLink
  createMockClient subscribeAndCount itAsync wait tick withErrorSpy withLogSpy
  withWarningSpy`.split(/\s+/);

const fromBundle = (file) => `require('./bundle.js')['lib/entries/${file}.ts']()`;

const types = (testing) => `export * from '${testing}';
// @ts-ignore Only Apollo 4 has this module.
export * from '@apollo/client/testing/react';
export { setQueryMock } from './apollo/tie.js';
`;

const files = {
  'apollo.mjs': `import { createRequire } from 'node:module';
const require = createRequire(import.meta.url);
const [theirs, ours] = await ${fromBundle('node-apollo')}.importApollo((url) => import(url));
export const { MockLink, MockedProvider, setQueryMock } = ours;
export const { ${theirNames.join(', ')} } = theirs;
`,
  // An alias leads the module's own name to us, and does not reach through package.json's "imports".
  // webpack wants the name of a file, for Apollo 3.
  'apollo.web.mjs': `import * as React from 'react';
import * as core from '@apollo/client/core/index.js';
import { ApolloProvider } from '@apollo/client/react/index.js';
import * as testing from '#apollo-testing';
import { probe, versionIn } from './web/apollo/adapter.js';
import * as ourCore from './web/apollo/core.js';
import { standInFor } from './web/apollo/index.js';
import { platform } from './web/platform/index.js';
import { sourceOf } from './web/platform/web-source-maps.js';
platform.sourceOf = sourceOf;
export * from '#apollo-testing';
const react = { React, ApolloProvider };
export const { MockLink, MockedProvider, setQueryMock } = standInFor(
  { version: versionIn(core), isSupported: probe(testing), testing, core, react },
  { load: () => ourCore },
);
`,
  'apollo.d.ts': types('@apollo/client/testing'),
  // Apollo 3 has no "exports", so an ES module must name the file.
  'apollo.d.mts': types('@apollo/client/testing/index.js'),
};

/**
 * Jest compiles what a test file requires anew for each file. So apollo.js is a small bundle of its
 * own, which repeats a few modules of the main one. Those must not hold state that the two share.
 */
async function buildForRequire() {
  const coreFromBundle = {
    name: 'the core from the main bundle',
    setup({ onLoad }) {
      onLoad({ filter: /node-apollo-core\.ts$/ }, () => ({
        contents: `module.exports = ${fromBundle('node-apollo-core')};`,
      }));
      // Loaded outside Jest's sandbox, so that it is compiled once for all test files. The sandbox's
      // copy is the fallback, as Node may not find the graphql that Jest's settings lead to.
      onLoad({ filter: /stateless\.ts$/ }, () => ({
        contents: `import { harmlessly } from '../messages/harmlessly';
          import { isSandboxed, requireOutside } from '../platform/node-sandbox';
          const from = (bundle) => bundle['lib/apollo/stateless.ts']();
          const shared = isSandboxed && harmlessly(() => from(requireOutside('./bundle.js')));
          export const { idleKeys, isSound, keyOf, lostFragments, operationIn, parse } =
            shared || from(require('./bundle.js'));`,
      }));
    },
  };
  const { metafile } = await build({
    ...common,
    stdin: {
      contents: `import { requireApollo } from './lib/entries/node-apollo.ts';
        Object.defineProperty(exports, '__esModule', { value: true });
        Object.assign(exports, ...requireApollo());`,
      resolveDir: '.',
    },
    external: ['./bundle.js'],
    plugins: [coreFromBundle],
    banner: { js: "'use strict';" },
    minifyWhitespace: true,
    lineLimit: 120,
    metafile: true,
    outfile: 'dist/apollo.js',
  });
  // The platform is such state, and most of the core imports it.
  if ('lib/platform/index.ts' in metafile.inputs)
    throw new Error('apollo.js would have a second platform. Import it through apollo/core.ts.');
}

export async function buildApolloEntries() {
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(`dist/${name}`, text);
  await buildForRequire();
}
