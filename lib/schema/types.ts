import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
import type { DocumentNode, GraphQLFormattedError } from 'graphql';
import type { OwnFields, Unmasked } from '../documents/masking';
import type { MockConnection, MockList } from './markers';
import type { Override, LiveRows, Overrides, Resolver } from './overrides';

/** Structural, so that a schema from another copy of graphql fits. */
interface SchemaObject {
  getTypeMap(): object;
  getQueryType(): unknown;
}

/** SDL, or the path or `file:` URL of a file, a folder or a glob. */
type SchemaPart = string | DocumentNode | { readonly href: string };

export type SchemaSource =
  | SchemaPart
  | readonly SchemaPart[]
  | SchemaObject
  | { readonly __schema: object }
  | { readonly data?: object | null };

type Given<T> = T | Error | undefined | Resolver<T | Error | undefined>;

/** Any part of a reply of type `T`, with the fields of its masked fragments. */
export type DeepPartial<T> = 0 extends 1 & T
  ? Override
  : T extends readonly (infer Item)[]
    ? readonly Given<DeepPartial<Item>>[] | MockList<DeepPartial<Item>>
    : T extends Date
      ? T | string
      : T extends object
        ? string extends keyof T
          ? Overrides | object
          : SomeFields<T | Unmasked<T>> | OpenFields<OwnFields<T>>
        : T;

type SomeFields<T> = T extends unknown
  ? { [K in keyof T]?: Given<DeepPartial<T[K]>> } | Paged<T>
  : never;

type OpenFields<T> = T extends unknown
  ? ({ [K in keyof T]?: Given<DeepPartial<T[K]>> } & Overrides) | MockConnection
  : never;

type Paged<T> = T extends { nodes?: readonly (infer Node)[] | null }
  ? 'nodes' extends keyof T
    ? MockConnection<DeepPartial<Node>>
    : PagedByEdges<T>
  : PagedByEdges<T>;

type PagedByEdges<T> = keyof T & ('edges' | 'pageInfo' | 'totalCount') extends never
  ? never
  : T extends { edges?: readonly ({ node?: infer Node } | null)[] | null }
    ? MockConnection<unknown extends Node ? Override : DeepPartial<Node>>
    : MockConnection;

export interface FakeOptions {
  /** By `Type`, `Type.field` or `*.field`: a partial value, or a resolver that returns one. */
  mocks?: Overrides;
  seed?: number | string;
  /** By `Type.field`: a length, or `[min, max]`. For a connection, its total. */
  listLengths?: Record<string, number | readonly [min: number, max: number]>;
  /** By type name: partial rows, which queries read and mutations change. */
  rows?: Record<string, readonly object[]>;
  /** Makes nullable generated fields null: always, or a seeded share from 0 to 1. */
  nulls?: 'never' | 'always' | number;
  /** Runs the resolvers of a `GraphQLSchema` source, and generates only what they leave out. */
  preserveResolvers?: boolean;
  /** The most values that one operation may generate. By default 1,000,000. */
  maxValues?: number;
}

export interface ExecuteOptions<TData = Record<string, unknown>, TVariables = object> {
  data?: DeepPartial<TData>;
  variables?: TVariables;
  operationName?: string | null;
  /** Resolvers get its properties in their `context`. */
  context?: object;
}

export interface FakeResult<TData = Record<string, unknown>> {
  data?: TData | null;
  errors?: GraphQLFormattedError[];
}

export type FakeHandler = (
  request: { headers?: Record<string, string> },
  operation: { query: string; operationName?: string | null; variables?: object },
) => [200, FakeResult] | Promise<[200, FakeResult]>;

export interface FakeSchema {
  /**
   * Gives the data of an operation, or of one fragment.
   * Synchronous unless a mock is async; then `await` it. An invalid operation gives `{ errors }`.
   * @throws when an override does not fit the schema.
   */
  execute<TData = Record<string, unknown>, TVariables = object>(
    query: string | DocumentNode | (DocumentTypeDecoration<TData, TVariables> & object),
    options?: ExecuteOptions<NoInfer<TData>, NoInfer<TVariables>>,
  ): FakeResult<TData>;
  /** A `customHandler` that answers with these overrides. */
  handler(data?: Overrides | object): FakeHandler;
  /** A new fake with these options layered over this one's. */
  extend(options: FakeOptions & { rows: object }): this & DataFake<LiveRows>;
  extend(options: FakeOptions): this;
  sdl(): string;
  /** Goes back to the starting data. */
  reset(): void;
}

export interface DataFake<Db = Record<string, Record<string, unknown>[]>> extends FakeSchema {
  /** The live rows. Mutations show here, and changes made here show in later queries. */
  readonly db: Db;
}
