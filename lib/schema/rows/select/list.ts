// Sorts and pages rows, and puts them in the list, connection or wrapper that a field returns.
import {
  getArgumentValues,
  GraphQLError,
  type GraphQLObjectType,
  isRequiredArgument,
  Kind,
} from 'graphql';
import { type Dictionary, isFunction, isObject } from '../../../values/kinds';
import { valuesFor } from '../../conventions/echo';
import { limitOf, pagingNumber } from '../../conventions/input';
import { phraseOf } from '../../conventions/names';
import { successOf } from '../../conventions/success';
import { cursorAt, indexOfCursor } from '../../generate/cursors';
import { MockConnection } from '../../markers';
import type { FakeObject, Visit } from '../../run/run';
import { planOf } from '../../shapes/shapes';
import { asNumber, compare, compareDigits, idText, sortable } from '../../store/row';
import { type Db, idOf, type Item, itemIn, toLayer } from '../model/model';
import { shownLeaf, statedLeaf } from '../model/related';
import type { Relation } from '../model/relations';

type Items = Pick<Item[], 'length' | 'at'>;
type Order = readonly [phrase: string, descends: boolean, nullsFirst?: boolean];

const isDescending = (word: unknown) =>
  word === true || word === -1 || (typeof word === 'string' && /^desc/i.test(word));

/** `{ title: desc }`, `{ field: TITLE, direction: DESC }`, `TITLE_DESC`, `"-title"`, or a list of those. */
function ordersIn(given: unknown, beside: Dictionary): Order[] {
  return [given].flat().flatMap((one): Order[] => {
    if (isObject(one)) {
      const field = one.field ?? one.by ?? one.sortBy ?? one.column;
      if (typeof field === 'string' && !/^(asc|desc)$/i.test(field)) return ordersIn(field, one);
      return Object.entries(one).map(([key, way]) => {
        // Prisma's `{ sort, nulls: last }`, and Hasura's `desc_nulls_last`.
        const { sort, nulls = sort } = isObject(way) ? way : { sort: way };
        const end = /first$|last$/i.exec(String(nulls))?.[0];
        return [phraseOf(key), isDescending(sort), end ? /first/i.test(end) : undefined];
      });
    }
    const [, minus, name, way] =
      (typeof one === 'string' && /^(-?)(\w+?)(?:[_: ]?(asc|desc))?$/i.exec(one)) || [];
    const ways = Object.entries(beside).filter(([key]) =>
      /^reverse$|(order|dir(ection)?)$/i.test(key),
    );
    const descends = Boolean(minus) || [way, ...ways.map(([, it]) => it)].some(isDescending);
    return name ? [[phraseOf(name), descends]] : [];
  });
}

/** The orders that the arguments ask for. One without a `field` cannot be followed. */
export function ordersOf(type: GraphQLObjectType, args: Dictionary) {
  const keys = Object.keys(args).filter((key) => /^(order|sort)(_?(by|key|field))?$/i.test(key));
  return keys.flatMap((key) =>
    ordersIn(args[key], args).map(([phrase, descends, nullsFirst = descends]) => {
      const field = planOf(type)
        .fields()
        .find(({ name }) => phraseOf(name) === phrase);
      const leaf = field?.shape.kind === 'leaf' ? field : undefined;
      return { key, phrase, descends, nullsFirst, field: leaf };
    }),
  );
}

export function sorted(db: Db, items: Item[], { args, info }: Visit): Item[] {
  const [first] = items;
  if (!first) return items;
  const isSent = (key: string) =>
    info.fieldNodes[0]?.arguments?.some(({ name }) => name.value === key);
  const columns = ordersOf(first.type, args).flatMap(
    ({ key, phrase, descends, nullsFirst, field }) => {
      if (field?.shape.kind !== 'leaf') return [];
      const isStated = (item: Item) => statedLeaf(db, item, field.name) !== undefined;
      // The schema's default order must not shuffle the rows by values that nobody chose.
      if (!isSent(key) && !items.some(isStated)) return [];
      const isAge = phrase.startsWith('created');
      const shown = items.map((it) => (isAge && !isStated(it) ? null : shownLeaf(db, it, field)));
      // A Decimal, a BigInt or an id may be digits in a string.
      const values = sortable(field.shape.type.name === 'String' ? shown : shown.map(asNumber));
      return (one: number, other: number) => {
        const [a, b] = [values[one] ?? null, values[other] ?? null];
        if ((a === null) !== (b === null)) return (a === null) === nullsFirst ? -1 : 1;
        const order =
          compare(a, b) || compareDigits(shown[one], shown[other]) || (isAge ? one - other : 0);
        return descends ? -order : order;
      };
    },
  );
  if (columns.length === 0) return items;
  const positions = items.map((_, index) => index);
  positions.sort((one, other) => columns.reduce((order, by) => order || by(one, other), 0));
  return positions.map((index) => items[index] as Item);
}

const sizeOf = (args: Dictionary) => limitOf(args) ?? pagingNumber(args, /^size$/);

function defaultPage({ info }: Visit): unknown {
  const definition = info.parentType.getFields()[info.fieldName];
  const args = definition?.args.filter((it) => it.name === 'page' && !isRequiredArgument(it));
  const bare = { kind: Kind.FIELD, name: { kind: Kind.NAME, value: info.fieldName } } as const;
  return definition && args && getArgumentValues({ ...definition, args }, bare).page;
}

/**
 * The position before the page. A cursor is one of ours or a row's id. Prisma's `{ id }` is
 * inclusive, and has no page if it names no row.
 */
function positionOf(items: Items, cursor: unknown): number {
  if (cursor === undefined || cursor === null) return -1;
  const find = (key: string, value: unknown) =>
    Array.from({ length: items.length }, (_, at) => items.at(at)).findIndex(
      (it) => it && idText(it.row[key] ?? idOf(it)) === idText(value),
    );
  if (!isObject(cursor)) return indexOfCursor(cursor) ?? find('', cursor);
  const [named] = Object.entries(cursor);
  const found = named ? find(...named) : 0;
  return found < 0 ? Infinity : found - 1;
}

function pageOf(items: Items, visit: Visit): [start: number, end: number] {
  const { args } = visit;
  const total = items.length;
  const size = sizeOf(args);
  const page = pagingNumber(args, /^page(_?number)?$/i);
  const countsFromZero = page !== undefined && defaultPage(visit) === 0;
  const before =
    page === undefined ? 0 : Math.max(0, page - Number(!countsFromZero)) * (size ?? 25);
  const offset = pagingNumber(args, /^(offset|skip|start)$/) ?? 0;
  if (offset < 0) throw new GraphQLError('The offset must not be negative.');
  const paging = { ...[args.paging, args.pagination].find(isObject), ...args };
  const after = positionOf(items, paging.after ?? paging.cursor ?? paging.nextToken);
  if (after === Infinity) return [total, total];
  const start = Math.min(total, after + 1 + offset + before);
  const length = size ?? (page === undefined ? total : 25);
  if (typeof args.last === 'number' || Number(args.take) < 0) {
    const end = (isObject(args.cursor) ? after + 2 : total) - offset;
    return [Math.max(0, end - length), Math.max(0, end)];
  }
  return [start, Math.min(total, start + length)];
}

/** A connection follows its own `after` and `before`; any other way to a page is an offset to it. */
export function offsetOf({ row: rows }: FakeObject, visit: Visit): number | undefined {
  if (!(rows instanceof MockConnection)) return undefined;
  const { total = 0, node } = rows as { total?: number; node: unknown };
  const at = (index: number) => itemIn(isFunction(node) && node(index));
  const [start] = pageOf({ length: total, at }, visit);
  const { after, before, last } = visit.args;
  return (after ?? before ?? last) ? pagingNumber(visit.args, /^(offset|skip)$/) : start;
}

const holdsFacts = /^(meta|pag|aggregate|info)/;

/** Marks an object that `factsFor` has made, which could pass for one that is nested in a row. */
export const FACTS = Symbol('facts');

/** What a wrapper says of its list, in its own fields or in `meta`, `pageInfo` or `aggregate`. */
function factsFor(
  type: GraphQLObjectType,
  total: number,
  [start, end]: [number, number],
  visit: Visit,
  depth = 0,
): Dictionary {
  const size = sizeOf(visit.args);
  const facts: [RegExp, unknown][] = [
    [/^(total|count|total_?(count|items|results|records|docs|elements))$/i, total],
    [/^has_?(more|next)/i, end < total],
    [/^has_?prev/i, start > 0],
    [/^(next_?(token|cursor)|(end_?)?cursor)$/i, end < total ? cursorAt(end - 1) : null],
    [/^(total_?pages|page_?count|pages)$/i, size ? Math.ceil(total / size) : 1],
    [/^(current_?)?page$/i, pagingNumber(visit.args, /^page$/) ?? 1],
    [/^(offset|skip)$/, start],
    [/^(limit|per_?page|page_?size)$/i, size],
  ];
  const values: Dictionary = { [FACTS]: true };
  for (const { name, shape } of planOf(type).fields()) {
    const fact = facts.find(([pattern]) => pattern.test(name))?.[1];
    if (shape.kind === 'object' && shape.isConcrete && depth < 2 && holdsFacts.test(name))
      values[name] = factsFor(
        shape.type as GraphQLObjectType,
        // Hasura's `{ aggregate, nodes }` sums up the page.
        name === 'aggregate' && planOf(type).field('nodes') ? end - start : total,
        [start, end],
        visit,
        depth + 1,
      );
    else Object.assign(values, valuesFor(type, { [name]: fact }));
  }
  return values;
}

/** The value of a to-many field whose rows, after filtering, are these. */
export function listOf(db: Db, relation: Relation, matching: Item[], visit: Visit): unknown {
  const items = sorted(db, matching, visit);
  const { shape } = relation.field;
  if (shape.kind === 'object' && shape.isConnection)
    return new MockConnection(items.length, (index: number) => toLayer(items[index] as Item));
  const range = pageOf(items, visit);
  const page = items.slice(...range).map(toLayer);
  if (!relation.listField || shape.kind !== 'object') return page;
  const type = shape.type as GraphQLObjectType;
  return {
    ...successOf(type),
    ...factsFor(type, items.length, range, visit),
    [relation.listField.name]: page,
  };
}
