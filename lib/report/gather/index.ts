// The part of the report that runs among the tests. It is built as dist/gather.js.
import '../../platform/node';
import { basename } from 'node:path';
import { operationName } from '../../documents/name';
import type { Trace } from '../../messages/capture-stack';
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
import { DATA_HOLE, TO_FIX, WITH_SCHEMA } from '../journal';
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
  /** Its latest reply, which the command needs if that has a finding. */
  given?: checking.Given;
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

const ofOptions = new Set<Code>(['idle-option', 'empty-mock', 'empty-function']);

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
  const hasSchema = basename(folder).includes(WITH_SCHEMA);
  const isToFix = basename(folder).includes(TO_FIX);
  const tests = new Tests(realm, root, write, isToFix);
  const checks = () => require('./checks') as typeof checking;
  const hasText = ({ operation }: PendingOperation) => operation.document.text !== '';
  const checksFor = (pending: PendingOperation) => hasSchema && hasText(pending) && checks();
  let setUp: Trace | undefined;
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

  const withReply = (pending: PendingOperation, call: Call, given: checking.Given) =>
    checks().withReply(pending, call, write, { ...given, setUp, isToFix });

  /** The options of `mockQuery` are at its call, unlike those in Apollo's arrays. */
  function optionsOf({ site, response }: Partial<Responder> = {}) {
    const places = site?.trace && !response ? checks().placesOf(site.trace).slice(0, 1) : [];
    return places.map(({ file, line }) => ({ file: tests.pathOf(file), line: Number(line) }));
  }

  function found(findings: readonly LazyFinding[], source: Source<PendingOperation>): void {
    const { call: pending, mock } = source;
    const call = pending && callOf(pending);
    const test = call?.test ?? (mock && mockTests.get(mock)) ?? tests.calling();
    const hide = hiderFor(source);
    const checker = pending && checksFor(pending);
    const isLeftToCommand = checker && call && !pending.state.settings.fake;
    const ofFixture = [];
    for (const finding of findings.map((it) => it.get())) {
      const { code, withData } = finding;
      if (isLeftToCommand && withData) {
        const miss = toReported({ ...finding, message: withData(DATA_HOLE) }, test, hide);
        write(['check', { ...checker.checkOf(pending, call, write), miss }]);
      }
      // What was found in the data without a schema, the command finds with better advice.
      else if (!isLeftToCommand || !ofData.has(code)) {
        const reported = toReported(finding, test, hide);
        if (ofOptions.has(code)) reported.sources = optionsOf(mock ?? call?.given?.responder);
        write(checker ? ['finding', reported, call?.number] : ['finding', reported]);
        if (reported.kind === 'fixture') ofFixture.push(reported);
      }
    }
    if (ofFixture.length > 0 && pending && call?.given && hasText(pending))
      write(['faulty', withReply(pending, call, call.given), ofFixture]);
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
    watching: (trace: Trace) => void (setUp = trace),
    stated(pending: PendingOperation, responder: Responder, stated: unknown) {
      callOf(pending).given = { responder, stated };
    },
    replied(pending: PendingOperation, responder: Responder, body: unknown) {
      const call = callOf(pending);
      call.given = { responder, stated: call.given?.stated, body };
      if ((hasSchema || isToFix) && hasText(pending))
        write(['check', withReply(pending, call, call.given)]);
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
