// The entries of querymock/apollo. What they export depends on the Apollo that the user has.
import fs from 'node:fs';

/** Node's `import` needs the names beforehand: ours, and those of Apollo 3 and 4 together. */
const names =
  `MockedProvider MockLink setQueryMock MockSubscriptionLink realisticDelay mockSingleLink
  mockObservableLink createMockClient subscribeAndCount itAsync wait tick withErrorSpy withLogSpy
  withWarningSpy`.split(/\s+/);

const loader = "require('./bundle.js')['lib/entries/node-apollo.ts']()";

const types = (testing) => `export * from '${testing}';
// @ts-ignore Only Apollo 4 has this module.
export * from '@apollo/client/testing/react';
export { setQueryMock } from './apollo/tie.js';
`;

const files = {
  'apollo.js': `'use strict';
Object.defineProperty(exports, '__esModule', { value: true });
Object.assign(exports, ${loader}.requireApollo());
`,
  'apollo.mjs': `import { createRequire } from 'node:module';
const require = createRequire(import.meta.url);
const apollo = await ${loader}.importApollo((name) => import(name));
export const { ${names.join(', ')} } = apollo;
`,
  // An alias leads the module's own name to us, and does not reach through package.json's "imports".
  // webpack wants the name of a file, for Apollo 3.
  'apollo.web.mjs': `import * as React from 'react';
import * as core from '@apollo/client/core/index.js';
import { ApolloProvider } from '@apollo/client/react/index.js';
import * as testing from '#apollo-testing';
import { standInFor } from './web/apollo/index.js';
import { platform } from './web/platform/index.js';
import { sourceOf } from './web/platform/web-source-maps.js';
platform.sourceOf = sourceOf;
export * from '#apollo-testing';
export const { MockLink, MockedProvider, setQueryMock } = standInFor({
  testing,
  core,
  react: { React, ApolloProvider },
});
`,
  'apollo.d.ts': types('@apollo/client/testing'),
  // Apollo 3 has no "exports", so an ES module must name the file.
  'apollo.d.mts': types('@apollo/client/testing/index.js'),
};

export function buildApolloEntries() {
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(`dist/${name}`, text);
}
