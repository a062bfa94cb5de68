import { AssertionError } from 'node:assert';
import { blameCaller } from './call-site';

export interface Comparison {
  actual: unknown;
  expected: unknown;
}

/** An error that runners render with a diff, and whose stack starts in the user's code. */
export function assertionError(message: string, sides: Comparison, stack?: string): Error {
  // Jest prints the message of Node's AssertionError only for operators that it knows.
  const error = new AssertionError({ message: 'failed', operator: 'deepStrictEqual' });
  const { actual, expected } = sides;
  return blameCaller(Object.assign(error, { message, actual, expected }), stack);
}
