// Whose a global fetch is. Few carry a mark, so most are told by their source.
import { lentFetch } from './lend-globals';

export const lanes = new WeakSet<object>();

/** That of nock or msw. Should its source change, fetch only gets slower. */
export const isNocks = (candidate: unknown): boolean =>
  /\b(resolvedInput|FetchRequest)\b/.test(String(candidate));

/** That of Node, Deno or Bun. */
const isRuntimes = (candidate: typeof fetch) =>
  candidate.name === 'fetch' &&
  /internal\/deps|lazyUndici|webidl|\[native code]/.test(String(candidate));

/** For an environment that lacks the runtime's: a polyfill's, happy-dom's, or the one that we lend. */
export const isStandIn = (candidate: typeof fetch): boolean =>
  candidate === lentFetch ||
  'polyfill' in candidate ||
  ('happyDOM' in globalThis && candidate.name.startsWith('bound '));

export function isStub(candidate: typeof fetch): boolean {
  if (lanes.has(candidate)) return false;
  if ('mock' in candidate || 'isSinonProxy' in candidate) return true;
  return !isStandIn(candidate) && !isRuntimes(candidate) && !isNocks(candidate);
}
