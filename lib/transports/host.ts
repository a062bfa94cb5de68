import type { StubWatch } from '../explain/misdirected';
import { usageError } from '../messages/options';
import type { Endpoint } from '../protocol/endpoint';
import type { Forward } from '../protocol/plain-http/messages';
import type { Enter } from '../timing/isolation';
import type { Lifetime } from '../timing/lifetime';
import type { Address } from './address';
import type { Route } from './route';
import type { Listening, ListenOptions } from './server/options';

/** What the place where the tests run has to offer. */
export interface Host {
  /** Starts intercepting for these routes, or moves them ahead of the others. */
  intercept(routes: readonly Route[]): void;
  release(routes: readonly Route[]): void;
  listen(endpoint: () => Endpoint, options: ListenOptions): Promise<Listening>;
  /** Takes the calls of an app's server. Resolves to a function that gives a request's marker. */
  listenForApp(
    endpoint: Endpoint,
    urls: readonly Address[],
    until: Lifetime,
  ): Promise<() => string>;
  forward: Forward;
  /** From a path or a `file:` URL. */
  readJson: (location: string) => unknown;
  watchStubs?: (isOurs: (url: URL) => boolean) => StubWatch;
  isolator(): Enter;
}

export function needsNode(method: string, instead: string): never {
  throw usageError(method, `this needs Node. ${instead}`);
}

/** Where there is neither Node nor a page. */
export const bareHost: Host = {
  intercept: () => needsNode('setup', 'Give the client queryMock.fetch.'),
  release: () => undefined,
  listen: () => needsNode('listen', 'In a page, setup(url) intercepts without a server.'),
  listenForApp: () => needsNode('route', 'Import QueryMock from "querymock".'),
  forward: () => needsNode('passthrough', 'In a page, import querymock/browser.'),
  readJson: (location) =>
    needsNode(location, 'In a browser, import the file and give its content.'),
  isolator: () =>
    needsNode(
      'isolate',
      'Run the tests one after another, or give each a QueryMock of its own and the client its fetch.',
    ),
};
