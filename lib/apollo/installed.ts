// What we use of the public API of Apollo Client 3.6 to 4. It is optional, so its types are not imported.
import type { DocumentNode } from 'graphql';
import type { MockedResponse } from '../mocks/apollo/types';
import type { Dictionary } from '../values/kinds';

export interface Observer {
  next(result: unknown): void;
  error(error: unknown): void;
  complete(): void;
}

/** zen-observable's in Apollo 3, and rxjs's in Apollo 4. */
export interface Observable {
  constructor: new (start: (observer: Observer) => () => void) => Observable;
  subscribe(observer: Observer): { unsubscribe(): void };
}

export interface Cache {
  write: (options: { query: DocumentNode }) => unknown;
  /** Those of an InMemoryCache. */
  policies?: {
    fragmentMatches(
      fragment: object,
      typename: unknown,
      object: object,
      variables?: object,
    ): boolean;
  };
}

export interface LinkOperation {
  query: DocumentNode;
  variables?: Dictionary;
  operationName?: string;
  extensions?: Dictionary;
  /** Only Apollo 3 has the cache there. */
  getContext?(): { headers?: Dictionary; cache?: Cache };
  /** From Apollo 4. */
  client?: { cache?: Cache };
}

export interface ApolloMockLink {
  addMockedResponse(response: MockedResponse): void;
  request(operation: LinkOperation, ...rest: unknown[]): Observable;
}

/** Apollo 3 takes `addTypename` before the options. */
export type MockLinkClass = new (
  mocks?: readonly MockedResponse[],
  ...rest: unknown[]
) => ApolloMockLink;

/** An item of a link's array of mocks. */
export interface ArrayItem {
  response: MockedResponse;
  /** Apollo's copy of it, without what is only for the client. */
  copy: MockedResponse;
  index: number;
  wasTaken: boolean;
}

export interface Manifest {
  version: string;
  exports?: Dictionary;
}

export interface Component {
  props: Dictionary;
}

export type ComponentClass = new (props: Dictionary) => Component;

export interface Installed {
  version: string;
  /** Whether it has passed the adapter's probe. */
  isSupported: boolean;
  /** `@apollo/client/testing`. Only Apollo 3 has the provider there. */
  testing: { MockLink: MockLinkClass; MockedProvider?: ComponentClass };
  core: {
    ApolloClient: new (options: Dictionary) => { stop(): void };
    InMemoryCache: new () => object;
    /** From Apollo 4. */
    ServerError?: new (message: string, details: { response: object; bodyText: string }) => Error;
  };
  /** Nothing where React is not installed. */
  react?: {
    ApolloProvider: unknown;
    React: {
      Component: ComponentClass;
      isValidElement(value: unknown): boolean;
      createElement(type: unknown, props: Dictionary, child: unknown): unknown;
      cloneElement(element: unknown, props: Dictionary): unknown;
    };
  };
  /** Throws if the calling test has another major version of this package than the one loaded. */
  checkCaller?: (name: '@apollo/client' | 'react') => void;
}
