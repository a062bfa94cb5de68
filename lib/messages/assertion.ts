import { platform } from '../platform';
import { blameCaller } from './call-site';

export interface Comparison {
  actual: unknown;
  expected: unknown;
}

/** An error that runners render with a diff, and whose stack starts in the user's code. */
export function assertionError(message: string, sides: Comparison, stack?: string): Error {
  const error = platform.newAssertionError();
  const { actual, expected } = sides;
  return blameCaller(Object.assign(error, { message, actual, expected }), stack);
}
