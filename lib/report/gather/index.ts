// The part of the report that runs among the tests. It is built as dist/gather.js.
import { relative, resolve, sep } from 'node:path';
import type { Mock } from '../../mocks/mock';
import type { PendingOperation } from '../../mocks/pending-operation';
import type { Finding as Fault } from '../../mocks/warnings';
import type { Observer } from '../../platform/observer';
import type { Incoming } from '../../protocol/operation';
import type { Outcome } from '../../protocol/outcome';
import { obtain } from '../../values/memo';
import { nameOf } from '../operations/name';
import type { Test } from '../report';
import type * as describing from './describe';
import { identify } from './identify-mock';
import { followCall } from './outcomes';
import { findRunner } from './runners';
import { openJournal, type Write } from './write-journal';

let journal: Write | undefined;

/** `realm` is the global object of the tests. */
export function observe(realm: object, folder: string, root: string): Observer {
  const write = (journal ??= openJournal(folder));
  const paths = new Map([['', '']]);
  const pathOf = (file: string) =>
    obtain(paths, file, () => relative(root, resolve(root, file)).replaceAll(sep, '/'));
  const noted = { ran: new Set<string>(), used: new Set<string>() };
  function once(kind: keyof typeof noted, key: string): void {
    if (noted[kind].size < noted[kind].add(key).size) write([kind, key]);
  }

  function currentTest(): Test {
    const { file = '', title = '', isFiltered = false } = running() ?? {};
    if (file && !isFiltered) once('ran', pathOf(file));
    return { file: pathOf(file), title };
  }
  // A reply can be checked when its test is over.
  const testOfCall = new WeakMap<object, Test>();
  const testOf = ({ body }: Incoming) => testOfCall.get(body) ?? currentTest();
  const describe = () => require('./describe') as typeof describing;

  const observer = harmless({
    began: currentTest,
    registered(mock: Mock, doubts: readonly Fault[]) {
      const { file, title } = currentTest();
      const identity = identify(mock, pathOf);
      const test = { file: file || identity.place, title };
      if (!noted.used.has(identity.id)) {
        write(['mock', { ...identity, count: 1, tests: [test] }]);
        mock.log.onCall(() => once('used', identity.id));
      }
      for (const doubt of doubts)
        write(['finding', describe().fixture(doubt, identity.operation, test)]);
    },
    called(call: Incoming, outcome: Promise<Outcome>) {
      testOfCall.set(call.body, currentTest());
      followCall(namedBy(call), outcome, write);
    },
    missed(call: PendingOperation, error: Error) {
      write(['finding', describe().miss(error, call, namedBy(call).name, testOf(call))]);
    },
    faulted(call: PendingOperation, faults: readonly Fault[], body: unknown) {
      const found = describe().fixtures(faults, body, call, namedBy(call).name, testOf(call));
      for (const finding of found) write(['finding', finding]);
    },
  });
  const running = findRunner(realm, observer.began);
  observer.began();
  return observer;
}

/** An operation that came as an id has a name, but no document that says so. */
function namedBy({ operation: { name, kind, node } }: Incoming) {
  return name ? { name, kind } : nameOf(node);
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
