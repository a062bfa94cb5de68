import { shorten, show } from '../messages/show';
import { copy } from '../values/copy';
import type { Untyped } from '../values/kinds';
import type { CallRecord } from './call-log';
import { ignoringCase } from './headers';
import { Recorder, variablesOf } from './recorder';

export type Variables = Record<string, Untyped>;
export type Data = Record<string, Untyped>;
export type OperationKind = 'query' | 'mutation' | 'subscription';

/** One operation as the client sent it. */
export interface GraphQLBody<TVariables = Variables> {
  query?: string;
  variables?: TVariables;
  operationName?: string | null;
  extensions?: Record<string, unknown>;
  [key: string]: unknown;
}

export interface ServerResponse<TData = Data> {
  data: TData;
  errors?: Data[];
  extensions?: Record<string, unknown>;
}

export interface GraphQLCall<TData = Data, TVariables = Variables> {
  /** The operation name; empty for an anonymous operation. */
  id: string;
  operationName: string | undefined;
  operation: OperationKind;
  /** The document's text, also for an id in `persistedQueries`. Empty for any other id. */
  query: string;
  variables: TVariables;
  /** Keys are lower case, and lookup ignores case. */
  headers: Record<string, string>;
  method: string;
  /** The path, without the query string. */
  url: string;
  body: GraphQLBody<TVariables>;
  /** `undefined` until there is a reply, and when the connection failed. */
  status: number | undefined;
  /** Set whenever `status` is. */
  response: ServerResponse<TData>;
}

export interface GraphQLRecord extends CallRecord {
  operationName: string | undefined;
  operation: OperationKind;
  query: string;
}

/** @internal */
export function toGraphQLCall(record: GraphQLRecord): GraphQLCall {
  return {
    id: record.operationName ?? '',
    operationName: record.operationName,
    operation: record.operation,
    query: record.query,
    variables: copy(variablesOf(record)),
    headers: ignoringCase(record.headers),
    method: record.method,
    url: record.url.pathname,
    body: copy(record.body) as GraphQLBody,
    status: record.status,
    response: record.response?.() as ServerResponse,
  };
}

/** @internal `query "User"`, or `anonymous query`. */
export function operationLabel({ operation, operationName }: GraphQLRecord): string {
  return operationName ? `${operation} "${shorten(operationName, 100)}"` : `anonymous ${operation}`;
}

export abstract class GraphQLRecorder<TData = Data, TVariables = Variables> extends Recorder<
  GraphQLCall<TData, TVariables>,
  GraphQLBody<TVariables>,
  ServerResponse<TData>,
  TVariables
> {
  variables(): TVariables {
    return copy(variablesOf(this.record(0))) as TVariables;
  }

  allVariables(): TVariables[] {
    return this.log.records.map((record) => copy(variablesOf(record)) as TVariables);
  }

  /** @internal */
  protected toCall(record: GraphQLRecord): GraphQLCall<TData, TVariables> {
    return toGraphQLCall(record) as GraphQLCall<TData, TVariables>;
  }

  /** @internal */
  protected summarize(record: GraphQLRecord): string {
    return `${operationLabel(record)} with ${show(variablesOf(record))}`;
  }
}
