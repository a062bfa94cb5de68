import type { Operation } from '../../documents/parse';
import { usageError } from '../../messages/options';
import { messageOf } from '../../messages/show';
import type { MaybeAsync } from '../../timing/maybe-async';
import { copy } from '../../values/copy';
import { fits, isBranch, isMatcher, toExpectation } from '../../values/differences';
import { canonical } from '../../values/json';
import { type Dictionary, isArray, isBytes } from '../../values/kinds';
import type { MatchConfig } from '../options/config';

/** How a mock constrains variables. */
export interface VariableMatcher {
  accepts(variables: Dictionary, operation: Operation): MaybeAsync<boolean>;
  /** The option that holds the user's predicate, if that is what decides. */
  predicate?: string;
  /** The two sides as they are compared. A predicate has none. */
  sides?(variables: Dictionary, operation: Operation): { expected: unknown; actual: unknown };
  index?: Index;
}

/** Only a request that gives this key can match. Mocks that share `keysOf` share an index. */
export interface Index {
  keysOf: KeysOf;
  key: string;
}

export type KeysOf = (variables: Dictionary, operation: Operation) => string[];

export const keysOfVariables: KeysOf = (variables) => [canonical(variables)];

/** `undefined` if any variables match. */
export function variableMatcher(owner: string, config: MatchConfig): VariableMatcher | undefined {
  const { matchVariables, matchOnVariables, variables } = config;
  if (matchVariables) {
    return { predicate: 'matchVariables', accepts: (actual) => matchVariables(copy(actual)) };
  }
  if (!(matchOnVariables ?? variables)) return undefined;

  const ignored = ignoredPaths(config);
  const expected = without(expectedValues(owner, variables), ignored);
  return {
    accepts: (actual) => fits(expected, without(actual, ignored)),
    sides: (actual) => ({ expected, actual: without(actual, ignored) }),
    index: ignored.length > 0 ? undefined : indexBy(keysOfVariables, expected as Dictionary),
  };
}

export const ignoredPaths = (config: MatchConfig): string[][] =>
  config.ignoreThesePropertiesInVariables?.map((path) => path.split('.')) ?? [];

export const indexBy = (
  keysOf: KeysOf,
  expected: Dictionary,
  keyOf: (expected: Dictionary) => string = canonical,
): Index | undefined => (isIndexable(expected) ? { keysOf, key: keyOf(expected) } : undefined);

export function expectedValues(owner: string, values: unknown, option = 'variables'): Dictionary {
  try {
    return toExpectation(values ?? {}, option) as Dictionary;
  } catch (error) {
    throw usageError(owner, messageOf(error));
  }
}

export function without(value: unknown, paths: readonly string[][]): unknown {
  if (paths.length === 0 || !(isArray(value) || isBranch(value))) return value;
  const kept = Object.entries(value).flatMap(([key, item]) => {
    const below = paths.filter(([head]) => head === key || head === '*').map(([, ...rest]) => rest);
    return below.some((rest) => rest.length === 0) ? [] : [[key, without(item, below)] as const];
  });
  return isArray(value) ? kept.map(([, item]) => item) : Object.fromEntries(kept);
}

/** An index key cannot stand for a matcher, and of bytes it holds only the length. */
function isIndexable(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return true;
  return !isBytes(value) && !isMatcher(value) && Object.values(value).every(isIndexable);
}
