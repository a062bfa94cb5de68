import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import * as core4 from '@apollo/client';
import { LocalState } from '@apollo/client/local-state';
import * as hooks4 from '@apollo/client/react';
import * as testing4 from '@apollo/client/testing';
import { MockedProvider } from '@apollo/client/testing/react';
import * as ours4 from 'querymock/apollo';
import { ROOT } from './helpers.mjs';

const require = createRequire(import.meta.url);

/** A copy of the built package, in a folder where `@apollo/client` is version 3. */
function besideApollo3() {
  const folder = fs.mkdtempSync(path.join(ROOT, '.project-'));
  process.once('exit', () => fs.rmSync(folder, { recursive: true, force: true }));
  const dist = path.join(folder, 'node_modules/querymock/dist');
  for (const name of ['apollo.js', 'bundle.js', 'on-first-use.js']) {
    fs.cpSync(path.join(ROOT, 'dist', name), path.join(dist, name));
  }
  fs.mkdirSync(path.join(folder, 'node_modules/@apollo'));
  const apollo3 = path.join(ROOT, 'node_modules/apollo-client-3');
  fs.symlinkSync(apollo3, path.join(folder, 'node_modules/@apollo/client'), 'junction');
  return require(path.join(dist, 'apollo.js'));
}

/** For each version: Apollo, its own testing module, ours, and what differs in their use. */
export const apollos = {
  3: {
    ...require('apollo-client-3'),
    theirs: require('apollo-client-3/testing'),
    ours: besideApollo3(),
    linkArguments: (options) => [true, options],
    localProps: (resolvers) => ({ resolvers }),
  },
  4: {
    ...core4,
    ...hooks4,
    theirs: { ...testing4, MockedProvider },
    ours: ours4,
    linkArguments: (options) => [options],
    localProps: (resolvers) => ({ localState: new LocalState({ resolvers }) }),
  },
};
