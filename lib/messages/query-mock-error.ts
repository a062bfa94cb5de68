import type { Comparison } from './assertion';
import { messageOf } from './show';
import { attempt, type MaybeAsync } from '../timing/maybe-async';
import type { Path } from '../values/path';

/** What a request fails with when the test, not the app, has to change. */
export class QueryMockError extends Error implements Partial<Comparison> {
  override readonly name = 'QueryMockError';
  declare actual?: unknown;
  declare expected?: unknown;
}

interface Culprit {
  describe(): string;
}

interface Breakage {
  problem: string;
  path?: Path | undefined;
}

const breakages = new WeakMap<Error, Breakage>();

/** Why a mock could not reply, without the mock's name and place. */
export const breakageOf = (error: Error): Breakage | undefined => breakages.get(error);

/** Runs a function of the user's, and names its mock if it throws or rejects. */
export function guarded<T>(
  culprit: Culprit,
  part: string,
  run: () => MaybeAsync<T>,
): MaybeAsync<T> {
  return attempt(run, (thrown) => {
    const problem = `${part} threw: ${messageOf(thrown)}`;
    const error = new QueryMockError(`In the ${culprit.describe()}, ${problem}`, { cause: thrown });
    breakages.set(error, { problem });
    throw error;
  });
}

export function badReply(culprit: Culprit, problem: string, path?: Path): QueryMockError {
  const error = new QueryMockError(`The ${culprit.describe()} cannot reply: ${problem}`);
  breakages.set(error, { problem, path });
  return error;
}
