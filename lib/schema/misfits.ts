// Checks data that goes out as the test wrote it, such as the `result` of one of Apollo's mocks.
import type { GraphQLCompositeType, GraphQLSchema, SelectionSetNode } from 'graphql';
import type { Operation } from '../documents/parse';
import { collectFields, type Fragment, scopeOf, subSelections } from '../documents/selection';
import { suggest } from '../messages/nearest';
import { show } from '../messages/show';
import { type Dictionary, isArray, isObject, read } from '../values/kinds';
import { obtain } from '../values/memo';
import type { Path } from '../values/path';
import { checkLeaf, Mismatch } from './shapes/check-fixture';
import { planOf, possibleTypes, type Shape } from './shapes/shapes';
import { rootType } from './validate';

export interface Misfit {
  /** The keys that lead to it, which are the same for every item of a list. */
  route: string;
  /** Of the first. */
  path: Path;
  problem: string;
  count: number;
}

/** A missing field is left to the check that needs no schema. */
export function findMisfits(
  schema: GraphQLSchema,
  operation: Operation,
  variables: Dictionary,
  data: Dictionary,
): Misfit[] {
  const scope = scopeOf(operation, variables);
  const found = new Map<string, Misfit>();

  function note(path: Path, problem: string): void {
    const route = path.filter((key) => typeof key === 'string').join('.');
    obtain(found, route, () => ({ route, path, problem, count: 0 })).count++;
  }

  function checkValue(value: unknown, shape: Shape, sets: SelectionSetNode[], path: Path): void {
    if (value === undefined) return;
    if (value === null) {
      if (shape.required) note(path, 'it cannot be null. Give it a value.');
    } else if (shape.kind === 'list') {
      if (!isArray(value)) note(path, `a list takes an array, not ${show(value, 60)}.`);
      else value.forEach((item, index) => checkValue(item, shape.item, sets, [...path, index]));
    } else if (shape.kind === 'object') {
      if (isObject(value)) checkObject(value, shape.type, sets, path);
      else note(path, `${shape.type.name} takes an object, not ${show(value, 60)}.`);
    } else {
      try {
        checkLeaf(shape.type, value);
      } catch (error) {
        if (error instanceof Mismatch) note(path, error.message);
      }
    }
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
      const advice = suggest(given, names, 'types');
      note(
        [...path, '__typename'],
        `${show(given, 60)} is not a type that can stand here.${advice}`,
      );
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
    for (const [key, nodes] of collectFields(sets, { ...scope, enter })) {
      const field = types[0] && planOf(types[0]).field(nodes[0].name.value);
      if (field) checkValue(read(object, key), field.shape, subSelections(nodes), [...path, key]);
    }
  }

  const root = rootType(schema, operation.kind);
  if (root) checkObject(data, root, [operation.node.selectionSet], []);
  return [...found.values()];
}
