// A cache keeps a fragment's fields only if it knows that the fragment's type covers the object's.
import type { SelectionSetNode } from 'graphql';
import { Kind } from '../documents/graphql';
import type { Operation } from '../documents/parse';
import {
  collectFields,
  type Fields,
  type Fragment,
  isClientOnly,
  scopeOf,
  subSelections,
} from '../documents/selection';
import { looksMisspelt } from '../explain/fixtures/faults';
import { type Dictionary, isArray, isObject, read } from '../values/kinds';
import { memoize, obtain } from '../values/memo';

/** Whether the cache applies a fragment that has a type condition to the object. */
export type Matches = (fragment: Fragment, object: Dictionary) => boolean;

/** The fields that a cache drops, as it does not take `typename` for one of `condition`. */
export interface Loss {
  condition: string;
  typenames: Set<string>;
  keys: Set<string>;
}

const hasFragments = memoize(({ selections }: SelectionSetNode): boolean =>
  selections.some(
    (it) => it.kind !== Kind.FIELD || (it.selectionSet && hasFragments(it.selectionSet)),
  ),
);

/**
 * Without a schema, another type's name may be an interface's or a sibling's. So a fragment counts
 * only where the object has all its fields, and no object of the reply is of the fragment's type.
 */
export function lostFragments(
  operation: Operation,
  variables: Dictionary,
  data: unknown,
  matches: Matches,
): Loss[] {
  if (!hasFragments(operation.node.selectionSet)) return [];
  const scope = scopeOf(operation, variables);
  const losses = new Map<string, Loss>();
  const objectTypes = new Set<unknown>();

  /** What the cache takes of the object, and the fragments that it passes over. */
  function split(sets: readonly SelectionSetNode[], object: Dictionary) {
    const passed: Fragment[] = [];
    const enter = (it: Fragment) => {
      const applies = !it.typeCondition || object === data || matches(it, object);
      if (!applies) passed.push(it);
      return applies;
    };
    return { fields: collectFields(sets, { ...scope, enter }), passed };
  }

  /** The keys of `wanted` for which the value holds something that `kept` does not reach. */
  function keysLost(value: unknown, wanted: Fields, kept: Fields): string[] {
    const [object] = [value].flat(Infinity).filter(isObject);
    const below = (fields: Fields, key: string) =>
      collectFields(subSelections(fields.get(key) ?? []), scope);
    return [...wanted.keys()].filter(
      (key) =>
        object?.[key] !== undefined &&
        (!kept.has(key) || keysLost(object[key], below(wanted, key), below(kept, key)).length > 0),
    );
  }

  function check(object: Dictionary, typename: string, passed: Fragment[], kept: Fields): void {
    const verdicts = new Map<SelectionSetNode, string[]>();
    const lostOf = ({ typeCondition: condition = '', selectionSet }: Fragment): string[] =>
      obtain(verdicts, selectionSet, () => {
        const own = split([selectionSet], object);
        const lacks = [...own.fields].some(
          ([key, [node]]) => read(object, key) === undefined && !isClientOnly(node),
        );
        // The fixture check reports a misspelt `__typename`.
        if (lacks || looksMisspelt(typename, condition)) return [];
        const keys = [...keysLost(object, own.fields, kept), ...own.passed.flatMap(lostOf)];
        if (keys.length === 0) return keys;
        const loss = obtain(losses, condition, () => ({
          condition,
          typenames: new Set<string>(),
          keys: new Set<string>(),
        }));
        loss.typenames.add(typename);
        for (const key of keys) loss.keys.add(key);
        return [...new Set(keys)];
      });
    passed.forEach(lostOf);
  }

  function walk(value: unknown, sets: SelectionSetNode[]): void {
    if (sets.length === 0) return;
    if (isArray(value)) for (const item of value) walk(item, sets);
    if (!isObject(value)) return;
    const { __typename: typename } = value;
    const { fields, passed } = split(sets, value);
    objectTypes.add(typename);
    if (passed.length > 0 && typeof typename === 'string') check(value, typename, passed, fields);
    for (const [key, nodes] of fields) walk(read(value, key), subSelections(nodes));
  }

  walk(data, [operation.node.selectionSet]);
  return [...losses.values()].filter(({ condition }) => !objectTypes.has(condition));
}
