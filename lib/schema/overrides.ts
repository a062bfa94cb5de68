import type { GraphQLResolveInfo } from 'graphql';
import type { Untyped } from '../values/kinds';

/** Rows by the name of their type. */
export type LiveRows<Name extends PropertyKey = string> = Record<Name, Record<string, Untyped>[]>;

export interface ResolverContext {
  /** The request's headers, under lower-case keys. */
  headers: Record<string, string | undefined>;
  /** A number for this position in the reply, to seed your own generator with. */
  seed: number;
  /** The live rows, if the fake has any. */
  db: LiveRows;
  [key: string]: unknown;
}

/** Declared as a method, so that a resolver may give its parameters narrower types. */
export type Resolver<Result = Override> = {
  resolve(
    parent: Record<string, unknown>,
    args: Record<string, unknown>,
    context: ResolverContext,
    info: GraphQLResolveInfo,
  ): Result | PromiseLike<Result>;
}['resolve'];

/** Part of a reply whose type is not known. */
export type Override =
  | string
  | number
  | boolean
  | bigint
  | null
  | undefined
  | Resolver<unknown>
  | readonly Override[]
  | Overrides
  | object;

export interface Overrides {
  [key: string]: Override;
}
