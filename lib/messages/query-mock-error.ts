import type { Comparison } from './assertion';
import { messageOf } from './show';
import { attempt, type MaybeAsync } from '../timing/maybe-async';

/** What a request fails with when the test, not the app, has to change. */
export class QueryMockError extends Error implements Partial<Comparison> {
  override readonly name = 'QueryMockError';
  declare actual?: unknown;
  declare expected?: unknown;
}

interface Culprit {
  describe(): string;
}

/** Runs a function of the user's, and names its mock if it throws or rejects. */
export function guarded<T>(
  culprit: Culprit,
  part: string,
  run: () => MaybeAsync<T>,
): MaybeAsync<T> {
  return attempt(run, (thrown) => {
    const message = `In the ${culprit.describe()}, ${part} threw: ${messageOf(thrown)}`;
    throw new QueryMockError(message, { cause: thrown });
  });
}

export function badReply(culprit: Culprit, problem: string): QueryMockError {
  return new QueryMockError(`The ${culprit.describe()} cannot reply: ${problem}`);
}
