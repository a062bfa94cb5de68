import { argumentsByPath, rootFields } from '../../documents/arguments';
import type { Operation } from '../../documents/parse';
import { usedVariables } from '../../documents/selection';
import type { Comparison } from '../../messages/assertion';
import { fits } from '../../values/differences';
import { canonical } from '../../values/json';
import type { Dictionary } from '../../values/kinds';
import { obtain } from '../../values/memo';
import type { MatchConfig } from '../options/config';
import {
  expectedValues,
  ignoredPaths,
  type Index,
  indexBy,
  type KeysOf,
  without,
} from './variables';

/** How `args` constrains a root field. */
export interface ArgumentMatcher {
  /** If the field is selected under several aliases, one that fits is enough. */
  accepts(variables: Dictionary, operation: Operation): boolean;
  /** The two sides as they are compared, by each response key of the field. */
  sides(variables: Dictionary, operation: Operation): Map<string, Comparison>;
  index: Index | undefined;
}

const keysOfRootFields: KeysOf = (variables, operation) =>
  rootFields(operation, variables).map(({ args }) => canonical(args));

export function argumentMatcher(owner: string, config: MatchConfig): ArgumentMatcher | undefined {
  if (!config.args) return undefined;
  const ignored = ignoredPaths(config);
  const expected = without(expectedValues(owner, config.args, 'args'), ignored);
  const sides: ArgumentMatcher['sides'] = (variables, operation) =>
    new Map(
      rootFields(operation, variables)
        .filter(({ name }) => name === config.field)
        .map(({ key, args }) => [key, { expected, actual: without(args, ignored) }]),
    );
  return {
    sides,
    accepts: (variables, operation) =>
      [...sides(variables, operation).values()].some(({ actual }) => fits(expected, actual)),
    index: ignored.length > 0 ? undefined : indexBy(keysOfRootFields, expected as Dictionary),
  };
}

const keysWithoutVariables = new WeakMap<object, string>();

/** The same for two documents that give their fields equal arguments, at every depth. */
export function argumentsKey(operation: Operation, variables: Dictionary): string {
  const make = () => canonical(Object.fromEntries(argumentsByPath(operation, variables)));
  return usedVariables(operation.document.ast).size > 0
    ? make()
    : obtain(keysWithoutVariables, operation.node, make);
}
