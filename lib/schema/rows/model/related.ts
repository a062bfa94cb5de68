// Follows relations, and reads a row's fields as a reply would show them.
import type { GraphQLCompositeType, GraphQLObjectType } from 'graphql';
import { read } from '../../../values/kinds';
import { relationsNamedBy } from '../../conventions/names';
import { fallsInShare, hashText } from '../../generate/hash';
import { type FieldPlan, planOf, possibleTypes } from '../../shapes/shapes';
import { idText, type Row } from '../../store/row';
import { findByKey } from './by-key';
import {
  type Db,
  findById,
  idAs,
  idOf,
  type Item,
  itemIn,
  itemsOf,
  keyOf,
  seedOf,
  tableOf,
  type Tables,
  typesWithRows,
} from './model';
import { type Inverse, inverseOf, type Relation, relationOf, referencesIn } from './relations';

/** The types that a nested object can be, going by its `__typename` and its keys. */
export function typesFitting(db: Tables, declared: GraphQLCompositeType, reference: Row) {
  const types = possibleTypes(db.schema, declared);
  const { __typename: name } = reference;
  if (name !== undefined) return types.filter((type) => type.name === name);
  const fits = (type: GraphQLObjectType) =>
    Object.keys(reference).every((key) => key === 'id' || planOf(type).field(key));
  return types.length > 1 && types.some(fits) ? types.filter(fits) : types;
}

/** The row that a reference names, else the object itself. Nothing for the id of a missing row. */
function follow(db: Db, relation: Relation, reference: Row): Item | undefined {
  const known = itemIn(reference);
  if (known) return known;
  const types = typesFitting(db, relation.target, reference);
  const [first] = types;
  if (!first) return undefined;
  const found =
    findById(db, types, idOf({ type: first, row: reference })) ?? findByKey(db, first, reference);
  if (found) return found;
  const isOnlyId = Object.keys(reference).every((it) =>
    ['id', '__typename', keyOf(first)].includes(it),
  );
  const type = isOnlyId ? types.find(({ name }) => !db.store.sources.has(name)) : first;
  if (type) return { type, row: reference };
  return Object.keys(reference).length === 0 ? { type: first, row: reference } : undefined;
}

const UNSTATED = '\0';

/** The rows that refer to this id, and with `UNSTATED` those that say nothing. */
export function rowsReferringTo(
  db: Db,
  type: GraphQLObjectType,
  inverse: Inverse,
  id: unknown = UNSTATED,
) {
  return tableOf(db, type).where(`>${inverse.name}`, (row) => inverse.idsIn(row) ?? UNSTATED, id);
}

/** The related rows, as either side states them. It gives `undefined` if neither side can. */
export function related(db: Db, relation: Relation, row: Row): Item[] | undefined {
  const { owner, field, target, many } = relation;
  const references = referencesIn(relation, row);
  let items = references?.flatMap((reference) => follow(db, relation, reference) ?? []);
  const id = idOf({ type: owner, row });
  if ((references && !many) || id === undefined) return items;
  if (!db.store.sources.has(owner.name)) return items;
  // A generated `parent` would have a parent too, without end.
  const isTop = !many && target === owner && !field.shape.required;
  if (isTop) items = [];

  const types = typesWithRows(db, target);
  if (!references && types.length < possibleTypes(db.schema, target).length) return undefined;
  for (const type of types) {
    const inverse = inverseOf(db, relation, type);
    if (!inverse || (references && inverse.relation?.many)) continue;
    let rows = rowsReferringTo(db, type, inverse, id);
    if (!inverse.relation && !references && tableOf(db, owner).rows.length === 1) {
      // With one user and no way to name another, all the todos are theirs.
      const own = new Set([...rows, ...rowsReferringTo(db, type, inverse)]);
      rows = tableOf(db, type).rows.filter((it) => own.has(it));
    }
    // The owner that a row names outranks another owner's list of rows.
    const kept = (items ?? []).filter(
      (it) =>
        it.type !== type ||
        (inverse.idsIn(it.row)?.some((own) => idText(own) === idText(id)) ?? true),
    );
    const listed = new Set(kept.map((it) => it.row));
    const unlisted = rows.filter((it) => !listed.has(it));
    items = [...kept, ...itemsOf(type, unlisted)];
    if (!many && !isTop && items.length === 0 && (inverse.relation?.many || field.shape.required))
      items = field.takesArguments ? items : undefined;
  }
  return items;
}

/** The relation whose id or ids a key holds. */
export function relationByKey(db: Tables, type: GraphQLObjectType, key: string) {
  const [field] = relationsNamedBy(type, key);
  return (field && relationOf(db, type, field)) ?? undefined;
}

/** The value of `authorId` or `tagIds`. */
export function idsUnder({ owner, many }: Relation, key: string, ids: unknown[]): unknown {
  const shape = planOf(owner).field(key)?.shape;
  const value = many ? ids : (ids[0] ?? null);
  return shape ? idAs(shape, value) : value;
}

/** What a row states of a scalar field. `author: { id }` states `authorId` too. */
export function statedLeaf(db: Db, { type, row }: Item, key: string): unknown {
  const stated = read(row, key);
  if (stated !== undefined) return stated;
  const relation = relationByKey(db, type, key);
  const ids = relation && related(db, relation, row)?.map(idOf);
  if (!ids || ids.includes(undefined)) return undefined;
  return idsUnder(relation, key, ids);
}

/** A scalar field's value, stated or generated, so that a row is found by what an app was shown. */
export function shownLeaf(db: Db, item: Item, field: FieldPlan): unknown {
  const stated = statedLeaf(db, item, field.name);
  if (stated !== undefined || field.shape.kind !== 'leaf') return stated;
  const owner = seedOf(db.seed, item);
  const seed = hashText(owner, field.name);
  return !field.shape.required && fallsInShare(seed, db.nulls) ? null : field.generate(seed, owner);
}

/** The rows by a scalar field as it is shown, which the seed and `nulls` have a say in. */
export const indexOfField = (db: Db, type: GraphQLObjectType, field: FieldPlan) =>
  tableOf(db, type).index(`${field.name} ${db.seed} ${db.nulls}`, (row) =>
    shownLeaf(db, { type, row }, field),
  );
