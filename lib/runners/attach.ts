import { usageError } from '../messages/options';
import { andThen } from '../timing/maybe-async';
import { isError, isFunction, isObject } from '../values/kinds';

export interface Hooks {
  beforeEach: (hook: () => void) => unknown;
  afterEach: (hook: () => void) => unknown;
}

interface Lifecycle {
  setup(): void;
  cleanup(): void;
  /** For a request that the test sent without awaiting it, whose miss is still this test's. */
  pendingArrival(): Promise<void> | undefined;
  /** The problems that have not been handed out before, as one error. */
  newProblems(): Error | undefined;
}

type TestBody = (this: unknown, done?: (error?: unknown) => void) => unknown;

/** The `this` of a Mocha hook. */
interface MochaContext {
  currentTest: { fn?: TestBody; err?: unknown };
  test: { error(error: Error): void };
}

export function attach(lifecycle: Lifecycle, hooks: unknown = globalThis): void {
  if (!isObject(hooks) || !isFunction(hooks.beforeEach) || !isFunction(hooks.afterEach)) {
    throw usageError(
      'attach',
      'found no beforeEach and afterEach. Import them from your runner and pass them: ' +
        'queryMock.attach(url, { beforeEach, afterEach }).',
    );
  }

  hooks.beforeEach(function (this: unknown) {
    lifecycle.setup();
    if (isMocha(this)) verifyInsideTest(this.currentTest, lifecycle);
  });

  hooks.afterEach(function (this: unknown) {
    return andThen(lifecycle.pendingArrival(), () => {
      const problem = lifecycle.newProblems();
      lifecycle.cleanup();
      if (!problem) return;
      if (!isMocha(this)) throw problem;
      if (isError(this.currentTest.err)) explainFailure(this.currentTest.err, problem);
      else this.test.error(problem);
    });
  });
}

function isMocha(context: unknown): context is MochaContext {
  if (!isObject(context) || !isObject(context.currentTest)) return false;
  return isObject(context.test) && isFunction(context.test.error);
}

/** Mocha has counted a test as passed before `afterEach`, and a throw there skips the suite. */
function verifyInsideTest(test: MochaContext['currentTest'], lifecycle: Lifecycle): void {
  const body = test.fn;
  if (!body) return;
  const verify = () =>
    andThen(lifecycle.pendingArrival(), () => {
      const problem = lifecycle.newProblems();
      if (problem) throw problem;
    });

  test.fn = function (done) {
    // A retry clones the test, and must not inherit this wrapper.
    test.fn = body;
    if (done) return body.call(this, (error) => done(error ?? lifecycle.newProblems()));
    return andThen(body.call(this), verify);
  };
}

/** A test that failed by itself most likely did so because of the miss, so it is shown there. */
function explainFailure(failure: Error, problem: Error): void {
  const { message, stack } = failure;
  const headline = /^1\. (.*)/m.exec(problem.message)?.[1];
  if (headline && message.includes(headline)) return;
  const explained = `${message}\n\n${problem.message}`;
  Reflect.defineProperty(failure, 'message', { value: explained });
  Reflect.set(
    failure,
    'stack',
    stack?.replace(message, () => explained),
  );
}
