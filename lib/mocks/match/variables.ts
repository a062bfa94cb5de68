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
  /** Only variables that give this key can match. Mocks that share `keyOf` share an index. */
  index?: { keyOf: KeyOf; key: string };
}

export type KeyOf = (variables: Dictionary) => string;

/** `undefined` if any variables match. */
export function variableMatcher(owner: string, config: MatchConfig): VariableMatcher | undefined {
  const { matchVariables, matchOnVariables, variables } = config;
  if (matchVariables) {
    return { predicate: 'matchVariables', accepts: (actual) => matchVariables(copy(actual)) };
  }
  if (!(matchOnVariables ?? variables)) return undefined;

  const ignored = config.ignoreThesePropertiesInVariables?.map((path) => path.split('.')) ?? [];
  const expected = without(expectedVariables(owner, variables), ignored);
  return {
    accepts: (actual) => fits(expected, without(actual, ignored)),
    sides: (actual) => ({ expected, actual: without(actual, ignored) }),
    index: ignored.length > 0 ? undefined : indexBy(canonical, expected as Dictionary),
  };
}

export const indexBy = (keyOf: KeyOf, expected: Dictionary): VariableMatcher['index'] =>
  holdsMatcher(expected) ? undefined : { keyOf, key: keyOf(expected) };

export function expectedVariables(owner: string, variables: unknown): Dictionary {
  try {
    return toExpectation(variables ?? {}, 'variables') as Dictionary;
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

function holdsMatcher(value: unknown): boolean {
  if (typeof value !== 'object' || value === null || isBytes(value)) return false;
  return isMatcher(value) || Object.values(value).some(holdsMatcher);
}
