import { type Dictionary, isError, isObject } from '../values/kinds';

/** Always an Error, since nock hangs on anything else; by default a TypeError, as fetch throws. */
export function toNetworkError(cause: unknown): Error {
  if (isError(cause)) return cause;
  if (typeof cause === 'string') return new Error(cause);
  const details: Dictionary = isObject(cause) ? cause : { code: 'ECONNRESET' };
  const code = typeof details.code === 'string' ? ` (${details.code})` : '';
  return Object.assign(new TypeError(`Mocked network error${code}`), details);
}
