import { checkValue, rules } from '../messages/options';
import { type Enter, isolations } from '../timing/isolation';
import { underWay } from '../timing/under-way';
import { isFunction, isObject } from '../values/kinds';
import { explainFailure, textOf } from './failures';
import type { RunningTests } from './lifecycle';

export function isolate<This, Args extends unknown[], Result>(
  test: (this: This, ...args: Args) => Result,
  tests: RunningTests,
  enter: Enter,
): (this: This, ...args: Args) => Promise<Awaited<Result>> {
  checkValue('isolate', 'the test', test, rules.function);
  tests.mayOverlap = true;
  const { lifecycle, url } = tests;

  async function run(body: typeof test, self: This, args: Args): Promise<Awaited<Result>> {
    const [outcome] = await Promise.allSettled([
      Promise.resolve().then(() => body.apply(self, args)),
    ]);
    await underWay();
    const failed = outcome.status === 'rejected';
    const problem = lifecycle.newProblems(failed ? textOf(outcome.reason) : undefined);
    lifecycle.cleanup();
    if (failed) throw problem ? explainFailure(outcome.reason, problem) : outcome.reason;
    if (problem) throw problem;
    return outcome.value;
  }

  async function runInside(body: typeof test, self: This, args: Args): Promise<Awaited<Result>> {
    const end = tests.beginIsolated(url ?? tests.url);
    try {
      return await enter({ parent: isolations.current() }, () => run(body, self, args));
    } finally {
      end();
      await underWay();
    }
  }

  function isolated(this: This, ...args: Args): Promise<Awaited<Result>> {
    const done = doneIn(this, args);
    if (!done) return runInside(test, this, args);
    runInside(untilDone(test), this, args).then(() => done(), done);
    // Runners refuse a test that takes `done` and returns a promise.
    return undefined as never;
  }

  // Runners go by a test's parameters, and Vitest reads its source for the fixtures that it uses.
  return Object.defineProperties(isolated, {
    length: { value: test.length },
    toString: { value: () => test.toString() },
  });
}

/** The runner's `done`, if it passed one. A row of `it.each` may end in a function too. */
function doneIn(self: unknown, args: unknown[]): ((error?: unknown) => unknown) | undefined {
  const last = args.at(-1);
  if (!isFunction(last)) return undefined;
  const isMocha = isObject(self) && isFunction(self.runnable);
  const isNodeTest = args.length === 2 && isObject(args[0]) && isFunction(args[0].diagnostic);
  return isMocha || isNodeTest || last.name === 'done' ? last : undefined;
}

/** The same test, as one that returns a promise. */
function untilDone<Test extends (...args: never[]) => unknown>(test: Test): Test {
  return function (this: unknown, ...args: unknown[]) {
    return new Promise<void>((resolve, reject) => {
      // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- as the test gave it
      const done = (error?: unknown) => (error ? reject(error) : resolve());
      const returned: unknown = Reflect.apply(test, this, [...args.slice(0, -1), done]);
      Promise.resolve(returned).catch(reject);
    });
  } as unknown as Test;
}
