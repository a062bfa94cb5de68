// https://relay.dev/graphql/connections.htm
import { GraphQLError } from 'graphql';
import { type Dictionary, isArray, isFunction, isObject } from '../../values/kinds';
import { obtain } from '../../values/memo';
import { limitOf } from '../conventions/input';
import { cursorAt, indexOfCursor } from '../generate/cursors';
import { hashText } from '../generate/hash';
import { MockConnection, MockList } from '../markers';
import { DERIVED, type Layer, ROW } from '../run/layers';
import type { FakeObject, Page } from '../run/run';

export const DEFAULT_TOTAL = 25;

function slice(total: number, args: Dictionary, offset = 0): [start: number, end: number] {
  const negative = (args.first as number) < 0 ? 'first' : (args.last as number) < 0 && 'last';
  if (negative) throw new GraphQLError(`"${negative}" must not be negative.`);
  let end = Math.min(total, indexOfCursor(args.before) ?? total);
  let start = Math.min(end, (indexOfCursor(args.after) ?? -1) + 1 + offset);
  const first = args.first ?? (typeof args.last === 'number' ? undefined : limitOf(args));
  if (typeof first === 'number') end = Math.min(end, start + first);
  if (typeof args.last === 'number') start = Math.max(start, end - args.last);
  return [start, end];
}

type Items = readonly unknown[] | MockList<unknown>;
const isItems = (value: unknown): value is Items => isArray(value) || value instanceof MockList;

/**
 * Works out the page, and adds what follows from it to the connection's layers.
 * @param offset How many rows to pass over, if the connection is one of rows.
 */
export function paginate(
  object: FakeObject,
  args: Dictionary,
  usualTotal: number,
  fill: boolean,
  offset = 0,
): void {
  if (object.layers.length > 0) return paginateStated(object, args, usualTotal, fill, offset);
  const page = (object.page = pageOf(object.place.seed, usualTotal, args));
  if (fill) object.layers = [derivedLayer(object, page, cursorAt)];
}

export function pageOf(seed: number, total: number, args: Dictionary): Page {
  const range = slice(total, args);
  return { seed, total, start: range[0], size: range[1] - range[0] };
}

/** A field of a connection, if that follows from its page. */
export function factOf(name: string, page: Page, cursor: typeof cursorAt): unknown {
  const { total, start, size } = page;
  if (name !== 'pageInfo') return name === 'totalCount' ? total : undefined;
  return {
    hasPreviousPage: start > 0,
    hasNextPage: start + size < total,
    startCursor: size > 0 ? cursor(start) : null,
    endCursor: size > 0 ? cursor(start + size - 1) : null,
  };
}

function derivedLayer(
  { plan }: FakeObject,
  page: Page,
  cursor: typeof cursorAt,
): Layer<Dictionary> {
  const value: Dictionary = { totalCount: page.total };
  if (plan.field('pageInfo')) value.pageInfo = factOf('pageInfo', page, cursor);
  return { value, origin: DERIVED };
}

function paginateStated(
  object: FakeObject,
  args: Dictionary,
  usualTotal: number,
  fill: boolean,
  offset: number,
): void {
  const values = object.layers.map(({ value }) => value ?? {});
  const decider = values.find(
    (it) => it instanceof MockConnection || [it.edges, it.nodes].some(isItems),
  );
  const written = [decider?.edges, decider?.nodes].find(isItems);
  const stated = values
    .map((it) => (it instanceof MockConnection ? it.total : it.totalCount))
    .find((it) => typeof it === 'number');

  let { seed } = object.place;
  let total = stated ?? usualTotal;
  const isRows = object.layers.some(({ value, origin }) => value === decider && origin === ROW);
  let [start, end] = slice(total, args, isRows ? Math.max(0, offset) : 0);
  if (written) {
    // A list that the test wrote is the page itself.
    const before = indexOfCursor(args.before);
    start =
      before === undefined
        ? (indexOfCursor(args.after) ?? -1) + 1
        : Math.max(0, before - written.length);
    end = start + written.length;
    total = stated ?? end;
    // The test's own cursor: the next page still needs ids of its own.
    const cursor = args.after ?? args.before;
    if (typeof cursor === 'string' && indexOfCursor(cursor) === undefined)
      seed = hashText(seed, cursor);
  }

  const page = (object.page = { seed, total, start, size: end - start });
  const layers = object.layers.map((layer) => ({
    ...layer,
    value: withBothLists(layer.value, page, args),
  }));
  if (fill || values.some((it) => it instanceof MockConnection)) {
    const cursor = (index: number) => {
      const edge = isArray(decider?.edges) ? decider.edges[index - start] : undefined;
      return isObject(edge) && typeof edge.cursor === 'string' ? edge.cursor : cursorAt(index);
    };
    const derived = derivedLayer(object, page, cursor);
    // GitLab's name for it. A generated connection keeps its generated `count`.
    if (isRows && object.plan.field('count')) derived.value.count = total;
    layers.push(derived);
  }
  object.layers = layers;
}

/** `edges` and `nodes` are two views of one list, so either one stands for both. */
function withBothLists(value: Dictionary | undefined, { start, size }: Page, args: Dictionary) {
  if (value instanceof MockConnection) {
    const { node } = value as MockConnection<unknown>;
    const made = new Map<number, { node: unknown }>();
    const edge = (offset: number) =>
      obtain(made, offset, () => ({
        node: isFunction(node) ? node(start + offset, { ...args }) : node,
      }));
    return {
      edges: new MockList(size, edge),
      nodes: new MockList(size, (i: number) => edge(i).node),
    };
  }
  const { edges, nodes } = value ?? {};
  if (isItems(nodes) && edges === undefined) {
    return { ...value, edges: mapItems(nodes, (node) => ({ node })) };
  }
  if (isItems(edges) && nodes === undefined) {
    return { ...value, nodes: mapItems(edges, (edge) => (isObject(edge) ? edge.node : undefined)) };
  }
  return value;
}

function mapItems(items: Items, convert: (item: unknown) => unknown): Items {
  if (isArray(items)) return items.map(convert);
  const item: unknown = items.item;
  const converted = (...args: unknown[]) => convert(isFunction(item) ? item(...args) : item);
  return new MockList(items.length, converted);
}
