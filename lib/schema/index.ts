// The engine loads with the first fake, so that a suite without a schema does not pay for it.
import { versionInfo } from '../documents/graphql';
import { usageError } from '../messages/options';
import { isObject } from '../values/kinds';
import type * as engine from './fake';
import type { LiveRows } from './overrides';
import type * as rows from './rows';
import type { DataFake, FakeOptions, FakeSchema, SchemaSource } from './types';

/** @internal npm accepts graphql 15, which is enough for querymock/apollo. */
export function checkGraphQLVersion(): void {
  if (versionInfo.major >= 16) return;
  throw usageError(
    'A fake schema',
    `it cannot use graphql ${versionInfo.major}. Install graphql 16.6 or later.`,
  );
}

function loadEngine() {
  checkGraphQLVersion();
  return require('./fake') as typeof engine;
}

/**
 * A schema that answers any valid operation with generated data, apart from what the test states.
 * @example
 * const fake = fakeSchema('type Query { books: [Book!]! } type Book { id: ID!, title: String! }');
 * fake.execute('{ books { id title } }', { data: { books: [{ title: 'Emma' }, {}] } });
 */
export function fakeSchema<Name extends string>(
  source: SchemaSource,
  options: FakeOptions & { rows: Record<Name, readonly object[]> },
): DataFake<LiveRows<Name>>;
export function fakeSchema(source: SchemaSource, options?: FakeOptions): FakeSchema;
export function fakeSchema(source: SchemaSource, options: FakeOptions = {}): FakeSchema {
  return loadEngine().createFake(source, options, (require('./rows') as typeof rows).rowSupport);
}

/** @internal Not `instanceof`: the command may load a module that uses its own copy of this package. */
export function isFake(value: unknown): value is engine.Fake {
  return isObject(value) && 'handler' in value && 'sdl' in value && 'run' in value;
}

/** @internal */
export function toFake(source: SchemaSource | FakeSchema): engine.Fake {
  return isFake(source) ? source : loadEngine().createFake(source as SchemaSource, {});
}
