// Checks that what a test wrote fits the schema. Values are checked as they are resolved, and so are
// those that no operation selects, so that a stale fixture is caught whole.
import {
  type GraphQLCompositeType,
  type GraphQLLeafType,
  type GraphQLObjectType,
  type GraphQLSchema,
  isEnumType,
} from 'graphql';
import type { Fields } from '../../documents/selection';
import { suggest } from '../../messages/nearest';
import { messageOf, show } from '../../messages/show';
import { isPromise } from '../../timing/maybe-async';
import { toJson } from '../../values/json';
import {
  type Dictionary,
  isArray,
  isDate,
  isError,
  isFunction,
  isObject,
} from '../../values/kinds';
import type { Path } from '../../values/path';
import { MockConnection, MockList } from '../markers';
import { planOf, possibleTypes, type Shape, type ShapeOf } from './shapes';

/** A mismatch, at a path below the value that was being checked. */
export class Mismatch extends Error {
  constructor(
    problem: string,
    readonly path: Path = [],
  ) {
    super(problem);
  }
}

const isInt = (value: unknown) => typeof value === 'number' && (value | 0) === value;
const builtIns = new Map<string, [string, (value: unknown) => boolean]>([
  ['Int', ['a whole number within 32 bits', isInt]],
  ['Float', ['a finite number', Number.isFinite]],
  ['Boolean', ['true or false', (value) => typeof value === 'boolean']],
  ['String', ['a string', (value) => typeof value === 'string' || isDate(value)]],
  [
    'ID',
    ['a string or a whole number', (value) => typeof value === 'string' || Number.isInteger(value)],
  ],
]);

/** What a built-in scalar takes, in words. */
export const leafWanted = (name: string): string | undefined => builtIns.get(name)?.[0];

export function fitsLeaf(type: GraphQLLeafType, value: unknown): boolean {
  if (isEnumType(type)) return typeof value === 'string' && Boolean(type.getValue(value));
  return builtIns.get(type.name)?.[1](value) ?? value !== undefined;
}

/** The value as it will travel. Stricter than graphql's serializers, which turn "7" into 7. */
export function checkLeaf(type: GraphQLLeafType, value: unknown): unknown {
  const builtIn = builtIns.get(type.name);
  if (builtIn) {
    const [wanted, accepts] = builtIn;
    if (!accepts(value))
      throw new Mismatch(`${type.name} takes ${wanted}, not ${show(value, 60)}.`);
    return isDate(value) ? value.toJSON() : value;
  }
  if (isEnumType(type)) {
    if (fitsLeaf(type, value)) return value;
    const names = type.getValues().map(({ name }) => name);
    const advice = suggest(String(value), names, 'values');
    throw new Mismatch(`${show(value, 60)} is not a value of ${type.name}.${advice}`);
  }
  try {
    return typeof value === 'bigint' ? String(value) : toJson(value, 'the value');
  } catch (error) {
    throw new Mismatch(messageOf(error));
  }
}

export function checkNull(shape: Shape): void {
  if (shape.required) {
    throw new Mismatch(
      'the schema does not allow null here. Give a value, or an Error to fail it.',
    );
  }
}

export function checkList(value: unknown): asserts value is readonly unknown[] | MockList {
  if (!isArray(value) && !(value instanceof MockList)) {
    throw new Mismatch(`a list takes an array or mockList(), not ${show(value, 60)}.`);
  }
}

export function checkObject(shape: ShapeOf<'object'>, value: unknown): asserts value is Dictionary {
  const { name } = shape.type;
  if (value instanceof MockConnection && !shape.isConnection) {
    throw new Mismatch(`${name} is not a Relay connection, so mockConnection() does not fit it.`);
  }
  if (isObject(value) && !(value instanceof MockList) && !isDate(value)) return;
  const wanted = shape.isConnection
    ? 'mockConnection() or an object such as { edges: […] }'
    : 'an object';
  throw new Mismatch(
    `${name} takes ${wanted}, not ${value instanceof MockList ? 'a list' : show(value, 60)}.`,
  );
}

/** The types that an object can be, going by its `__typename` and keys. Throws if none fits. */
export function fittingTypes(
  schema: GraphQLSchema,
  declared: GraphQLCompositeType,
  value: Dictionary,
  selected?: Fields,
): readonly GraphQLObjectType[] {
  let types = possibleTypes(schema, declared);
  if (value instanceof MockConnection) return types;

  const { __typename: given } = value;
  if (given !== undefined) {
    const names = types.map(({ name }) => name);
    types = types.filter(({ name }) => name === given);
    if (types.length === 0) {
      const advice = suggest(typeof given === 'string' ? given : '', names, 'types');
      throw new Mismatch(`${show(given, 60)} is not a type that can stand here.${advice}`, [
        '__typename',
      ]);
    }
  }

  for (const key of Object.keys(value)) {
    if (key === '__typename' || value[key] === undefined) continue;
    const names = selected?.get(key)?.map(({ name }) => name.value) ?? [key];
    const having = types.filter((type) =>
      names.some((it) => it === '__typename' || it in type.getFields()),
    );
    if (having.length === 0) throw unknownKey(key, types, selected);
    types = having;
  }
  return types;
}

function unknownKey(key: string, types: readonly GraphQLObjectType[], selected?: Fields): Mismatch {
  const fields = types.flatMap((type) => Object.keys(type.getFields()));
  const aliases = [...(selected ?? [])].filter(([, [node]]) => node.alias).map(([alias]) => alias);
  const others = [...new Set([...fields, ...aliases])].filter((it) => it !== key);
  const advice = suggest(key, others, 'keys');
  const owners = types
    .slice(0, 5)
    .map(({ name }) => name)
    .join(' or ');
  return new Mismatch(
    `"${key}" is not a field of ${owners}${types.length > 5 ? ' or …' : ''}.${advice}`,
    [key],
  );
}

/** Checks a value to the bottom without calling any of its functions. */
export function checkWhole(
  schema: GraphQLSchema,
  shape: Shape,
  value: unknown,
  path: Path = [],
): void {
  const seen = new Set<object>();

  function check(here: Shape, item: unknown, at: Path): void {
    if (item === undefined || isFunction(item) || isError(item) || isPromise(item)) return;
    let children: [Shape, unknown, string | number][] = [];
    try {
      if (item === null) checkNull(here);
      else if (here.kind === 'leaf') checkLeaf(here.type, item);
      else if (here.kind === 'list') {
        checkList(item);
        const items = item instanceof MockList ? [item.item] : item;
        children = items.map((element, index) => [here.item, element, index]);
      } else {
        checkObject(here, item);
        if (item instanceof MockConnection || seen.has(item)) return;
        seen.add(item);
        children = fieldsOf(here.type, item);
      }
    } catch (error) {
      throw error instanceof Mismatch ? new Mismatch(error.message, [...at, ...error.path]) : error;
    }
    for (const [inner, child, key] of children.filter(Boolean)) check(inner, child, [...at, key]);
  }

  function fieldsOf(declared: GraphQLCompositeType, object: Dictionary) {
    const types = fittingTypes(schema, declared, object);
    return Object.entries(object).flatMap(([key, child]): [Shape, unknown, string][] => {
      // Where the possible types disagree on a field's type, only running the operation can tell.
      const spellings = new Set(types.map((type) => String(type.getFields()[key]?.type)));
      const field = types[0] && spellings.size === 1 ? planOf(types[0]).field(key) : undefined;
      return field ? [[field.shape, child, key]] : [];
    });
  }

  check(shape, value, path);
}

export function mismatchIn(
  schema: GraphQLSchema,
  shape: Shape,
  value: unknown,
): Mismatch | undefined {
  try {
    checkWhole(schema, shape, value);
    return undefined;
  } catch (error) {
    if (error instanceof Mismatch) return error;
    throw error;
  }
}
