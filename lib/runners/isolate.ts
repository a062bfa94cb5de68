import { checkValue, rules } from '../messages/options';
import { type Enter, isolations } from '../timing/isolation';
import { underWay } from '../timing/under-way';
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

  async function run(self: This, args: Args): Promise<Awaited<Result>> {
    const [outcome] = await Promise.allSettled([
      Promise.resolve().then(() => test.apply(self, args)),
    ]);
    await underWay();
    const failed = outcome.status === 'rejected';
    const problem = lifecycle.newProblems(failed ? textOf(outcome.reason) : undefined);
    lifecycle.cleanup();
    if (failed) throw problem ? explainFailure(outcome.reason, problem) : outcome.reason;
    if (problem) throw problem;
    return outcome.value;
  }

  async function isolated(this: This, ...args: Args): Promise<Awaited<Result>> {
    const end = tests.beginIsolated(url ?? tests.url);
    try {
      return await enter({ parent: isolations.current() }, () => run(this, args));
    } finally {
      end();
      await underWay();
    }
  }

  // Runners go by a test's parameters, and Vitest reads its source for the fixtures that it uses.
  return Object.defineProperties(isolated, {
    length: { value: test.length },
    toString: { value: () => test.toString() },
  });
}
