// Defines what the rows behind a user's schema are made of.
import type { GraphQLCompositeType, GraphQLObjectType, GraphQLSchema } from 'graphql';
import { show } from '../../../messages/show';
import { canonical } from '../../../values/json';
import { type Dictionary, isArray, isObject } from '../../../values/kinds';
import { memoize } from '../../../values/memo';
import { toLeaf } from '../../conventions/input';
import { isIdKeyOf } from '../../conventions/names';
import { hashText } from '../../generate/hash';
import { entitySeed, generateId, idsOf, isIdOf } from '../../generate/identity';
import {
  type FieldPlan,
  planOf,
  possibleTypes,
  type Shape,
  type ShapeOf,
} from '../../shapes/shapes';
import { idText, type Row } from '../../store/row';
import type { Store } from '../../store/store';
import { firstFree, type Table } from '../../store/table';

export type Tables = Pick<Db, 'schema' | 'store'>;

/** The rows, and what decides the values that they leave out. */
export interface Db {
  schema: GraphQLSchema;
  store: Store;
  seed: number;
  nulls: number;
}

/** Input fields that were not stored or name no row. Each text completes 'The mutation "…" '. */
export type InputWarnings = [key: string, text: string][];

/** The rows, while a mutation writes them. */
export interface WritingDb extends Db {
  warnings: InputWarnings;
}

/** A row, or an object nested in one, with its type. */
export interface Item {
  type: GraphQLObjectType;
  row: Row;
}

export type LeafField = FieldPlan & { shape: ShapeOf<'leaf'> };

const isLeafField = (field?: FieldPlan): field is LeafField => field?.shape.kind === 'leaf';

/** An id that a server would assign: `id`, `_id`, a Post's `postId`, or a `uuid` and its like. */
export const idFieldOf = memoize((type: GraphQLObjectType): LeafField | undefined => {
  const plan = planOf(type);
  const isOwn = ({ name }: FieldPlan) => isIdKeyOf(type, name);
  const leaves = plan.fields().filter(isLeafField);
  return (
    plan.id ??
    leaves.find(isOwn) ??
    leaves.find(({ name }) => /^(u?uid|guid|pk|documentId)$/.test(name))
  );
});

/** The field that relations refer to a row by. */
export const keyOf = memoize((type: GraphQLObjectType): string | undefined => {
  const isKey = (name: string) => isLeafField(planOf(type).field(name));
  return idFieldOf(type)?.name ?? ['code', 'key', 'slug'].find(isKey);
});

export function idOf({ type, row }: Item): unknown {
  return row[keyOf(type) ?? 'id'] ?? row.id;
}

/** An id as a field of this type holds it: `authorId` may be an Int where `author.id` is text. */
export function idAs(shape: Shape, id: unknown): unknown {
  if (shape.kind === 'list') return isArray(id) ? id.map((it) => idAs(shape.item, it)) : id;
  if (shape.kind === 'object' || id === null || id === undefined) return id;
  return toLeaf(shape.type, id) ?? toLeaf(shape.type, idText(id));
}

export const tableOf = ({ store }: Pick<Db, 'store'>, { name }: GraphQLObjectType): Table =>
  store.table(name) as Table;

export const typesWithRows = (db: Tables, declared: GraphQLCompositeType) =>
  possibleTypes(db.schema, declared).filter(({ name }) => db.store.sources.has(name));

export const rowTypes = ({ schema, store }: Db) =>
  Array.from(store.sources.keys(), (name) => schema.getType(name) as GraphQLObjectType);

export const itemsOf = (type: GraphQLObjectType, rows: readonly Row[]): Item[] =>
  rows.map((row) => ({ type, row }));

/** The row with this id, of whichever of the types has one. */
export function findById(db: Db, types: readonly GraphQLObjectType[], id: unknown) {
  for (const type of types) {
    const row = db.store.table(type.name)?.byId(id);
    if (row) return { type, row };
  }
  return undefined;
}

/** Whether the id was generated for a type without rows, and so needs no row. */
export const isGeneratedId = (db: Db, declared: GraphQLCompositeType, id: unknown) =>
  possibleTypes(db.schema, declared).some(
    (type) => isIdOf(type, id) && !db.store.sources.has(type.name),
  );

/** Warns of a reference to a row that is not there. A type without rows has every id. */
export function danglingId(
  db: Db,
  declared: GraphQLCompositeType,
  key: string,
  id: unknown,
): InputWarnings {
  const types = typesWithRows(db, declared);
  if (types.length === 0 || findById(db, types, id) || isGeneratedId(db, declared, id)) return [];
  const text = `got the id ${show(id, 60)} in "${key}", and no ${declared.name} has it. Add that row to "rows".`;
  return [[key, text]];
}

/** This is false for an object that is nested in a row, or that has been removed. */
export const isRow = ({ store }: Db, item: Item): boolean =>
  store.table(item.type.name)?.byId(idOf(item)) === item.row;

/** What the row's generated values follow from. */
export function seedOf(seed: number, item: Item): number {
  return entitySeed(seed, item.type, idOf(item) ?? canonical(Object.values(item.row)[0]));
}

/** An id is the same in every run, and never a removed row's, which a client may have cached. */
export function newId(store: Store, type: GraphQLObjectType, { shape }: LeafField): unknown {
  const table = tableOf({ store }, type);
  // `node(id:)` needs ids to differ between types.
  const rivals = type.getInterfaces().length > 0 ? [...store.sources.keys()] : [type.name];
  const isFree = (id: unknown) =>
    !table.retired.has(idText(id)) && rivals.every((name) => !store.table(name)?.byId(id));
  const seed = hashText(table.rows.length, type.name);
  return (
    table.nextId(isFree, idsOf(type)(shape.type)(0, 0)) ??
    firstFree(isFree, (index) => generateId(type, shape.type, { seed, index }))
  );
}

const ITEM = Symbol('item');

/** Copies a row into a layer of the reply, which later mutations in the request cannot change. */
export const toLayer = (item: Item): Dictionary => ({
  ...item.row,
  __typename: item.type.name,
  [ITEM]: item,
});

/** The row that `toLayer` made this from, even if it has been removed since. */
export const itemIn = (value: unknown): Item | undefined =>
  isObject(value) ? (value as { [ITEM]?: Item })[ITEM] : undefined;
