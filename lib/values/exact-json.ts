// JSON.parse rounds an integer past 2^53, such as a 64-bit id, which a client may read exactly.
// On its way through us such an integer is a marked string. No user's code ever sees one.
import { type Dictionary, isArray, isObject, read } from './kinds';

const MARK = '\0integer:';
const stringOrNumber = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
const markedString = /([:,[])"\\u0000integer:(-?\d+)"/g;

function marked(json: string): string {
  if (!/\d{16}/.test(json)) return json;
  return json.replace(stringOrNumber, (token) =>
    /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token))
      ? JSON.stringify(MARK + token)
      : token,
  );
}

export const holdsLongInteger = (json: string): boolean => marked(json) !== json;

/** For a value that goes on to `stringifyExact`. */
export const parseExact = (json: string): unknown => JSON.parse(marked(json));

export const stringifyExact = (value: unknown): string =>
  JSON.stringify(value).replace(markedString, '$1$2');

/** A value that was made from the JSON in `source`, as JSON with the digits that it had there. */
export function stringifyLike(value: unknown, source: string): string {
  const exact = marked(source);
  if (exact === source) return JSON.stringify(value);
  // For an integer that has been moved. Where two were rounded to one number, it may be either.
  const byNumber = new Map<number, string | undefined>();
  for (const [, , digits = ''] of exact.matchAll(markedString)) {
    const [number, mark] = [Number(digits), MARK + digits];
    byNumber.set(number, byNumber.has(number) && byNumber.get(number) !== mark ? undefined : mark);
  }

  function restore(item: unknown, before: unknown): unknown {
    if (typeof item === 'number') {
      const isInPlace =
        typeof before === 'string' &&
        before.startsWith(MARK) &&
        Number(before.slice(MARK.length)) === item;
      return isInPlace ? before : (byNumber.get(item) ?? item);
    }
    const below = (it: unknown, key: string | number) =>
      restore(it, read(Object(before) as Dictionary, String(key)));
    if (isArray(item)) return item.map(below);
    if (!isObject(item)) return item;
    return Object.fromEntries(Object.entries(item).map(([key, it]) => [key, below(it, key)]));
  }
  return stringifyExact(restore(value, JSON.parse(exact)));
}
