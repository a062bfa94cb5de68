// Checks data that goes out as the test wrote it, such as the `result` of one of Apollo's mocks.
import {
  type GraphQLCompositeType,
  type GraphQLSchema,
  isEnumType,
  isUnionType,
  type SelectionSetNode,
} from 'graphql';
import type { Operation } from '../documents/parse';
import { collectFields, type Fragment, scopeOf, subSelections } from '../documents/selection';
import { suggest } from '../messages/nearest';
import { show } from '../messages/show';
import { type Dictionary, isArray, isObject, read } from '../values/kinds';
import { obtain } from '../values/memo';
import type { Path } from '../values/path';
import { fitsLeaf, leafWanted } from './shapes/check-fixture';
import { possibleTypes, type Shape, shapeOf } from './shapes/shapes';
import { rootType } from './validate';

export interface Misfit {
  /** The keys that lead to it, which are the same for every item of a list. */
  route: string;
  /** Of the first. */
  path: Path;
  expected: string;
  found: string;
  problem: string;
  remedy: string;
  count: number;
}

/** A missing field is left to the check that needs no schema. */
export function findMisfits(
  schema: GraphQLSchema,
  operation: Operation,
  variables: Dictionary,
  data: Dictionary,
  isExcused: (value: unknown) => boolean,
): Misfit[] {
  const scope = scopeOf(operation, variables);
  const misfits = new Map<string, Misfit>();

  function note(path: Path, word: () => Omit<Misfit, 'route' | 'path' | 'count'>): void {
    const route = path.filter((key) => typeof key === 'string').join('.');
    obtain(misfits, route, () => ({ route, path, ...word(), count: 0 })).count++;
  }

  function checkValue(value: unknown, shape: Shape, sets: SelectionSetNode[], path: Path): void {
    if (value === undefined || (value === null && !shape.required) || isExcused(value)) return;
    if (shape.kind === 'list' && isArray(value))
      value.forEach((item, index) => checkValue(item, shape.item, sets, [...path, index]));
    else if (shape.kind === 'object' && isObject(value)) checkObject(value, shape.type, sets, path);
    else if (shape.kind !== 'leaf' || value === null || !fitsLeaf(shape.type, value))
      note(path, () => wrongValue(value, shape));
  }

  function checkObject(
    object: Dictionary,
    declared: GraphQLCompositeType,
    sets: SelectionSetNode[],
    path: Path,
  ): void {
    const possible = possibleTypes(schema, declared);
    const given = path.length > 0 ? object.__typename : undefined;
    const named = possible.filter(({ name }) => name === given);
    if (typeof given === 'string' && named.length === 0) {
      const names = possible.map(({ name }) => name);
      note([...path, '__typename'], () => ({
        expected: declared.name,
        found: show(given, 60),
        problem: `${show(given, 60)} is not a type that can stand here`,
        remedy: suggest(given, names, 'types').trim(),
      }));
    }

    // Where the type is unknown, only what is selected for every type can be judged.
    const types = named.length > 0 ? named : possible;
    const enter = ({ typeCondition }: Fragment) => {
      const on =
        typeCondition && (schema.getType(typeCondition) as GraphQLCompositeType | undefined);
      return (
        !typeCondition || (!!on && types.every((it) => possibleTypes(schema, on).includes(it)))
      );
    };
    // An interface may allow a null that one of its types does not.
    const owners = types.length === 1 || isUnionType(declared) ? types : [declared, ...types];
    for (const [key, nodes] of collectFields(sets, { ...scope, enter })) {
      const field = owners.map((it) => it.getFields()[nodes[0].name.value]).find(Boolean);
      if (!field) continue;
      checkValue(read(object, key), shapeOf(field.type), subSelections(nodes), [...path, key]);
    }
  }

  const root = rootType(schema, operation.kind);
  if (root) checkObject(data, root, [operation.node.selectionSet], []);
  return [...misfits.values()];
}

const written = (shape: Shape): string =>
  (shape.kind === 'list' ? `[${written(shape.item)}]` : shape.type.name) +
  (shape.required ? '!' : '');

function wrongValue(value: unknown, shape: Shape) {
  const [expected, found] = [written(shape), show(value, 60)];
  const misfit = { expected, found, remedy: `Give it a value of the type "${expected}".` };
  if (value === null) return { ...misfit, problem: 'it cannot be null' };
  if (shape.kind === 'list') return { ...misfit, problem: `a list takes an array, not ${found}` };
  const { name } = shape.type;
  if (isEnumType(shape.type)) {
    const names = shape.type.getValues().map((it) => it.name);
    const remedy = suggest(typeof value === 'string' ? value : found, names, 'values').trim();
    return { ...misfit, problem: `${found} is not a value of ${name}`, remedy };
  }
  return { ...misfit, problem: `${name} takes ${leafWanted(name) ?? 'an object'}, not ${found}` };
}
