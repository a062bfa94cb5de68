import type { SelectionSetNode } from 'graphql';
import { collectFields, type Fragment, type Scope, subSelections } from '../documents/selection';
import { type Dictionary, isArray, isObject } from '../values/kinds';

/** The part of `given` that a selection asks for, and whether it has all that is surely selected. */
export function selectedOf(given: unknown, root: SelectionSetNode[], scope: Scope) {
  const objectTypes = typenamesIn(given, new Set());
  let isComplete = true as boolean;

  function select(value: unknown, sets: SelectionSetNode[], sureSets: SelectionSetNode[]): unknown {
    if (isArray(value)) return value.map((item) => select(item, sets, sureSets));
    if (!isObject(value) || sets.length === 0) return value;
    const isOwn = ({ typeCondition: type }: Fragment) => !type || type === value.__typename;
    // Any other name may be that of an interface.
    const mayApply = (it: Fragment) =>
      isOwn(it) || !value.__typename || !objectTypes.has(it.typeCondition);
    const sure = collectFields(sureSets, { ...scope, enter: isOwn });
    isComplete &&= [...sure.keys()].every((key) => Object.hasOwn(value, key));
    const entries = [...collectFields(sets, { ...scope, enter: mayApply })]
      .filter(([key]) => Object.hasOwn(value, key))
      .map(([key, nodes]) => [
        key,
        select(value[key], subSelections(nodes), subSelections(sure.get(key) ?? [])),
      ]);
    return Object.fromEntries(entries);
  }

  const data = select(given, root, root);
  return { data, isComplete };
}

function typenamesIn(value: unknown, found: Set<unknown>): Set<unknown> {
  if (typeof value !== 'object' || value === null) return found;
  found.add((value as Dictionary).__typename);
  for (const item of Object.values(value)) typenamesIn(item, found);
  return found;
}
