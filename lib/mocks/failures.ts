import type { Comparison } from '../messages/assertion';
import { messageOf } from '../messages/show';

/** What a request fails with when the test, not the app, has to change. */
export class QueryMockError extends Error implements Partial<Comparison> {
  override readonly name = 'QueryMockError';
  declare actual?: unknown;
  declare expected?: unknown;
}

interface Culprit {
  describe(): string;
}

export function crash(culprit: Culprit, part: string, thrown: unknown): QueryMockError {
  const message = `In the ${culprit.describe()}, ${part} threw: ${messageOf(thrown)}`;
  return new QueryMockError(message, { cause: thrown });
}

export function badReply(culprit: Culprit, problem: string): QueryMockError {
  return new QueryMockError(`The ${culprit.describe()} cannot reply: ${problem}`);
}
