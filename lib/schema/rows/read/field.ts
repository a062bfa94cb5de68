// What the rows say of a field.
import type { GraphQLObjectType } from 'graphql';
import { show } from '../../../messages/show';
import { type Dictionary, isArray, isObject, read } from '../../../values/kinds';
import { nounsOf, phraseOf } from '../../conventions/names';
import { holdersOf } from '../../conventions/payload';
import { errorRank, isPayload } from '../../conventions/success';
import { isIdOf, type Place } from '../../generate/identity';
import { MockList } from '../../markers';
import { GENERATED, ROW } from '../../run/layers';
import type { FieldVisit } from '../../run/run';
import { innermost, possibleTypes } from '../../shapes/shapes';
import { idText } from '../../store/row';
import { referringByKey } from '../model/by-key';
import {
  type Db,
  findById,
  isGeneratedId,
  type Item,
  toLayer,
  typesWithRows,
} from '../model/model';
import { linkNamedBy, related, statedLeaf } from '../model/related';
import { idsIn, inverseOf, isOwnerKey, type Link, linkOf } from '../model/relations';
import { absence, resultOf } from '../reply/result';
import { warnOfIgnored } from '../reply/warn';
import { Filter, filterByName } from '../select/filter';
import { listOf, sorted } from '../select/list';

/** `undefined` leaves the field to be generated. */
export function readField(db: Db, visit: FieldVisit, place: Place): unknown {
  const { parent, field, args } = visit;
  const row = parent.layers.find(({ origin }) => origin === ROW)?.value;
  if (innermost(field.shape).kind === 'leaf')
    return row && statedLeaf(db, { type: parent.type, row }, field.name);

  const link = linkOf(db, parent.type, field);
  const stated = row && read(row, field.name);
  // Null, one of our own pages or errors, or a connection that is written out.
  const isFinal = stated === null || stated instanceof MockList || stated instanceof Error;
  if (!link || isFinal || (link.many && isObject(stated))) return stated;

  const pool = (row && related(db, link, row)) ?? referringByKey(db, link, parent);
  if (row && pool && !link.many && idsIn(link, row)) {
    const [item] = pool;
    if (item) return toLayer(item);
    const problem = `${parent.type.name}.${field.name} is ${show(idsIn(link, row)?.[0] ?? null)}`;
    return absence(field.shape, `${problem}, and no ${link.target.name} has that id.`);
  }
  if (!pool && !seesAllRows(db, link, visit, place)) return undefined;
  const types = pool ? [...new Set(pool.map(({ type }) => type))] : typesWithRows(db, link.target);
  if (!pool && types.length === 0) return link.many ? undefined : wrappedLookup(db, link, visit);
  if (
    !pool &&
    link.many &&
    isArray(args.ids) &&
    types[0] !== link.target &&
    field.shape.kind === 'list'
  )
    return args.ids.map((id) => nodeFor(db, link, types, id));
  if (!pool && !link.many && types[0] !== link.target && args.id !== undefined && args.id !== null)
    return (
      nodeFor(db, link, types, args.id) ??
      (isGeneratedId(db, link.target, args.id) ? undefined : missing(db, link, types, args))
    );

  const filters = new Map(types.map((type) => [type, filterFor(db, link, type, args, !pool)]));
  for (const filter of filters.values()) warnOfIgnored(db, visit, filter);
  const items =
    pool?.filter((item) => filters.get(item.type)?.passes(item)) ??
    [...filters.values()].flatMap((filter) => filter.items()).filter(belongsTo(db, link, visit));
  if (link.many) return listOf(db, link, items, visit);

  // Without arguments, only a query's own `me` or `settings` is surely the first row.
  const isNamed = [...filters.values()].some((filter) => !filter.isEmpty);
  if (!pool && !isNamed && parent.type !== db.schema.getQueryType()) return undefined;
  const [item] = sorted(db, items, visit);
  return item ? toLayer(item) : missing(db, link, types, args);
}

/** The root does, and so does an object that has no rows of its own, as a `viewer` may not. */
function seesAllRows(db: Db, link: Link, { run, parent, info }: FieldVisit, place: Place): boolean {
  const { prev } = info.path;
  if (!prev || parent.type === db.schema.getQueryType()) return true;
  if (db.store.sources.has(parent.type.name) || parent.page || place.asked !== undefined)
    return false;
  // What a new event lists is new too.
  if (run.operation.kind === 'subscription' && !prev.prev && parent.place.asked) return false;
  const results = possibleTypes(db.schema, link.target).filter((type) => errorRank(type) < 2);
  return (
    (parent.id !== undefined || !prev.prev) &&
    results.every(({ name }) => db.store.sources.has(name))
  );
}

/** Leaves out the rows that name another owner than this object, which has no row. */
function belongsTo(db: Db, link: Link, { parent }: FieldVisit): (item: Item) => boolean {
  const { id, type: owner } = parent;
  // A generated object may be any that the rows name by an id of their own.
  const isThis = (it: unknown) =>
    idText(it) === idText(id?.value) || (id?.origin === GENERATED && !isIdOf(owner, it));
  return ({ type, row }) => !id || (inverseOf(db, link, type)?.idsIn(row)?.some(isThis) ?? true);
}

/** The `id` of `postsByAuthor` and `userPosts` is not a post's: it stands for `authorId` or `userId`. */
function ownerKeyOf(db: Db, { field, many }: Link, type: GraphQLObjectType): string | undefined {
  const prefix = many ? /^(?:get)?(\w+)[A-Z][a-z]+$/.exec(field.name) : null;
  const noun = (/By([A-Z]\w*?)(?:Id)?$/.exec(field.name) ?? prefix)?.[1];
  if (!noun || nounsOf(type).includes(phraseOf(noun))) return undefined;
  const key = `${noun}Id`;
  return linkNamedBy(db, type, key) || isOwnerKey(db, type, key) ? key : undefined;
}

/** @param byName Whether `user(username:)` may mean the user whose `login` that is. */
function filterFor(
  db: Db,
  link: Link,
  type: GraphQLObjectType,
  args: Dictionary,
  byName = false,
): Filter {
  const owner = 'id' in args && ownerKeyOf(db, link, type);
  if (owner) return new Filter(db, type, { ...args, id: undefined, [owner]: args.id }, !link.many);
  const filter = new Filter(db, type, args, !link.many);
  // A lookup means one row, whatever its argument is called.
  const [key = ''] = filter.unknown;
  if (link.many || !filter.isEmpty || typeof (args[key] ?? null) === 'object') return filter;
  if (/^(u?u?id|gid|pk|nodeId)$/i.test(key)) return filterByName(db, type, args[key], []);
  const isName = byName && /(key|name|login|slug|handle|email|ref|identifier)$/i.test(key);
  return isName ? filterByName(db, type, args[key]) : filter;
}

function nodeFor(db: Db, link: Link, types: GraphQLObjectType[], id: unknown) {
  const item = findById(db, types, id);
  if (item) return toLayer(item);
  return isGeneratedId(db, link.target, id) ? undefined : null;
}

function missing(db: Db, { field, target }: Link, [type]: GraphQLObjectType[], args: Dictionary) {
  const message = `There is no ${target.name}${Object.keys(args).length > 0 ? ` for ${show(args)}` : ''}.`;
  const hasErrors = possibleTypes(db.schema, target).some((it) => errorRank(it) > 0);
  return type && hasErrors && isPayload(target)
    ? resultOf(db, field.shape, { name: field.name, type, items: [], missing: message })
    : absence(field.shape, message);
}

/** `user(id:)` may return `{ user, error }`. */
function wrappedLookup(db: Db, link: Link, visit: FieldVisit): unknown {
  const { field, args } = visit;
  const payloads = isPayload(link.target) ? possibleTypes(db.schema, link.target) : [];
  const holders = payloads.flatMap(holdersOf).filter((it) => it.field.shape.kind === 'object');
  const [type, other] = holders.flatMap((it) => typesWithRows(db, it.type));
  const filter = type && !other ? filterFor(db, link, type, args) : undefined;
  if (!type || !filter || filter.isEmpty) return undefined;
  warnOfIgnored(db, visit, filter);
  const items = filter.items().slice(0, 1);
  const problem = items.length > 0 ? undefined : `There is no ${type.name} for ${show(args)}.`;
  return resultOf(db, field.shape, { name: field.name, type, items, missing: problem });
}
