// The part of the report that runs among the tests. It is built as dist/gather.js.
import '../../platform/node';
import { operationName } from '../../documents/name';
import { harmlessly } from '../../messages/harmlessly';
import { messageOf } from '../../messages/show';
import type { Code, DataCode, Finding, LazyFinding } from '../../mocks/finding';
import type { Mock, Responder } from '../../mocks/mock';
import type { PendingOperation } from '../../mocks/pending-operation';
import type { Source } from '../../mocks/state';
import type { Observer } from '../../platform/observer';
import type { Outcome } from '../../protocol/outcome';
import { obtain } from '../../values/memo';
import { toReported } from '../causes';
import { DATA_HOLE, WITH_SCHEMA } from '../journal';
import { preloadChecks } from '../preload';
import type { Named, Test } from '../report';
import type * as checking from './checks';
import type * as hiding from './hide';
import { identify } from './identify-mock';
import { beginCall, follow, type Note } from './outcomes';
import { Tests } from './tests';
import { Journal } from './write-journal';

interface Call {
  number: number;
  operation: Named;
  /** The one that sent it, which may be over by the time that the reply is checked. */
  test: Test;
  note: Note;
}

preloadChecks();

const ofData = new Set<Code>([
  'missing-fields',
  'scalar-for-object',
  'missing-typename',
  'misspelt-typename',
  'id-clash',
  'wrong-value',
] satisfies DataCode[]);

const hiderFor = (source: Source<PendingOperation>) =>
  (require('./hide') as typeof hiding).hiderFor(source);

let journal: Journal | undefined;
let callCount = 0;
const observers = new WeakMap<object, Observer>();

/** `realm` is the global object of the tests. */
export const observe = (realm: object, folder: string, root: string): Observer =>
  obtain(observers, realm, () => observerFor(realm, folder, root));

function observerFor(realm: object, folder: string, root: string): Observer {
  const { write } = (journal ??= new Journal(folder));
  const tests = new Tests(realm, root, write);
  const checks = folder.endsWith(WITH_SCHEMA) && (require('./checks') as typeof checking);
  const checksFor = ({ operation }: PendingOperation) => operation.document.text !== '' && checks;
  const mockTests = new WeakMap<Mock, Test>();
  const calls = new WeakMap<PendingOperation, Call>();
  const suspects = new WeakMap<object, number>();

  const callOf = (pending: PendingOperation) =>
    obtain(calls, pending, () => {
      const operation = { name: operationName(pending.operation), kind: pending.operation.kind };
      const test = tests.calling();
      const call = { number: callCount++, operation, test, note: beginCall(operation, write) };
      const checker = checksFor(pending);
      if (checker) write(['check', checker.checkOf(pending, call, write)]);
      return call;
    });

  function found(findings: readonly LazyFinding[], source: Source<PendingOperation>): void {
    const { call: pending, mock } = source;
    const call = pending && callOf(pending);
    const test = call?.test ?? (mock && mockTests.get(mock)) ?? tests.calling();
    const hide = hiderFor(source);
    const checker = pending && checksFor(pending);
    for (const finding of findings.map((it) => it.get())) {
      const { code, withData } = finding;
      if (!checker || !call) write(['finding', toReported(finding, test, hide)]);
      else if (withData && !pending.state.settings.fake) {
        const miss = toReported({ ...finding, message: withData(DATA_HOLE) }, test, hide);
        write(['check', { ...checker.checkOf(pending, call, write), miss }]);
      }
      // What was found in the data without a schema, the command finds with better advice.
      else if (pending.state.settings.fake || !ofData.has(code))
        write(['finding', toReported(finding, test, hide), call.number]);
    }
  }

  const observer = {
    began: () => void tests.current(),
    registered(mock: Mock, index?: number) {
      const { file, title } = tests.current();
      const listed = index === undefined ? undefined : { file, index };
      const identity = identify(mock, tests.pathOf, listed);
      const test = { file: file || identity.place, title };
      mockTests.set(mock, test);
      if (tests.isNoted('used', identity.id)) return;
      write(['mock', { ...identity, count: 1, tests: [test] }]);
      mock.log.onCall(() => tests.once('used', identity.id));
    },
    arrived: callOf,
    answered(pending: PendingOperation, outcome?: Outcome | Promise<Outcome>) {
      follow(outcome, callOf(pending).note);
    },
    withdrawn(pending: PendingOperation) {
      const { operation, number } = callOf(pending);
      write(['withdrawn', operation, number]);
    },
    replied(pending: PendingOperation, responder: Responder, body: unknown) {
      const checker = checksFor(pending);
      const reply = checker && checker.replyOf(pending, responder, body);
      if (reply) write(['check', checker.checkOf(pending, callOf(pending), write, reply)]);
    },
    found,
    suspected(key: object, source: Source<PendingOperation>, finding?: Finding) {
      const call = source.call && callOf(source.call);
      const miss = finding && toReported(finding, call?.test ?? tests.calling(), hiderFor(source));
      const id = obtain(suspects, key, () => callCount++);
      write(['suspected', id, { operation: call?.operation, miss }]);
    },
    cleared(key: object) {
      const number = suspects.get(key);
      if (number !== undefined) write(['cleared', number]);
    },
    incomplete: (message: string) => tests.once('gap', message),
    broke(error: unknown) {
      const [reason] = messageOf(error).split('\n', 1);
      const { file } = tests.current();
      tests.once('gap', `A check broke in ${file}, perhaps on what a test has stubbed: ${reason}`);
    },
  };
  observer.began();
  return harmless(observer);
}

/** Whatever goes wrong in gathering, the test goes on as it would have. */
function harmless(observer: Observer): Observer {
  const methods = Object.entries(observer) as [string, (...args: unknown[]) => void][];
  const guarded = methods.map(([name, method]) => [
    name,
    (...args: unknown[]) => {
      try {
        method(...args);
      } catch (error) {
        harmlessly(() => observer.broke(error));
      }
    },
  ]);
  return Object.fromEntries(guarded) as Observer;
}
