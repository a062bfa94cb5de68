import type { FieldNode, SelectionSetNode } from 'graphql';
import { type Dictionary, isArray, isObject, read } from '../values/kinds';
import { collectFields, type Scope, subSelections } from './selection';

/** The `path` of a GraphQL error, if it has one. */
export const pathOfError = (error: unknown): readonly unknown[] | undefined =>
  isObject(error) && isArray(error.path) ? error.path : undefined;

interface End {
  /** What the data has there. A null on the way stands for all that is below it. */
  value: unknown;
  /** The path goes on where the selection or the data does not. */
  isLeftOut: boolean;
  field?: FieldNode | undefined;
}

/** Follows an error's path through the data, and through the selection if that is given. */
export function followPath(
  path: readonly unknown[],
  data: unknown,
  selection?: { sets: SelectionSetNode[]; scope: Scope },
): End {
  let [value, sets] = [data, selection?.sets ?? []];
  let field: FieldNode | undefined;
  for (const key of path.map(String)) {
    if (selection && !/^\d/.test(key)) {
      const nodes = collectFields(sets, selection.scope).get(key);
      if (!nodes) return { value, isLeftOut: true };
      [sets, field] = [subSelections(nodes), nodes[0]];
    }
    if (typeof value !== 'object' || value === null) continue;
    value = read(value as Dictionary, key);
    if (value === undefined) return { value, isLeftOut: true };
  }
  return { value, isLeftOut: false, field };
}
