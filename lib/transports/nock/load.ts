// nock loads with the package, not at `setup`: a client built at module level captures `fetch`
// right away, and must capture nock's.
import { existsSync, readFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { dirname, join } from 'node:path';
import type Nock from 'nock';
import { versionInfo as graphql } from '../../documents/graphql';
import { messageOf } from '../../messages/show';

const webGlobals = [
  'fetch',
  'Request',
  'Response',
  'ReadableStream',
  'TransformStream',
  'TextEncoder',
];
const missing = webGlobals.filter((name) => !(name in globalThis));
if (missing.length > 0) {
  throw new Error(
    `querymock needs web globals that this test environment hides (${missing.join(', ')}). ` +
      `For Jest's jsdom: npm install -D jest-fixed-jsdom, and set testEnvironment: 'jest-fixed-jsdom'.`,
  );
}

let loaded: typeof Nock | undefined;
let loadError: unknown;
try {
  const exported = require('nock') as typeof Nock | { default: typeof Nock };
  loaded = typeof exported === 'function' ? exported : exported.default;
  // Otherwise `import { request } from 'node:http'` keeps the function that nock 14 replaced.
  syncBuiltinESMExports();
} catch (error) {
  // Reported at `setup`, since `fetch` and `listen` work without nock.
  loadError = error;
}

export interface Installation {
  nock: typeof Nock;
  major: number;
}

let installation: Installation | undefined;

/** @throws if the installed versions cannot work together. */
export function installedNock(): Installation {
  if (installation) return installation;
  const version = nockVersion();
  const major = Number.parseInt(version);
  const refuse = (problem: string) =>
    new Error(`querymock cannot use ${problem}`, { cause: loadError });

  if (!(graphql.major === 17 || (graphql.major === 16 && graphql.minor >= 6))) {
    throw refuse(
      `graphql ${graphql.major}.${graphql.minor}. Install graphql 16.6 or later, or 17.`,
    );
  }
  if (major !== 14 && major !== 15) throw refuse(`nock ${version}. Run: npm install -D nock@14`);
  if (major === 15 && Number.parseInt(process.versions.node) < 22) {
    throw refuse(
      `nock ${version} on Node ${process.versions.node}: nock 15 needs Node 22. Run: npm install -D nock@14`,
    );
  }
  if (!loaded) {
    const why =
      major === 15
        ? "it is an ES module, which Jest's CommonJS mode cannot load"
        : messageOf(loadError);
    throw refuse(`nock ${version} here: ${why}. Run: npm install -D nock@14`);
  }
  return (installation = { nock: loaded, major });
}

/** Switches nock on again after a user's `nock.restore()`. */
export function activateNock(): void {
  const { nock } = installedNock();
  if (nock.isActive()) return;
  nock.activate();
  syncBuiltinESMExports();
}

/** nock 15 does not export its package.json, so it is looked for beside the entry. */
function nockVersion(): string {
  let entry;
  try {
    entry = require.resolve('nock');
  } catch {
    return '(not installed)';
  }
  const file = ['.', '..'].map((up) => join(dirname(entry), up, 'package.json')).find(existsSync);
  return file
    ? (JSON.parse(readFileSync(file, 'utf8')) as { version: string }).version
    : '(unknown)';
}

/** For listening to, whether or not it can intercept. */
export const nockEvents = loaded?.emitter;
