// Rows are the weakest layer of a reply, and outrank only generated values.
import type { GraphQLObjectType } from 'graphql';
import { isArray, isError, isFunction, isObject, isPlainObject } from '../../values/kinds';
import { errorRank, statesFailure, successOf } from '../conventions/success';
import type { Place } from '../generate/identity';
import { MockConnection } from '../markers';
import { GENERATED, type Layer, ROW } from '../run/layers';
import type { FakeObject, FieldVisit } from '../run/run';
import { keysOf } from '../shapes/entity-keys';
import { innermost, planOf, possibleTypes, type Shape } from '../shapes/shapes';
import { idText } from '../store/row';
import { findByKey, statedOf } from './model/by-key';
import {
  type Db,
  findById,
  idOf,
  itemIn,
  keyOf,
  seedOf,
  toLayer,
  typesWithRows,
} from './model/model';
import { relationByKey } from './model/related';
import { isOwnerKey } from './model/relations';
import { readEvent } from './read/event';
import { readField } from './read/field';
import { isUncomputedAggregate } from './reply/aggregates';
import { warnOfAggregate } from './reply/warn';
import { runMutation } from './write';

/** Adds the rows' value of a field, unless the test has taken the field over. */
export function withRows(db: Db, visit: FieldVisit, stated: readonly Layer[], place: Place) {
  const { parent, field } = visit;
  const { call } = place;
  const isMutation = call?.kind === 'mutation' && call !== parent.place.call;
  const hasResolver = stated.some(({ value }) => isFunction(value));
  if (hasResolver && (isMutation || field.shape.kind !== 'leaf')) return stated;
  if (!isMutation) {
    const read = parent.type === db.schema.getSubscriptionType() ? readEvent : readField;
    const produce = () => {
      const value = read(db, visit, place);
      if (stated.length === 0 && isUncomputedAggregate(db, visit, value))
        warnOfAggregate(db, visit);
      return value;
    };
    return [...stated, { value: undefined, origin: ROW, produce }];
  }

  // A mutation that the test makes fail writes nothing. Any other does, whatever its reply shows.
  if (stated.some(({ value }) => isFailure(db, field.shape, value))) return stated;
  db.store.beforeOperation();
  return [...stated, { value: runMutation(db, visit, call), origin: ROW }];
}

function isFailure(db: Db, shape: Shape, value: unknown): boolean {
  if (value === null || value === false || isError(value)) return true;
  const inner = innermost(shape);
  if (!isObject(value) || inner.kind === 'leaf') return false;
  const types = possibleTypes(db.schema, inner.type).filter((type) =>
    Object.keys(value).every((key) =>
      key === '__typename' ? value[key] === type.name : inner.isConcrete || planOf(type).field(key),
    ),
  );
  return (
    types.some((type) => statesFailure(type, value)) ||
    (!inner.isConcrete && types.every((type) => errorRank(type) > 0))
  );
}

/** Gives an object the row that has its id, wherever the id came from. */
export function attachRow(db: Db, object: FakeObject): void {
  const { type, id, place } = object;
  const key = keyOf(type);
  let item = itemIn(object.row);
  if (!db.store.sources.has(type.name)) return;
  const others = object.layers.filter(({ origin }) => origin !== ROW);
  const stated = id
    ? id.origin === GENERATED
      ? undefined
      : id.value
    : key && others.find(({ value }) => value?.[key] !== undefined)?.value?.[key];
  if (stated !== undefined && !(item && idText(idOf(item)) === idText(stated))) {
    item = findById(db, [type], stated);
    object.layers = item ? [...others, { value: toLayer(item), origin: ROW }] : others;
  } else if (stated === undefined && keysOf(type).length > 0 && (!item || others.length > 0)) {
    const named = findByKey(db, type, statedOf(object));
    if (named) object.layers = [...others, { value: toLayer(named), origin: ROW }];
    if (named && id) object.id = { value: idOf(named), origin: ROW };
    item = named ?? item;
  }
  if (!item) return;
  object.seed = seedOf(db.seed, item);
  object.asked = place.call?.kind === 'mutation' ? successOf(type) : undefined;
}

/** Lets a test or a resolver use rows in a reply, although keys such as `authorId` are no fields. */
export function withoutRowKeys(
  db: Db,
  shape: Shape,
  value: unknown,
  above: unknown[] = [],
): unknown {
  if (shape.kind === 'leaf' || above.includes(value)) return value;
  if (shape.kind === 'list')
    return isArray(value)
      ? value.map((item) => withoutRowKeys(db, shape.item, item, above))
      : value;
  if (shape.isConnection && isArray(value))
    return new MockConnection(value.length, (index: number) => value[index] as object);
  if (!isPlainObject(value)) return value;

  for (const type of typesWithRows(db, shape.type)) {
    const key = keyOf(type);
    if (key && findById(db, [type], value[key])?.row === value)
      return { __typename: type.name, [key]: value[key] };
  }
  const type = (
    shape.isConcrete ? [shape.type as GraphQLObjectType] : typesWithRows(db, shape.type)
  ).find(({ name }) => name === (value.__typename ?? name));
  if (!type) return value;
  const entries = Object.entries(value).flatMap(([key, given]): [string, unknown][] => {
    const field = planOf(type).field(key);
    const own: [string, unknown][] = field
      ? [[key, withoutRowKeys(db, field.shape, given, [...above, value])]]
      : [];
    const relation = relationByKey(db, type, key);
    if (!relation) return field || isOwnerKey(db, type, key) ? own : [[key, given]];
    if (field && (typesWithRows(db, relation.target).length === 0 || isFunction(given))) return own;
    const named = isArray(given) ? given.map((id) => ({ id })) : { id: given };
    const references = given === null || given === undefined ? given : named;
    if (relation.field.name in value || (field && !references)) return own;
    return [...own, [relation.field.name, withoutRowKeys(db, relation.field.shape, references)]];
  });
  return Object.fromEntries(entries);
}
