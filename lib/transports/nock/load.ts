import type Nock from 'nock';
import { versionInfo as graphql } from '../../documents/graphql';
import { messageOf } from '../../messages/show';
import { installAdvice, packageManager } from '../../platform/node-package-manager';
import { versionOf } from '../../platform/node-packages';
import {
  leftByPreviousFile,
  outerGlobal,
  requireOutside,
  undoAfterFile,
} from '../../platform/node-sandbox';
import { isRegExp } from '../../values/kinds';
import { keepMswRunning } from '../msw/lifetime';
import { define, patch } from '../patches';
import { Activation } from './activation';
import type { Adapter, NockCopy } from './adapter';
import { adaptNock14 } from './nock14';
import { adaptNock15 } from './nock15';

declare const jest: { doMock(name: string, make: () => unknown): void } | undefined;

export interface InstalledNock extends NockCopy {
  api: typeof Nock;
  adapter: Adapter;
  activation: Activation;
}

type Exported = typeof Nock | { default: typeof Nock };
const unwrap = (exported: Exported) =>
  typeof exported === 'function' ? exported : exported.default;

/** Gives an error, with the fix, if the installed versions cannot work together. */
export function loadNock(hasWebGlobals: boolean): InstalledNock | Error {
  let cause: unknown;
  const refuse = (problem: string, advice = installAdvice('nock@14')) =>
    new Error(`querymock ${problem}. ${advice}`, { cause });

  if (!(graphql.major === 17 || (graphql.major === 16 && graphql.minor >= 6))) {
    // Without -D, so that an app's own graphql stays among its dependencies.
    return refuse(
      `cannot use graphql ${graphql.major}.${graphql.minor}`,
      `Install graphql 16.6 or later, or 17. Run: ${packageManager().add} graphql@16`,
    );
  }
  const version = versionOf('nock');
  if (!version) return refuse('needs nock, which is not installed');
  const adapt = { 14: adaptNock14, 15: adaptNock15 }[Number.parseInt(version)];
  if (!adapt) return refuse(`cannot use nock ${version}`);
  const { node } = process.versions;
  if (adapt === adaptNock15 && Number.parseInt(node) < 22)
    return refuse(`cannot use nock ${version} on Node ${node}: nock 15 needs Node 22`);

  const leftovers = leftByPreviousFile();
  for (const realm of new Set([hasWebGlobals ? globalThis : outerGlobal, outerGlobal])) {
    const adapter = adapt({ version, realm });
    const activation = new Activation(adapter);
    const load = realm === globalThis ? loadHere : loadOutside;
    try {
      const api = keepMswRunning(() => load(adapter, activation, leftovers));
      return { api, version, realm, adapter, activation };
    } catch (error) {
      cause = error;
    }
  }
  return refuse(`cannot use nock ${version} here: ${messageOf(cause)}`);
}

/** What the previous test file has left is undone once. */
const undoAll = (leftovers: (() => void)[]) => leftovers.splice(0).forEach((undo) => undo());

/** The copy that the user's own `require('nock')` gets. Jest loads one for each test file. */
function loadHere(adapter: Adapter, activation: Activation, leftovers: (() => void)[]) {
  // First if possible, since a copy of nock keeps hold of what it finds in node:http as it loads.
  if (leftovers.length > 0 && !(require.resolve('nock') in require.cache)) undoAll(leftovers);
  const plainly = () => unwrap(require('nock') as Exported);
  const nock = activation.watch(() => adapter.load?.(plainly) ?? plainly());
  if (leftovers.length > 0 && nock.isActive()) {
    // The previous file's patches lie beneath this copy's, which step aside for a moment.
    const { fetch } = globalThis;
    nock.restore();
    undoAll(leftovers);
    activation.watch(() => adapter.activate(nock));
    define(globalThis, 'fetch', fetch);
  }
  return nock;
}

/** Jest can load neither nock 15, an ES module, nor nock 14 under the export conditions of jsdom. */
function loadOutside(_: Adapter, activation: Activation, leftovers: (() => void)[]) {
  undoAll(leftovers);
  const exported = activation.watch(() => requireOutside('nock') as Exported);
  // nock tells a pattern by `instanceof`, which a RegExp of the test file's realm would fail.
  const Outer = outerGlobal.RegExp as unknown as Record<symbol, (value: unknown) => boolean>;
  undoAfterFile(
    patch(
      Outer,
      Symbol.hasInstance,
      (isInstance) =>
        function (this: unknown, value) {
          return this === Outer ? isRegExp(value) : isInstance.call(this, value);
        },
    ),
  );
  // So that the test file's own `require('nock')` works too.
  if (typeof jest !== 'undefined') jest.doMock('nock', () => exported);
  const nock = unwrap(exported);
  if (!nock.isActive()) activation.watch(nock.activate);
  return nock;
}
