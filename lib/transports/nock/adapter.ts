import type { ClientRequest } from 'node:http';
import { Readable } from 'node:stream';
import type Nock from 'nock';
import { platform } from '../../platform';
import { errorIn } from '../../platform/node-sandbox';
import type { Feed, PlainRequest, Respond } from '../../protocol/plain-http/messages';
import { isError } from '../../values/kinds';
import type { HttpCall } from '../node-http/call';

/** The copy of nock that an adapter is made for. */
export interface NockCopy {
  version: string;
  /** The global object that it runs with. Under Jest, that may not be the test file's. */
  realm: typeof globalThis;
}

/** What differs between nock's major versions. */
export interface Adapter {
  /** Whether it takes requests at the socket, rather than at fetch and node:http. */
  isAtSocket: boolean;
  /** Whether a node:http request keeps the `connection: keep-alive` of its agent. */
  keepsAlive: boolean;
  /** Loads nock in the test file's realm, where that takes more than `require`. */
  load?(require: () => typeof Nock): typeof Nock;
  activate(nock: typeof Nock): void;
  /** Changes each time that nock is switched on, if that replaces the global fetch. */
  activation?(): object | undefined;
  /** Returns what undoes it. */
  prepare(scope: Nock.Scope): () => void;
  reply(interceptor: Nock.Interceptor, respond: Respond): void;
  /** Hands a request to the interceptors, in a way that cannot reach the network. */
  offer(nock: typeof Nock, request: PlainRequest): ClientRequest | undefined;
  /** The default headers of a fetch that comes through this nock. Throws where it would fail one. */
  fetchHeaders(request: PlainRequest): Record<string, string>;
  /** What a fetch through this nock rejects with when its reply fails. */
  fetchError(error: unknown): unknown;
  /** Whether nock made this call itself, for a request that it has taken. */
  isOwnCall?(call: HttpCall): boolean;
  /** Whether nock would only pass the request on. If so, its listeners are told as usual. */
  passesOn?(nock: typeof Nock, url: URL, method: string): boolean;
  /** Opens a socket to a mocked origin, which nock would otherwise refuse. */
  connectBypassingScopes?(call: HttpCall): ClientRequest | undefined;
}

/** nock ignores an error that is not of its own realm, and the client would hang. */
export function forNock({ realm }: NockCopy, error: unknown): unknown {
  const isForeign = realm !== globalThis && isError(error) && (error as unknown) instanceof Error;
  return isForeign ? errorIn(realm, error) : error;
}

/** nock streams a Node stream chunk by chunk, but not a web stream. */
export function emptyStream(): Readable {
  return new Readable({ read: () => undefined }).on('error', () => undefined);
}

export function pipeFeed(copy: NockCopy, feed: Feed<string | Uint8Array>, stream: Readable): void {
  feed({
    next: (text) => stream.push(text),
    end: () => stream.push(null),
    // Later, so that what was sent before it arrives.
    fail: (error) =>
      void platform.nextTurn().then(() => stream.destroy(forNock(copy, error) as Error)),
  });
}
