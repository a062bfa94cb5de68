import type { GraphQLResolveInfo } from 'graphql';
import type { MaybeAsync } from '../timing/maybe-async';
import type { Dictionary } from '../values/kinds';
import type { Store } from './store/store';

export type RealResolver = (
  source: Dictionary,
  args: Dictionary,
  context: object,
  info: GraphQLResolveInfo,
) => unknown;

/** Real values behind a fake: a schema's own resolvers, or a store of rows. */
export interface RealValues {
  /** Rows have every field and yield to mocks. Resolvers leave gaps and outrank mocks. */
  readonly kind: 'rows' | 'resolvers';
  resolverOf(typeName: string, fieldName: string): RealResolver | undefined;
  /** Turns a real scalar or enum value into the one that travels. */
  serialize?(typeName: string, value: unknown): unknown;
  typeOf?(
    abstractName: string,
    value: Dictionary,
    context: object,
    info: GraphQLResolveInfo,
  ): MaybeAsync<unknown>;
  readonly store?: Store;
  /** What `--save` writes, if that is more than the store holds. */
  toFile?(): Dictionary;
}
