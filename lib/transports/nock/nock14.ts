import type { ClientRequest } from 'node:http';
import { Readable } from 'node:stream';
import { flattenHeaders, headerPairs, type PlainRequest } from '../../protocol/plain-http/messages';
import { forFetch } from '../../protocol/plain-http/network-error';
import { Lifetime } from '../../timing/lifetime';
import { isArray, isFunction } from '../../values/kinds';
import { define } from '../patches';
import { type Adapter, forNock, type NockCopy } from './adapter';
import { unfakeNextTickOnce } from './fake-timers';
import {
  unsupportedNockError,
  connectBypassingScopes,
  isOwnCall,
  nockClientRequest,
  offer,
  passesOn,
} from './nock14-client-request';
import { streamTo, watchForHangUp } from './nock14-streams';

/** nock's stand-in for a ClientRequest, with its private members. */
type Request14 = ClientRequest & {
  headers: object;
  options: { proto: string; hostname: string; port: string | number };
  requestBodyBuffers: Buffer[];
};

export const adaptNock14 = (copy: NockCopy): Adapter => ({
  isAtSocket: false,
  keepsAlive: false,
  activate: (nock) => nock.activate(),
  activation: nockClientRequest,

  prepare(scope) {
    // nock parses a JSON body outside any try block, so broken JSON would crash the process.
    // It goes by this copy of the headers; ours are read with getHeaders().
    if (scope.listenerCount('request') === 0)
      scope.on('request', (request: object) => define(request, 'headers', {}));
    // It stays for the requests that are already on their way.
    return () => undefined;
  },

  reply(interceptor, respond) {
    interceptor.reply(async function (this: { req: unknown }) {
      // Concurrent requests share `this`, so it is read before any await.
      const outgoing = this.req as ClientRequest;
      try {
        const request = readRequest(copy, outgoing);
        const { status, headers, body } = await respond(request);
        const pairs = headerPairs(headers).flat();
        // nock ends a body by closing the connection, which it does not do for such a client.
        const isKeptAlive = /keep-alive/i.test(request.headers.connection ?? '');
        if (isKeptAlive && !headers['content-length']) pairs.push('transfer-encoding', 'chunked');
        if (typeof body !== 'function') return [status, new EagerBody(body), pairs];
        return [
          status,
          streamTo(copy, outgoing, body, request.client),
          [...pairs, ...watchForHangUp(request.client)],
        ];
      } catch (error) {
        unfakeNextTickOnce();
        // node:http always sends this header, and a fetch that nock took does not.
        const failure = forNock(copy, outgoing.hasHeader('connection') ? error : forFetch(error));
        outgoing.destroy(failure as Error);
        throw failure;
      }
    });
  },

  fetchHeaders: ({ url }) => ({ host: url.host }),
  fetchError: (error) => error,
  offer: (nock, request) => offer(copy, nock, request),
  isOwnCall,
  passesOn,
  connectBypassingScopes,
});

export function isRequest14(value: object): value is Request14 {
  const { destroy, options, requestBodyBuffers } = value as Partial<Request14>;
  return isFunction(destroy) && typeof options?.proto === 'string' && isArray(requestBodyBuffers);
}

export function urlOf({ options: { proto, hostname, port }, path }: Request14): URL {
  const host = hostname.includes(':') && !hostname.startsWith('[') ? `[${hostname}]` : hostname;
  return new URL(`${proto}://${host}:${port}${path}`);
}

function readRequest(copy: NockCopy, outgoing: ClientRequest): PlainRequest {
  if (!isRequest14(outgoing)) throw unsupportedNockError(copy);
  return {
    method: outgoing.method,
    url: urlOf(outgoing),
    headers: flattenHeaders(outgoing.getHeaders()),
    // What nock offers instead is text or hex, with no telling which.
    body: Buffer.concat(outgoing.requestBodyBuffers),
    client: new Lifetime(),
  };
}

/** nock pauses a body until a second timer fires. This one does not wait, saving a millisecond. */
class EagerBody extends Readable {
  constructor(body: string | Uint8Array) {
    super({ read: () => undefined });
    if (body.length > 0) this.push(body);
    this.push(null);
  }

  override pause(): this {
    return this;
  }
}
