// What we use of the user's Apollo Client, 3.6 to 4. Its own types are not imported, as it is optional.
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

export interface LinkOperation {
  query: DocumentNode;
  variables?: Dictionary;
  operationName?: string;
  extensions?: Dictionary;
  getContext?(): { headers?: Dictionary };
}

export interface ApolloMockLink {
  /** From 3.7. */
  showWarnings?: boolean;
  /** Private: a queue of copies for each document. */
  mockedResponsesByKey?: Record<string, MockedResponse[]>;
  /** Private: makes the copy. */
  normalizeMockedResponse(response: MockedResponse): MockedResponse;
  addMockedResponse(response: MockedResponse): void;
  request(operation: LinkOperation, ...rest: unknown[]): Observable;
}

/** Apollo 3 takes `addTypename` before the options. */
export type MockLinkClass = new (
  mocks?: readonly MockedResponse[],
  ...rest: unknown[]
) => ApolloMockLink;

export interface Component {
  props: Dictionary;
}

export type ComponentClass = new (props: Dictionary) => Component;

export interface Installed {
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
}

export const isApollo4 = ({ testing }: Installed): boolean => 'realisticDelay' in testing;
