import { usageError } from '../messages/options';
import { andThen } from '../timing/maybe-async';
import { underWay } from '../timing/under-way';
import { type Dictionary, isError, isFunction, isObject } from '../values/kinds';
import { errorsOfTest, explainFailure, textOf, vitestTask } from './failures';
import type { Lifecycle, RunningTests } from './lifecycle';

export interface Hooks {
  beforeEach: (hook: () => void) => unknown;
  afterEach: (hook: () => void) => unknown;
}

type TestBody = (this: unknown, done?: (error?: unknown) => void) => unknown;

/** The `this` of a Mocha hook. */
interface MochaContext {
  currentTest: { fn?: TestBody; err?: unknown; file?: string };
  test: { error(error: Error): void };
}

export function attach(url: unknown, tests: RunningTests, hooks: unknown = globalThis): void {
  if (!isObject(hooks) || !isFunction(hooks.beforeEach) || !isFunction(hooks.afterEach)) {
    throw usageError(
      'attach',
      'found no beforeEach and afterEach. Import them from your runner and pass them: ' +
        'queryMock.attach(url, { beforeEach, afterEach }).',
    );
  }

  const { lifecycle } = tests;
  tests.url = url;

  const before = hook(function (context) {
    const task = vitestTask(context);
    const concurrent = isObject(task)
      ? task.concurrent === true
      : isMocha(this)
        ? false
        : undefined;
    tests.beforeEach(url, concurrent, signalOf(context));
    if (!isMocha(this)) return;
    lifecycle.enterFile(this.currentTest.file);
    verifyInsideTest(this.currentTest, lifecycle);
  });

  const after = hook(function (context) {
    return andThen(underWay(), () => {
      const failure = isMocha(this) ? this.currentTest.err : errorsOfTest(context);
      const problem = lifecycle.newProblems(textOf(failure));
      tests.afterEach(signalOf(context));
      return andThen(underWay(), () => {
        if (!problem) return;
        // Mocha and node:test show only one error for a test.
        if (isError(failure)) explainFailure(failure, problem);
        else if (isMocha(this)) this.test.error(problem);
        else failAfterOtherHooks(problem, context);
      });
    });
  });
  hooks.beforeEach(before);
  hooks.afterEach(after);
}

/** In Vitest and node:test, an `afterEach` that throws skips the others, which clean up for the next test. */
function failAfterOtherHooks(problem: Error, context: unknown): void {
  const { onTestFinished, after } = Object(context) as Dictionary;
  const atEnd = onTestFinished ?? after;
  if (!isFunction(atEnd)) throw problem;
  atEnd.call(context, () => {
    throw problem;
  });
}

/** Hides the parameter: Jest and Mocha would take it for `done`, and Vitest for a list of fixtures. */
function hook(run: (this: unknown, context: unknown) => unknown) {
  return function (this: unknown) {
    // eslint-disable-next-line prefer-rest-params -- Vitest refuses a rest parameter too
    return run.call(this, arguments[0]);
  };
}

const signalOf = (context: unknown) =>
  isObject(context) ? (context.signal as AbortSignal | undefined) : undefined;

function isMocha(context: unknown): context is MochaContext {
  if (!isObject(context) || !isObject(context.currentTest)) return false;
  return isObject(context.test) && isFunction(context.test.error);
}

/** Mocha has counted a test as passed before `afterEach`, and a throw there skips the suite. */
function verifyInsideTest(test: MochaContext['currentTest'], lifecycle: Lifecycle): void {
  const body = test.fn;
  if (!body) return;
  const verify = () =>
    andThen(underWay(), () => {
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
