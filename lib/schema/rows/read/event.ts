// A subscription's event is a new object, unless the subscription follows rows that are there.
import type { GraphQLObjectType } from 'graphql';
import { isObject } from '../../../values/kinds';
import { toWords } from '../../../values/words';
import { readInput } from '../../conventions/input';
import { isIdKeyOf, naturalKeys, uniqueNames } from '../../conventions/names';
import { holdersOf } from '../../conventions/payload';
import { isPayload } from '../../conventions/success';
import type { Place } from '../../generate/identity';
import type { FieldVisit } from '../../run/run';
import { possibleTypes } from '../../shapes/shapes';
import { type Db, itemIn, keyOf, typesWithRows } from '../model/model';
import { relationByKey } from '../model/related';
import { inverseOf, relationOf } from '../model/relations';
import { readField } from './field';

const newWords = /\b(add(ed)?|created?|insert(ed)?|new|posted|sent|received|stream)\b/;

/** What the rows say of a subscription's root field. `undefined` leaves it to be generated. */
export function readEvent(db: Db, visit: FieldVisit, place: Place): unknown {
  const { parent, field, args } = visit;
  const relation = relationOf(db, parent.type, field);
  if (!relation || isLiveQuery(db, visit)) return readField(db, visit, place);
  const own = typesWithRows(db, relation.target);
  const isWrapped = own.length === 0 && isPayload(relation.target);
  const holders = isWrapped ? possibleTypes(db.schema, relation.target).flatMap(holdersOf) : [];
  const [type] = [...own, ...holders.flatMap((it) => typesWithRows(db, it.type))];
  if (!type) return readField(db, visit, place);

  const { where, values } = readInput(type, args);
  const given = Object.entries({ ...where, ...values }).filter(([, value]) => value !== null);
  const isNew = newWords.test(toWords(field.name.replace(type.name, '_')));
  if (!isNew && (relation.many || given.some(([key]) => namesOneRow(db, type, key)))) {
    const found = readField(db, visit, place);
    if (relation.many || (isObject(found) && [found, ...Object.values(found)].some(itemIn)))
      return found;
  }
  // The `id` of `commentAdded(id:)` is that of what is watched, and its `ticketId` is the comment's.
  const asked = Object.fromEntries(given.filter(([key]) => !isNew || !/^_?id$/.test(key)));
  if (isNew) place.id = place.call = undefined;
  place.asked = isWrapped
    ? { ...asked, ...Object.fromEntries(holders.map((it) => [it.field.name, asked])) }
    : asked;
  return undefined;
}

/** In Hasura, any query can be subscribed to. */
function isLiveQuery({ schema }: Db, { field, args }: FieldVisit): boolean {
  const query = schema.getQueryType()?.getFields()[field.name];
  return (
    query !== undefined &&
    Object.keys(args).every((key) => query.args.some(({ name }) => name === key))
  );
}

/** A key names a row if it is its own, or its one-to-one owner's: `cartChanged(userId:)`. */
function namesOneRow(db: Db, type: GraphQLObjectType, key: string): boolean {
  const relation = relationByKey(db, type, key);
  if (relation)
    return possibleTypes(db.schema, relation.target).some(
      (it) => inverseOf(db, relation, it)?.relation?.many === false,
    );
  return (
    ['id', keyOf(type), ...naturalKeys].includes(key) ||
    isIdKeyOf(type, key) ||
    uniqueNames.test(key)
  );
}
