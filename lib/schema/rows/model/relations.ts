// Which fields are relations, and which field leads back.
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
import { type Db, keyOf, typesWithRows } from './model';

type Known = Pick<Db, 'schema' | 'store'>;

export interface Link {
  owner: GraphQLObjectType;
  field: FieldPlan;
  /** The type of the objects, inside any list, connection or wrapper. */
  target: GraphQLCompositeType;
  many: boolean;
  /** The field of a wrapper that holds its list, as `items`. */
  listField?: FieldPlan;
  inverses: Map<GraphQLObjectType, Inverse | null>;
}

/** How the rows of a link's target refer to its owner. */
export interface Inverse {
  /** Missing if they have no field for it, and only a key such as `userId`. */
  link?: Link;
  name: string;
  /** `undefined` for a row that does not say. */
  idsIn: (row: Row) => unknown[] | undefined;
}

const links = memoize<Store, Map<FieldPlan, Link | null>>(() => new Map());

export function linkOf(db: Known, owner: GraphQLObjectType, field: FieldPlan): Link | null {
  return obtain(links(db.store), field, () => {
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
function wrappedList(db: Known, type: GraphQLObjectType): FieldPlan | undefined {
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
const baseName = ({ field }: Link) => field.name.replace(/_?(aggregate|connection|list)$/i, '');

/** The key that holds the link's id or ids in this row, as `authorId`. */
export function idKeyIn({ owner, field }: Link, row: Row): string | undefined {
  return Object.keys(row).find((key) => relationsNamedBy(owner, key).includes(field));
}

/** The objects, often just `{ id }`, that a row states for a link. */
export function referencesIn(link: Link, row: Row): Row[] | undefined {
  let stated = read(row, link.field.name);
  if (stated === undefined && link.many) stated = read(row, baseName(link));
  if (stated !== undefined) return (isArray(stated) ? stated : [stated]).filter(isObject);
  const key = idKeyIn(link, row);
  const ids = key === undefined ? undefined : row[key];
  return ids === undefined ? undefined : [ids ?? []].flat().map((id) => ({ id }));
}

export function idsIn(link: Link, row: Row): unknown[] | undefined {
  const key = (isObjectType(link.target) && keyOf(link.target)) || 'id';
  return referencesIn(link, row)?.map((reference) => reference[key] ?? reference.id);
}

/** The fields of one type that can hold another, leaving out lookups and second views. */
export function linksBetween(db: Known, from: GraphQLObjectType, to: GraphQLObjectType): Link[] {
  const plan = planOf(from);
  return plan
    .fields()
    .flatMap((field) => (field.needsArguments ? [] : (linkOf(db, from, field) ?? [])))
    .filter((link) => possibleTypes(db.schema, link.target).includes(to))
    .filter((link) => baseName(link) === link.field.name || !plan.field(baseName(link)));
}

/** A row's key that names the owner although the type has no field for it: a Todo's `userId`. */
const ownerKeyIn = (row: Row, owner: GraphQLObjectType): string | undefined =>
  Object.keys(row).find((key) => isIdKeyOf(owner, key));

export function inverseOf(db: Known, link: Link, target: GraphQLObjectType): Inverse | null {
  return obtain(link.inverses, target, () => {
    const back = linkBack(db, link, target);
    if (!back) return null;
    if (back !== 'none')
      return { link: back, name: back.field.name, idsIn: (row) => idsIn(back, row) };
    const idsOfOwner = (row: Row) => {
      const key = ownerKeyIn(row, link.owner);
      return key === undefined ? undefined : [row[key] ?? []].flat();
    };
    return { name: `of ${link.owner.name}`, idsIn: idsOfOwner };
  });
}

const isNamedFor = (link: Link, type: GraphQLObjectType) =>
  nounsOf(type).some((noun) =>
    ` ${noun}`.endsWith(` ${phraseOf(baseName(link)).replace(/^all /, '')}`),
  );

/** `postsByAuthorId` and `authoredPosts` both say that they go with `author`. */
function saysSo(link: Link, back: Link): boolean {
  const by = /By([A-Z]\w*?)(List|Connection)?$/.exec(link.field.name)?.[1];
  if (by) return relationsNamedBy(back.owner, by).includes(back.field);
  const first =
    /^([a-z]{4})[a-z]*ed[A-Z_]/.exec(link.field.name)?.[1] ?? /^(owne)d/.exec(link.field.name)?.[1];
  return first !== undefined && back.field.name.startsWith(first);
}

/** The only field that can lead back, `'none'` if no field does, and nothing if it is unclear. */
function linkBack(db: Known, link: Link, target: GraphQLObjectType): Link | 'none' | undefined {
  const { owner } = link;
  let backs = linksBetween(db, target, owner).filter(
    ({ many }) => owner !== target || many !== link.many,
  );
  const said = backs.filter((back) => saysSo(link, back));
  if (said.length === 1) return said[0];

  const isList = link.many || link.field.needsArguments;
  for (const prefer of [
    (back: Link) => !isList || !back.many,
    (back: Link) => back.target === owner,
    (back: Link) => isNamedFor(back, owner),
  ]) {
    if (backs.some(prefer)) backs = backs.filter(prefer);
  }
  const [back, another] = backs;
  // Of `posts` and `likedPosts`, only the first is the other side of `author`.
  const isPair = link.many !== back?.many && (link.many || owner === target || back?.many);
  const rivals = linksBetween(db, owner, target).filter(
    (it) => it.field.name !== baseName(link) && it !== link && (!isPair || it.many === link.many),
  );
  if (another || (rivals.length > 0 && !isNamedFor(link, target))) return undefined;
  return back ?? (isList && owner !== target ? 'none' : undefined);
}

/** User, for `userId`. */
export function typeWithId(db: Known, key: string): GraphQLObjectType | undefined {
  const noun = /^(.+) id$/.exec(phraseOf(key))?.[1];
  return noun === undefined ? undefined : typesByNoun(db.schema).get(noun);
}

/** The fields that hold this type in the type whose id a key is: `User.todos` for a Todo's `userId`. */
export function ownerLinks(db: Known, type: GraphQLObjectType, key: string): Link[] {
  const owner = typeWithId(db, key);
  return owner ? linksBetween(db, owner, type) : [];
}

export const isOwnerKey = (db: Known, type: GraphQLObjectType, key: string): boolean =>
  ownerLinks(db, type, key).length > 0;
