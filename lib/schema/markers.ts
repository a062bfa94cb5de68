import { checkOptions, checkValue, rules } from '../messages/options';
import type { Override, Overrides } from './overrides';

/** Not a function, so that a function is always read as `(index, args) => item`. */
type Value = string | number | boolean | bigint | Overrides | (object & { call?: never });

type Item<T> = T | Error | null | undefined;
type ItemMaker<T> =
  Item<T> | ((index: number, args: Record<string, unknown>) => Item<T> | PromiseLike<Item<T>>);

function needsSchema(name: string): never {
  throw new TypeError(`${name}() needs a schema. Use new QueryMock({ schema }) or fake.handler().`);
}

export class MockList<T = Override> {
  constructor(
    readonly length: number,
    readonly item: ItemMaker<T>,
  ) {}

  toJSON(): never {
    return needsSchema('mockList');
  }
}

export class MockConnection<T = Override> {
  constructor(
    readonly total: number | undefined,
    readonly node: ItemMaker<T>,
  ) {}

  toJSON(): never {
    return needsSchema('mockConnection');
  }
}

/**
 * A list of `length` items, each generated apart from what `item` gives.
 * @example fake.execute('{ feed { title } }', { data: { feed: mockList(3, (i) => ({ title: `#${i}` })) } })
 */
export function mockList(length: number): MockList<never>;
export function mockList<const T extends Value>(length: number, item: ItemMaker<T>): MockList<T>;
export function mockList(length: number, item?: unknown): MockList<unknown> {
  checkValue('mockList', 'the length', length, rules.count);
  return new MockList(length, item);
}

/**
 * A Relay connection of `total` nodes that pages. `node` gets the index within all of them.
 * @example { posts: mockConnection({ total: 40, node: (i) => ({ title: `Post ${i}` }) }) }
 */
export function mockConnection<const T extends Value>(options: {
  total?: number;
  node: ItemMaker<T>;
}): MockConnection<T>;
export function mockConnection(options?: { total?: number }): MockConnection<never>;
export function mockConnection(
  options: { total?: number; node?: unknown } = {},
): MockConnection<unknown> {
  checkOptions('mockConnection', options, { total: rules.count, node: rules.anything });
  return new MockConnection(options.total, options.node);
}
