// The part of the report that runs among the tests. It is built as dist/gather.js.
import { relative, resolve, sep } from 'node:path';
import type { Mock } from '../../mocks/mock';
import type { PendingOperation } from '../../mocks/pending-operation';
import type { Finding as Fault } from '../../mocks/warnings';
import type { Observer } from '../../platform/observer';
import type { Outcome } from '../../protocol/outcome';
import { obtain } from '../../values/memo';
import type { Fact } from '../journal';
import { nameOf } from '../operations/name';
import type { Test } from '../report';
import type * as describing from './describe';
import { identify } from './identify-mock';
import { beginCall, follow, type Note } from './outcomes';
import { findRunner } from './runners';
import { cannotTell, isRunnersScript } from './runners/script';
import { openJournal, type Write } from './write-journal';

type Call = describing.Origin & { note: Note };

let journal: Write | undefined;

/** `realm` is the global object of the tests. */
export function observe(realm: object, folder: string, root: string): Observer {
  const write = (journal ??= openJournal(folder));
  const paths = new Map([['', '']]);
  const pathOf = (file: string) =>
    obtain(paths, file, () => relative(root, resolve(root, file)).replaceAll(sep, '/'));
  const noted = new Set<string>();
  const isNoted = (kind: Fact, key = '') => noted.has(`${kind} ${key}`);
  function once(kind: Fact, key = ''): void {
    if (noted.size < noted.add(`${kind} ${key}`).size) write([kind, key]);
  }

  function currentTest(): Test {
    let test;
    try {
      test = running();
    } catch {
      once('incomplete', cannotTell('which test is running'));
    }
    const { file = '', title = '', isFiltered } = test ?? {};
    if (file && isFiltered === undefined)
      once('incomplete', cannotTell('whether a filter leaves out tests'));
    if (file && isFiltered === false) once('ran', pathOf(file));
    if (file && !isRunnersScript(file)) once('named');
    return { file: pathOf(file), title };
  }
  const calls = new WeakMap<PendingOperation, Call>();
  /** With the test that sent it, which may be over by the time that the reply is checked. */
  const callOf = (pending: PendingOperation) =>
    obtain(calls, pending, () => {
      const { name, kind, node } = pending.operation;
      // An operation that came as an id has a name, but no document that says so.
      const operation = name ? { name, kind } : nameOf(node);
      const test = currentTest();
      if (!isNoted('named')) once('unnamed', cannotTell('which test file is running'));
      return { operation: operation.name, test, note: beginCall(operation, write) };
    });
  const describe = () => require('./describe') as typeof describing;

  const observer = harmless({
    began: currentTest,
    registered(mock: Mock, doubts: readonly Fault[], index?: number) {
      const { file, title } = currentTest();
      const identity = identify(mock, pathOf, index === undefined ? undefined : { file, index });
      const test = { file: file || identity.place, title };
      if (!isNoted('used', identity.id)) {
        write(['mock', { ...identity, count: 1, tests: [test] }]);
        mock.log.onCall(() => once('used', identity.id));
      }
      for (const doubt of doubts)
        write(['finding', describe().fixture(doubt, { operation: identity.operation, test })]);
    },
    arrived: callOf,
    answered(pending: PendingOperation, outcome?: Outcome | Promise<Outcome>) {
      follow(outcome, callOf(pending).note);
    },
    missed(pending: PendingOperation, error: Error) {
      const call = callOf(pending);
      call.note(null);
      write(['finding', describe().miss(error, pending, call)]);
    },
    faulted(pending: PendingOperation, faults: readonly Fault[], body: unknown) {
      for (const finding of describe().fixtures(faults, body, pending, callOf(pending)))
        write(['finding', finding]);
    },
    incomplete: (message) => once('incomplete', message),
  });
  const running = findRunner(realm, observer.began);
  observer.began();
  return observer;
}

/** Whatever goes wrong in gathering, the test goes on as it would have. */
function harmless(observer: Observer): Observer {
  const methods = Object.entries(observer) as [string, (...args: unknown[]) => void][];
  const guarded = methods.map(([name, method]) => [
    name,
    (...args: unknown[]) => {
      try {
        method(...args);
      } catch {
        // The report lacks this one event.
      }
    },
  ]);
  return Object.fromEntries(guarded) as Observer;
}
