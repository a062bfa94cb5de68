// Reads a field's value from the rows.
import type { GraphQLObjectType } from 'graphql';
import { show } from '../../../messages/show';
import { type Dictionary, isArray, isObject, read } from '../../../values/kinds';
import { nounsOf, phraseOf } from '../../conventions/names';
import { holdersOf } from '../../conventions/payload';
import { errorRank, isPayload } from '../../conventions/success';
import { isIdOf, type Place } from '../../generate/identity';
import { MockList } from '../../markers';
import { GENERATED } from '../../run/layers';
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
import { relationByKey, related, statedLeaf } from '../model/related';
import { idsIn, inverseOf, isOwnerKey, type Relation, relationOf } from '../model/relations';
import { nullOrNotFound, resultOf } from '../reply/result';
import { warnOfIgnored } from '../reply/warn';
import { Filter, filterByName } from '../select/filter';
import { listOf, sorted } from '../select/list';

/** `undefined` leaves the field to be generated. */
export function readField(db: Db, visit: FieldVisit, place: Place): unknown {
  const { parent, field, args } = visit;
  const { row } = parent;
  if (innermost(field.shape).kind === 'leaf')
    return row && statedLeaf(db, { type: parent.type, row }, field.name);

  const relation = relationOf(db, parent.type, field);
  const stated = row && read(row, field.name);
  // Null, our own pages and errors, and a connection that is written out need no lookup.
  const isFinal = stated === null || stated instanceof MockList || stated instanceof Error;
  if (!relation || isFinal || (relation.many && isObject(stated))) return stated;

  const { many, target } = relation;
  const pool = (row && related(db, relation, row)) ?? referringByKey(db, relation, parent);
  const ids = row && pool && !many && idsIn(relation, row);
  if (ids) {
    if (pool[0]) return toLayer(pool[0]);
    const problem = `${parent.type.name}.${field.name} is ${show(ids[0] ?? null)}`;
    return nullOrNotFound(field.shape, `${problem}, and no ${target.name} has that id.`);
  }
  if (!pool && !seesAllRows(db, relation, visit, place)) return undefined;
  const types = pool ? [...new Set(pool.map(({ type }) => type))] : typesWithRows(db, target);
  if (!pool && types.length === 0) return many ? undefined : wrappedLookup(db, relation, visit);
  // `node(id:)` and `nodes(ids:)` look among the rows of several types.
  if (!pool && types[0] !== target) {
    if (many && isArray(args.ids) && field.shape.kind === 'list')
      return args.ids.map((id) => nodeFor(db, relation, types, id));
    if (!many && args.id !== undefined && args.id !== null) {
      const node = nodeFor(db, relation, types, args.id);
      return node === null ? missing(db, relation, types, args) : node;
    }
  }

  const filters = types.map((type) => filterFor(db, relation, type, args, !pool));
  for (const filter of filters) warnOfIgnored(db, visit, filter);
  const items =
    pool?.filter((item) => filters[types.indexOf(item.type)]?.passes(item)) ??
    filters.flatMap((filter) => filter.items()).filter(belongsTo(db, relation, visit));
  if (many) return listOf(db, relation, items, visit);

  // Without arguments, only a query's own `me` or `settings` is surely the first row.
  const isNamed = filters.some((filter) => !filter.isEmpty);
  if (!pool && !isNamed && parent.type !== db.schema.getQueryType()) return undefined;
  const [item] = sorted(db, items, visit);
  return item ? toLayer(item) : missing(db, relation, types, args);
}

/** The root sees all rows, and so does an object without rows of its own, such as a `viewer`. */
function seesAllRows(db: Db, { target }: Relation, visit: FieldVisit, place: Place): boolean {
  const { run, parent, info } = visit;
  const { prev } = info.path;
  if (!prev || parent.type === db.schema.getQueryType()) return true;
  if (db.store.sources.has(parent.type.name) || parent.page || place.asked !== undefined)
    return false;
  // What a new event lists is new too.
  if (run.operation.kind === 'subscription' && !prev.prev && parent.place.asked) return false;
  const results = possibleTypes(db.schema, target).filter((type) => errorRank(type) < 2);
  return (
    (parent.id !== undefined || !prev.prev) &&
    results.every(({ name }) => db.store.sources.has(name))
  );
}

/** Leaves out the rows that name another owner than this object, which has no row. */
function belongsTo(db: Db, relation: Relation, { parent }: FieldVisit): (item: Item) => boolean {
  const { id, type: owner } = parent;
  // A generated object may be any that the rows name by an id of their own.
  const isThis = (it: unknown) =>
    idText(it) === idText(id?.value) || (id?.origin === GENERATED && !isIdOf(owner, it));
  return ({ type, row }) =>
    !id || (inverseOf(db, relation, type)?.idsIn(row)?.some(isThis) ?? true);
}

/** The `id` of `postsByAuthor` and `userPosts` is not a post's: it stands for `authorId` or `userId`. */
function ownerKeyOf(db: Db, { field, many }: Relation, type: GraphQLObjectType) {
  const prefix = many ? /^(?:get)?(\w+)[A-Z][a-z]+$/.exec(field.name) : null;
  const noun = (/By([A-Z]\w*?)(?:Id)?$/.exec(field.name) ?? prefix)?.[1];
  if (!noun || nounsOf(type).includes(phraseOf(noun))) return undefined;
  const key = `${noun}Id`;
  return relationByKey(db, type, key) || isOwnerKey(db, type, key) ? key : undefined;
}

/** @param byName Whether `user(username:)` may mean the user whose `login` that is. */
function filterFor(
  db: Db,
  relation: Relation,
  type: GraphQLObjectType,
  args: Dictionary,
  byName = false,
): Filter {
  const owner = 'id' in args && ownerKeyOf(db, relation, type);
  const given = owner ? { ...args, id: undefined, [owner]: args.id } : args;
  const filter = new Filter(db, type, given, !relation.many);
  if (owner || relation.many || !filter.isEmpty) return filter;
  // A lookup means one row, whatever its argument is called.
  const [key = ''] = filter.unknown;
  if (typeof (args[key] ?? null) === 'object') return filter;
  if (/^(u?u?id|gid|pk|nodeId)$/i.test(key)) return filterByName(db, type, args[key], []);
  const isName = byName && /(key|name|login|slug|handle|email|ref|identifier)$/i.test(key);
  return isName ? filterByName(db, type, args[key]) : filter;
}

function nodeFor(db: Db, relation: Relation, types: GraphQLObjectType[], id: unknown) {
  const item = findById(db, types, id);
  if (item) return toLayer(item);
  return isGeneratedId(db, relation.target, id) ? undefined : null;
}

function missing(db: Db, relation: Relation, [type]: GraphQLObjectType[], args: Dictionary) {
  const { field, target } = relation;
  const message = `There is no ${target.name}${Object.keys(args).length > 0 ? ` for ${show(args)}` : ''}.`;
  const hasErrors = possibleTypes(db.schema, target).some((it) => errorRank(it) > 0);
  return type && hasErrors && isPayload(target)
    ? resultOf(db, field.shape, { name: field.name, type, items: [], missing: message })
    : nullOrNotFound(field.shape, message);
}

/** `user(id:)` may return `{ user, error }`. */
function wrappedLookup(db: Db, relation: Relation, visit: FieldVisit): unknown {
  const { field, args } = visit;
  const payloads = isPayload(relation.target) ? possibleTypes(db.schema, relation.target) : [];
  const holders = payloads.flatMap(holdersOf).filter((it) => it.field.shape.kind === 'object');
  const [type, other] = holders.flatMap((it) => typesWithRows(db, it.type));
  const filter = type && !other ? filterFor(db, relation, type, args) : undefined;
  if (!type || !filter || filter.isEmpty) return undefined;
  warnOfIgnored(db, visit, filter);
  const items = filter.items().slice(0, 1);
  const problem = items.length > 0 ? undefined : `There is no ${type.name} for ${show(args)}.`;
  return resultOf(db, field.shape, { name: field.name, type, items, missing: problem });
}
