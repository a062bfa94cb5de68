// Works out which fields are relations, and which field leads back.
import { type GraphQLCompositeType, type GraphQLObjectType, isObjectType } from 'graphql';
import { isArray, isObject, read } from '../../../values/kinds';
import { memoize, obtain } from '../../../values/memo';
import {
  isIdKeyOf,
  nounsOf,
  phraseOf,
  relationsNamedBy,
  typesByNoun,
} from '../../conventions/names';
import { successOf } from '../../conventions/success';
import { keysOf } from '../../shapes/entity-keys';
import { type FieldPlan, innermost, planOf, possibleTypes } from '../../shapes/shapes';
import type { Row } from '../../store/row';
import type { Store } from '../../store/store';
import { keyOf, type Tables, typesWithRows } from './model';

export interface Relation {
  owner: GraphQLObjectType;
  field: FieldPlan;
  /** The type of the objects, inside any list, connection or wrapper. */
  target: GraphQLCompositeType;
  many: boolean;
  /** The field of a wrapper that holds its list, as `items`. */
  listField?: FieldPlan;
  inverses: Map<GraphQLObjectType, Inverse | null>;
}

/** How the rows of a relation's target refer to its owner. */
export interface Inverse {
  /** It is missing if the rows have only a key such as `userId`, and no field. */
  relation?: Relation;
  name: string;
  /** Gives `undefined` for a row that names no owner. */
  idsIn: (row: Row) => unknown[] | undefined;
}

const cacheOf = memoize<Store, Map<FieldPlan, Relation | null>>(() => new Map());

export function relationOf(db: Tables, owner: GraphQLObjectType, field: FieldPlan) {
  return obtain(cacheOf(db.store), field, () => {
    const { shape } = field;
    const make = (inner: FieldPlan | undefined, many: boolean, listField?: FieldPlan) => {
      const held = inner && innermost(inner.shape);
      if (held?.kind !== 'object') return null;
      return { owner, field, target: held.type, many, listField, inverses: new Map() };
    };
    if (shape.kind === 'list') return shape.item.kind === 'list' ? null : make(field, true);
    if (shape.kind === 'leaf' || !isObjectType(shape.type)) return make(field, false);
    if (shape.isConnection) return make(nodeFieldOf(shape.type), true);
    const listField = wrappedList(db, shape.type);
    return listField ? make(listField, true, listField) : make(field, false);
  });
}

function nodeFieldOf(connection: GraphQLObjectType): FieldPlan | undefined {
  const plan = planOf(connection);
  const edges = plan.field('edges');
  const edge = edges && innermost(edges.shape).type;
  return plan.field('nodes') ?? (isObjectType(edge) ? planOf(edge).field('node') : undefined);
}

/** The one list of rows in a type such as `{ items, total }`. */
function wrappedList(db: Tables, type: GraphQLObjectType): FieldPlan | undefined {
  const plan = planOf(type);
  const isEntity = plan.id !== undefined || keysOf(type).length > 0;
  if (isEntity || db.store.sources.has(type.name) || type === db.schema.getQueryType()) return;
  const lists = plan.fields().filter(({ name, shape, takesArguments }) => {
    if (shape.kind !== 'list' || shape.item.kind !== 'object' || takesArguments) return false;
    return !(name in successOf(type)) && typesWithRows(db, shape.item.type).length > 0;
  });
  return lists.length === 1 ? lists[0] : undefined;
}

/** `posts_aggregate` and `postsConnection` are views of `posts`. */
const baseName = ({ field }: Relation) => field.name.replace(/_?(aggregate|connection|list)$/i, '');

/** The key that holds the relation's id or ids in this row, as `authorId`. */
export function idKeyIn({ owner, field }: Relation, row: Row): string | undefined {
  return Object.keys(row).find((key) => relationsNamedBy(owner, key).includes(field));
}

/** The objects, often just `{ id }`, that a row states for a relation. */
export function referencesIn(relation: Relation, row: Row): Row[] | undefined {
  let stated = read(row, relation.field.name);
  if (stated === undefined && relation.many) stated = read(row, baseName(relation));
  if (stated !== undefined) return (isArray(stated) ? stated : [stated]).filter(isObject);
  const key = idKeyIn(relation, row);
  const ids = key === undefined ? undefined : row[key];
  return ids === undefined ? undefined : [ids ?? []].flat().map((id) => ({ id }));
}

export function idsIn(relation: Relation, row: Row): unknown[] | undefined {
  const key = (isObjectType(relation.target) && keyOf(relation.target)) || 'id';
  return referencesIn(relation, row)?.map((reference) => reference[key] ?? reference.id);
}

/** The fields of one type that can hold another, leaving out lookups and second views. */
export function relationsBetween(db: Tables, from: GraphQLObjectType, to: GraphQLObjectType) {
  const plan = planOf(from);
  return plan
    .fields()
    .flatMap((field) => (field.needsArguments ? [] : (relationOf(db, from, field) ?? [])))
    .filter((it) => possibleTypes(db.schema, it.target).includes(to))
    .filter((it) => baseName(it) === it.field.name || !plan.field(baseName(it)));
}

export const toOneRelations = (db: Tables, from: GraphQLObjectType, to: GraphQLObjectType) =>
  relationsBetween(db, from, to).filter(({ many }) => !many);

export function inverseOf(db: Tables, relation: Relation, target: GraphQLObjectType) {
  return obtain(relation.inverses, target, () => {
    const back = findInverse(db, relation, target);
    if (!back) return null;
    if (back !== 'none')
      return { relation: back, name: back.field.name, idsIn: (row) => idsIn(back, row) };
    // A row may name its owner by a key for which its type has no field, as a Todo's `userId`.
    const idsOfOwner = (row: Row) => {
      const key = Object.keys(row).find((it) => isIdKeyOf(relation.owner, it));
      return key === undefined ? undefined : [row[key] ?? []].flat();
    };
    return { name: `of ${relation.owner.name}`, idsIn: idsOfOwner };
  });
}

const isNamedFor = (relation: Relation, type: GraphQLObjectType) =>
  nounsOf(type).some((noun) =>
    ` ${noun}`.endsWith(` ${phraseOf(baseName(relation)).replace(/^all /, '')}`),
  );

/** `postsByAuthorId` and `authoredPosts` both say that they go with `author`. */
function namesInverse({ field: { name } }: Relation, back: Relation): boolean {
  const by = /By([A-Z]\w*?)(List|Connection)?$/.exec(name)?.[1];
  if (by) return relationsNamedBy(back.owner, by).includes(back.field);
  const first = /^([a-z]{4})[a-z]*ed[A-Z_]/.exec(name)?.[1] ?? /^(owne)d/.exec(name)?.[1];
  return first !== undefined && back.field.name.startsWith(first);
}

/** The only field that can lead back, `'none'` if no field does, and nothing if it is unclear. */
function findInverse(db: Tables, relation: Relation, target: GraphQLObjectType) {
  const { owner, many } = relation;
  let backs = relationsBetween(db, target, owner);
  if (owner === target) backs = backs.filter((back) => back.many !== many);
  const named = backs.filter((back) => namesInverse(relation, back));
  if (named.length === 1) return named[0];

  const isList = many || relation.field.needsArguments;
  for (const prefer of [
    (back: Relation) => !isList || !back.many,
    (back: Relation) => back.target === owner,
    (back: Relation) => isNamedFor(back, owner),
  ]) {
    if (backs.some(prefer)) backs = backs.filter(prefer);
  }
  const [back, another] = backs;
  // Of `posts` and `likedPosts`, only the first is the other side of `author`.
  const isPair = many !== back?.many && (many || owner === target || back?.many);
  const hasRival = relationsBetween(db, owner, target).some(
    (it) =>
      it.field.name !== baseName(relation) && it !== relation && (!isPair || it.many === many),
  );
  if (another || (hasRival && !isNamedFor(relation, target))) return undefined;
  return back ?? (isList && owner !== target ? 'none' : undefined);
}

/** The type whose id a key holds: User for `userId`. */
export function typeWithId(db: Tables, key: string): GraphQLObjectType | undefined {
  const noun = /^(.+) id$/.exec(phraseOf(key))?.[1];
  return noun === undefined ? undefined : typesByNoun(db.schema).get(noun);
}

/** The fields that hold this type in the type whose id a key is: `User.todos` for a Todo's `userId`. */
export function ownerRelations(db: Tables, type: GraphQLObjectType, key: string): Relation[] {
  const owner = typeWithId(db, key);
  return owner ? relationsBetween(db, owner, type) : [];
}

export const isOwnerKey = (db: Tables, type: GraphQLObjectType, key: string): boolean =>
  ownerRelations(db, type, key).length > 0;
