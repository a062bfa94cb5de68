// nock loads with the package, not at `setup`: a client built at module level captures `fetch`
// right away, and must capture ours.
import { path } from '../../platform/node-path';
import type Nock from 'nock';
import { fs } from '../../platform/node-fs';
import { installAdvice, packageManager } from '../../platform/node-package-manager';
import { versionInfo as graphql } from '../../documents/graphql';
import { messageOf } from '../../messages/show';
import {
  errorIn,
  isSandboxed,
  leftByPreviousFile,
  outerGlobal,
  requireOutside,
} from '../../platform/node-sandbox';
import { isError } from '../../values/kinds';
import { hadWebGlobals } from '../node/lend-globals';
import { activateNock15, activating, withoutFetch } from './activation';
import { hasNock, running } from './msw/interceptors';
import { keepingMsws } from './msw/lifetime';

declare const jest: { doMock(name: string, make: () => unknown): void } | undefined;

type Exported = typeof Nock | { default: typeof Nock };
const unwrap = (exported: Exported) =>
  typeof exported === 'function' ? exported : exported.default;
const leftovers = leftByPreviousFile();
const undoPreviousFile = () => leftovers.splice(0).forEach((undo) => undo());

/** The copy that the user's own `require('nock')` gets. Jest loads one for each test file. */
function loadHere(): typeof Nock {
  // First if possible, since a copy of nock keeps hold of what it finds in node:http as it loads.
  if (leftovers.length > 0 && !(require.resolve('nock') in require.cache)) undoPreviousFile();
  if (major === 15 && !isSandboxed) return loadNock15();
  const nock = unwrap(activating(() => require('nock') as Exported));
  if (leftovers.length > 0 && nock.isActive()) {
    // The previous file's patches lie beneath this copy's, which step aside for a moment.
    const { fetch } = globalThis;
    nock.restore();
    undoPreviousFile();
    activating(nock.activate);
    globalThis.fetch = fetch;
  }
  return nock;
}

function loadNock15(): typeof Nock {
  const wasListening = running().some(({ interceptor }) => hasNock(interceptor.emitter));
  const nock = unwrap(withoutFetch(() => require('nock') as Exported));
  if (wasListening || !nock.isActive()) return nock;
  nock.restore();
  activating(() => activateNock15(nock));
  return nock;
}

/** Switches nock on again. nock 15's patch of `fetch` is still in place. */
export function reactivate({ nock, major }: Installation): void {
  activating(() => (major === 15 && !isSandboxed ? withoutFetch(nock.activate) : nock.activate()));
}

/** Jest can load neither nock 15, an ES module, nor nock 14 under the export conditions of jsdom. */
function loadOutside(): typeof Nock {
  undoPreviousFile();
  const exported = activating(() => requireOutside('nock') as Exported);
  // So that the test file's own `require('nock')` works too.
  if (typeof jest !== 'undefined') jest.doMock('nock', () => exported);
  const nock = unwrap(exported);
  if (!nock.isActive()) activating(nock.activate);
  return nock;
}

const fetchBefore = globalThis.fetch;
let loadError: unknown;

const version = nockVersion();
const major = Number.parseInt(version ?? '');

function load(): (Installation & { isOutside: boolean }) | undefined {
  const ways = !isSandboxed ? [loadHere] : hadWebGlobals ? [loadHere, loadOutside] : [loadOutside];
  for (const way of ways) {
    try {
      return { nock: way(), major, isOutside: way === loadOutside };
    } catch (error) {
      // Reported at `setup`, since `fetch` and `listen` work without nock.
      loadError = error;
    }
  }
  return undefined;
}

/** nock ignores an error that is not of its own realm, and the client would hang. */
export function forNock(error: unknown): unknown {
  if (!loaded?.isOutside || !isError(error) || !((error as unknown) instanceof Error)) return error;
  return errorIn(outerGlobal, error);
}

/** Whether or not it can intercept. */
export const loaded = keepingMsws(load);
/** False if nock was loaded before us, or does not see this file's `fetch`. */
export const loadingPatchedFetch = globalThis.fetch !== fetchBefore;

export interface Installation {
  nock: typeof Nock;
  major: number;
}

let installation: Installation | undefined;

/** @throws if the installed versions cannot work together. */
export function installedNock(): Installation {
  if (installation) return installation;
  const refuse = (problem: string, advice = installAdvice('nock@14')) =>
    new Error(`querymock ${problem}. ${advice}`, { cause: loadError });

  if (!(graphql.major === 17 || (graphql.major === 16 && graphql.minor >= 6))) {
    // Without -D, so that an app's own graphql stays among its dependencies.
    throw refuse(
      `cannot use graphql ${graphql.major}.${graphql.minor}`,
      `Install graphql 16.6 or later, or 17. Run: ${packageManager().add} graphql@16`,
    );
  }
  if (!version) throw refuse('needs nock, which is not installed');
  if (major !== 14 && major !== 15) throw refuse(`cannot use nock ${version}`);
  if (major === 15 && Number.parseInt(process.versions.node) < 22) {
    throw refuse(
      `cannot use nock ${version} on Node ${process.versions.node}: nock 15 needs Node 22`,
    );
  }
  if (!loaded) throw refuse(`cannot use nock ${version} here: ${messageOf(loadError)}`);
  return (installation = { nock: loaded.nock, major });
}

/** nock 15 does not export its package.json, so it is looked for beside the entry. */
function nockVersion(): string | undefined {
  let entry;
  try {
    entry = require.resolve('nock');
  } catch {
    return undefined;
  }
  const file = ['.', '..']
    .map((up) => path.join(path.dirname(entry), up, 'package.json'))
    .find(fs.existsSync);
  return file
    ? (JSON.parse(fs.readFileSync(file, 'utf8')) as { version: string }).version
    : '(unknown)';
}
