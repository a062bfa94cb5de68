import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
import type { DocumentNode } from 'graphql';
import type { OwnFields, Unmasked } from '../../documents/masking';
import type { RelayArtifact } from '../../documents/relay';
import type { Limits } from '../../protocol/limits';
import type { HeadersInput } from '../../protocol/plain-http/reply-headers';
import type {
  Data,
  GraphQLCall,
  OperationKind,
  ServerResponse,
  Variables,
} from '../../calls/graphql-recorder';
import type { ExpectedVariables } from '../../calls/recorder';
import type { FakeSchema, SchemaSource } from '../../schema/types';
import type { Untyped } from '../../values/kinds';

/** Text, an AST, a `TypedDocumentNode` or a `TypedDocumentString`. */
export type QueryDocument<TData, TVariables> =
  | string
  | (DocumentNode & DocumentTypeDecoration<TData, TVariables>)
  | (DocumentTypeDecoration<TData, TVariables> & { toString(): string; readonly length: number });

/** Complete data, in which an Error may stand for any value. Fragments may be masked or written out. */
export type Fixture<T> = 0 extends 1 & T
  ? T
  : T extends Date
    ? T
    : T extends object
      ? Fields<T | Unmasked<T>> | OpenFields<OwnFields<T>>
      : T;

type Fields<T> = { [K in keyof T]: Fixture<T[K]> | Error };

type OpenFields<T> = T extends unknown ? Fields<T> & Data : never;

export interface HandlerRequest {
  method: string;
  /** The whole URL. */
  url: string;
  /** The path, without the query string. */
  path: string;
  headers: Record<string, string>;
}

export interface HandlerOperation<TVariables = Variables> {
  query: string;
  /** A string, or `undefined` for an anonymous operation. */
  operationName: Untyped;
  variables: TVariables;
}

export type HandlerReply = readonly [status: number, body?: unknown, headers?: HeadersInput];

export type CustomHandler<TVariables = Variables> = (
  request: HandlerRequest,
  operation: HandlerOperation<TVariables>,
) => HandlerReply | PromiseLike<HandlerReply>;

export type ChangeServerResponseFn = (
  config: MockGraphQLConfig,
  response: ServerResponse,
) => object | PromiseLike<object>;

/** What becomes of a likely mistake in a mock: a printed warning, a problem for `verify`, or nothing. */
export type CheckFixtures = 'warn' | 'fail' | 'off';

/** Which operations a mock answers. */
export interface MatchConfig<TData = Data, TVariables = Variables> {
  /** The operation's name. */
  name?: string | RegExp;
  /** Instead of `name`: the document, or Relay's artifact. An anonymous one matches on its content. */
  query?: QueryDocument<TData, TVariables> | RelayArtifact;
  /** Instead of `name`: a root field that the operation selects. */
  field?: string;
  /** Beside `field`: must equal its arguments, be they inline or variables. An enum is its name. */
  args?: ExpectedVariables<Variables>;
  operation?: OperationKind;
  /** Must equal the request's. Left out, any variables match. */
  variables?: ExpectedVariables<NoInfer<TVariables>>;
  /** `false` matches any variables; `true` without `variables` matches none. */
  matchOnVariables?: boolean;
  /** Names or dotted paths, with `*` for any key: `input.items.*.nonce`. They apply to `args` too. */
  ignoreThesePropertiesInVariables?: readonly string[];
  /** Decides instead of the three options above. */
  matchVariables?: (variables: NoInfer<TVariables>) => boolean | PromiseLike<boolean>;
  /** `false` is `times: 1`. */
  persist?: boolean;
  times?: number;
  responseHeaders?: HeadersInput;
  /** In place of the instance's. */
  checkFixtures?: CheckFixtures;
}

export interface MockGraphQLConfig<
  TData = Data,
  TVariables = Variables,
  TFixture = Fixture<TData>,
> extends MatchConfig<TData, TVariables> {
  /** The reply's data; with a schema, only the part that the test cares about. */
  data?:
    | TFixture
    | null
    | ((
        variables: NoInfer<TVariables>,
        call: GraphQLCall<NoInfer<TData>, NoInfer<TVariables>>,
      ) => TFixture | null | PromiseLike<TFixture | null>);
  graphqlErrors?: readonly (Error | Data)[];
  extensions?: Record<string, unknown>;
  status?: number;
  /** The body for a `status` from 400 up. */
  error?: object | string;
  /** Fails the connection. */
  networkError?: boolean | Error | { code?: string; message?: string };
  /** Milliseconds before the reply. Fake timers control it. */
  delay?: number;
  /** Makes the whole reply: `[status, body, headers?]`. */
  customHandler?: CustomHandler<NoInfer<TVariables>>;
  /** Sends the operation to the real service, and replies with what that sends. */
  passthrough?: boolean;
  /** Rewrites the `{ data, errors }` body, in place of the instance's function. */
  changeServerResponse?: ChangeServerResponseFn;
}

export type PersistedTexts = Readonly<Record<string, string>>;

/** What Apollo's generate-persisted-query-manifest writes. */
export interface ApolloManifest {
  format: string;
  version: number;
  operations: readonly { id: string; body: string; name?: string; type?: string }[];
}

export type SchemaOption = SchemaSource | FakeSchema | undefined;

export interface QueryMockOptions<TSchema extends SchemaOption = SchemaOption> {
  changeServerResponse?: ChangeServerResponseFn;
  /** Validates each operation, and generates what `data` leaves out. */
  schema?: TSchema;
  /** Answers unmocked operations from the schema. */
  autoMock?: boolean;
  /** Sends unmocked operations to the real service. */
  passthrough?: boolean;
  /** `false` makes a selected field that `data` lacks an error. */
  fill?: boolean;
  /** The text of each persisted query by id or hash, or Apollo's manifest. In Node, also the path of either. */
  persistedQueries?: PersistedTexts | ApolloManifest | string | URL;
  /** For data that does not fit its operation, and other likely mistakes. By default `'warn'`. */
  checkFixtures?: CheckFixtures;
  /** With `'warn'`, a miss is a warning and fails no test. The client still gets its error. */
  onMiss?: 'fail' | 'warn';
  limits?: Partial<Limits>;
}
