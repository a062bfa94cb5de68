import type { Endpoint } from '../protocol/endpoint';
import type { Route } from './route';
import type { Listening, ListenOptions } from './server/options';

/** The transports that the place where the tests run has to offer. */
export interface Host {
  /** Starts intercepting for a route, or moves it ahead of the others. */
  addRoute(route: Route): void;
  removeRoute(route: Route): void;
  /** Resolves once a request that has been taken has reached its route. Nothing, if there is none. */
  pendingArrival(): Promise<void> | undefined;
  listen(endpoint: () => Endpoint, options: ListenOptions): Promise<Listening>;
}

function needsNode(method: string): never {
  throw new Error(`queryMock.${method}() needs Node. Give the client queryMock.fetch instead.`);
}

/** Each entry of the package puts its own in place. */
export const host: Host = {
  addRoute: () => needsNode('setup'),
  removeRoute: () => undefined,
  pendingArrival: () => undefined,
  listen: () => needsNode('listen'),
};
