import { type Dictionary, isError, isObject } from '../../values/kinds';

/** The errors whose wording the test left to us. */
const stock = new WeakSet<object>();

/** Always an Error, since nock hangs on anything else. */
export function toNetworkError(cause: unknown): Error {
  if (isError(cause)) return cause;
  if (typeof cause === 'string') return new Error(cause);
  const details: Dictionary = isObject(cause) ? cause : { code: 'ECONNRESET' };
  const code = typeof details.code === 'string' ? ` (${details.code})` : '';
  const error = Object.assign(new TypeError(`Mocked network error${code}`), details);
  if (details.message === undefined) stock.add(error);
  return error;
}

/** How fetch reports a failure: before the reply it says "fetch failed", and after, "terminated". */
export function fetchFailure(cause: unknown, message = 'fetch failed'): TypeError {
  const details = isError(cause) && stock.has(cause) ? Object.entries(cause) : [];
  return Object.assign(new TypeError(message, { cause }), Object.fromEntries(details));
}

/** Gives a stock error the shape that retry libraries look for, and passes on the test's own. */
export function forFetch(error: unknown, message?: string): unknown {
  return isError(error) && stock.has(error) ? fetchFailure(error, message) : error;
}
