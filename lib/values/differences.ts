import { sameBytes } from './bytes';
import { toJson } from './json';
import { type Dictionary, isArray, isBytes, isFunction, isObject, isRegExp, read } from './kinds';
import type { Path } from './path';

export interface Difference {
  path: Path;
  /** `undefined` on either side means absent. */
  expected: unknown;
  actual: unknown;
}

/** The protocol behind `expect.any(String)` in Jest and Vitest. */
interface AsymmetricMatcher {
  asymmetricMatch(actual: unknown): boolean;
  toAsymmetricMatcher?(): string;
}

export function isAsymmetricMatcher(value: unknown): value is AsymmetricMatcher {
  return isObject(value) && isFunction(value.asymmetricMatch);
}

export const isMatcher = (value: unknown): boolean => isAsymmetricMatcher(value) || isRegExp(value);

/** Unlike `RegExp.test`, keeps no state between calls for a pattern with the `g` flag. */
export function matchesText(pattern: string | RegExp, text: string): boolean {
  return typeof pattern === 'string' ? pattern === text : text.search(pattern) >= 0;
}

/** An expected value as it would travel, with its matchers and bytes left in place. */
export function toExpectation(value: unknown, root: string): unknown {
  return toJson(value, root, (item) => (isMatcher(item) || isBytes(item) ? item : undefined));
}

export const fits = (expected: unknown, actual: unknown): boolean =>
  differences(expected, actual, 1).length === 0;

/** The first `most` places where `actual` departs from an expectation. */
export function differences(expected: unknown, actual: unknown, most = Infinity): Difference[] {
  const found: Difference[] = [];
  const path: (string | number)[] = [];

  function compare(want: unknown, got: unknown): void {
    if (want === got) return;
    if (isArray(want) && isArray(got)) {
      const length = Math.max(want.length, got.length);
      for (let index = 0; index < length; index++) descend(index, want[index], got[index]);
    } else if (isBranch(want) && isBranch(got)) {
      for (const key of Object.keys(want)) descend(key, want[key], read(got, key));
      if (found.length >= most) return;
      for (const key of Object.keys(got)) {
        if (!Object.hasOwn(want, key)) descend(key, undefined, got[key]);
      }
    } else if (!leafFits(want, got)) {
      found.push({ path: [...path], expected: want, actual: got });
    }
  }

  function descend(key: string | number, want: unknown, got: unknown): void {
    if (found.length >= most) return;
    path.push(key);
    compare(want, got);
    path.pop();
  }

  compare(expected, actual);
  return found;
}

/** An object that is compared key by key. */
export function isBranch(value: unknown): value is Dictionary {
  return isObject(value) && !isBytes(value) && !isMatcher(value);
}

function leafFits(want: unknown, got: unknown): boolean {
  if (typeof want !== 'object') return false;
  if (isAsymmetricMatcher(want)) return want.asymmetricMatch(got);
  if (isRegExp(want)) return typeof got === 'string' && matchesText(want, got);
  return isBytes(want) && isBytes(got) && sameBytes(want, got);
}
