import { checkOptions, checkValue, rules } from '../messages/options';
import type { Override } from './types';

type Item<T> = T | Error | null | undefined;
export type ItemMaker<T> =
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
export function mockList<T = Override>(length: number, item?: ItemMaker<NoInfer<T>>): MockList<T> {
  checkValue('mockList', 'the length', length, rules.count);
  return new MockList(length, item);
}

/**
 * A Relay connection of `total` nodes that pages. `node` gets the index within all of them.
 * @example { posts: mockConnection({ total: 40, node: (i) => ({ title: `Post ${i}` }) }) }
 */
export function mockConnection<T = Override>(
  options: { total?: number; node?: ItemMaker<NoInfer<T>> } = {},
): MockConnection<T> {
  checkOptions('mockConnection', options, { total: rules.count, node: rules.anything });
  return new MockConnection(options.total, options.node);
}
