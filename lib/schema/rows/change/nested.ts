// Applies an input to a relation: ids, objects, or Prisma's and Hasura's nested operations.
import { GraphQLError, type GraphQLObjectType } from 'graphql';
import { show } from '../../../messages/show';
import { type Dictionary, isObject } from '../../../values/kinds';
import { planOf } from '../../shapes/shapes';
import { idText } from '../../store/row';
import {
  danglingId,
  findById,
  idOf,
  isRow,
  type Item,
  keyOf,
  tableOf,
  type WritingDb,
} from '../model/model';
import type { Relation } from '../model/relations';
import { notFound } from '../reply/result';
import { isEmpty } from '../select/arguments';
import { Filter, filterByName } from '../select/filter';

interface NestedWrite {
  db: WritingDb;
  relation: Relation;
  /** The type of new objects. */
  type: GraphQLObjectType;
  /** The types that the relation can hold and that have rows. */
  types: GraphQLObjectType[];
  /** The input's key, if it is one such as `tagIds`, which holds ids and never names. */
  idKey?: string;
}

interface Writer {
  create(input: Dictionary): Item;
  update(item: Item, input: Dictionary): Item;
}

const operations =
  /^(connect|connectOrCreate|disconnect|set|upsert|(create|update|delete)(Many)?|data|on_conflict)$/;

const each = (value: unknown) => [value].flat().filter((it) => it !== null && it !== undefined);
const objectIn = (value: unknown) => (isObject(value) ? value : {});

export function applyNested(
  write: NestedWrite,
  given: unknown,
  before: Item[],
  writer: Writer,
): Item[] {
  const { db, relation, type, types, idKey } = write;
  const create = (input: unknown) => writer.create(objectIn(input));

  function matching(where: unknown, among?: Item[]): Item[] {
    const filter = new Filter(db, type, { where });
    if (filter.unknown.length > 0) {
      throw new GraphQLError(
        `The condition on "${filter.unknown.join('", "')}" in "${relation.field.name}" is not understood. Give this mutation a function in "mocks".`,
      );
    }
    return among?.filter((item) => filter.passes(item)) ?? (types.length > 0 ? filter.items() : []);
  }

  function find(it: unknown): Item {
    const id = isObject(it) ? idOf({ type, row: it }) : it;
    if (id !== undefined) {
      const item = findById(db, types, id);
      if (!item)
        db.warnings.push(...danglingId(db, relation.target, idKey ?? relation.field.name, id));
      return item ?? { type, row: { [keyOf(type) ?? 'id']: id } };
    }
    const [found] = types.length > 0 ? matching(it) : [create(it)];
    if (found) return found;
    throw notFound(`There is no ${type.name} for ${show(it)}.`);
  }

  /** `author: "Ada"` is the row of that name, and `tags: ["new"]` makes one. */
  function named(text: unknown): Item | undefined {
    if (idKey || typeof text !== 'string' || types.length !== 1) return undefined;
    const isName = relation.many && planOf(type).field('name') && !/\d/.test(text);
    return filterByName(db, type, text).items()[0] ?? (isName ? create({ name: text }) : undefined);
  }

  const isOperation = (key: string) => operations.test(key) && !planOf(type).field(key);
  if (!isObject(given) || !Object.keys(given).some(isOperation)) {
    return each(given).map((it) => {
      if (!isObject(it)) return named(it) ?? find(it);
      const id = idOf({ type, row: it });
      const isReference = id !== undefined && Object.keys(it).length === 1;
      return findById(db, types, id) ?? (isReference ? find(it) : create(it));
    });
  }

  for (const [key, value] of Object.entries(given)) {
    if (isEmpty(value) || (operations.test(key) && key !== 'on_conflict')) continue;
    db.warnings.push([
      key,
      `ignored "${key}" in "${relation.field.name}", because a nested write does not follow it.`,
    ]);
  }

  let items = given.set ? each(given.set).map(find) : before;
  const held = (where: unknown) => (where === true ? items : where ? matching(where, items) : []);
  const drop = (gone: Item[]) => {
    const keyOfItem = (item: Item) => (idOf(item) === undefined ? item.row : idText(idOf(item)));
    const keys = new Set(gone.map(keyOfItem));
    items = items.filter((item) => !keys.has(keyOfItem(item)));
  };
  const update = (chosen: Item[], input: unknown) => {
    const wanted = new Set(chosen);
    items = items.map((item) => (wanted.has(item) ? writer.update(item, objectIn(input)) : item));
  };

  for (const it of each(given.disconnect)) drop(typeof it === 'boolean' ? held(it) : [find(it)]);
  for (const it of [...each(given.delete), ...each(given.deleteMany)]) {
    const gone = held(typeof it === 'object' || typeof it === 'boolean' ? it : { id: it });
    drop(gone);
    const rows = gone.filter((item) => isRow(db, item)).map(({ row }) => row);
    for (const owner of types) tableOf(db, owner).remove(rows);
  }
  for (const it of [...each(given.update), ...each(given.updateMany)].map(objectIn)) {
    // A list's entry without `where` may name its row by id; a single object needs neither.
    const id = idOf({ type, row: it });
    const where = it.where ?? (relation.many && id !== undefined ? { id } : !relation.many);
    update(held(where), isObject(it.data) && !planOf(type).field('data') ? it.data : it);
  }
  const added = [
    ...each(given.upsert)
      .map(objectIn)
      .flatMap((it) => {
        const found = held(it.where ?? !relation.many);
        update(found, it.update);
        return found.length > 0 ? [] : create(it.create);
      }),
    ...each(given.connect).map(find),
    ...each(given.connectOrCreate)
      .map(objectIn)
      .map((it) => matching(it.where)[0] ?? create(it.create)),
    ...[given.create, given.data, objectIn(given.createMany).data].flatMap(each).map(create),
  ];
  const all = [...items, ...added];
  return relation.many ? [...new Map(all.map((item) => [item.row, item])).values()] : all.slice(-1);
}
