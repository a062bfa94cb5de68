import type { ClientRequest } from 'node:http';
import { Readable } from 'node:stream';
import { flattenHeaders, headerPairs, type PlainRequest } from '../../protocol/plain-http/messages';
import { forFetch } from '../../protocol/plain-http/network-error';
import { Lifetime } from '../../timing/lifetime';
import type { Adapter } from './adapter';
import { unfakeNextTickOnce } from './fake-timers';
import { forNock } from './load';
import { streamTo, watchForHangUp } from './nock14-streams';

/** nock's stand-in for a ClientRequest. */
export type Request14 = ClientRequest & {
  headers: object;
  options: { proto: string; hostname: string; port: string | number };
  requestBodyBuffers: Buffer[];
};

export const nock14: Adapter = {
  prepare(scope) {
    // nock parses a JSON body outside any try block, so broken JSON would crash the process.
    // It goes by this copy of the headers; ours are read with getHeaders().
    if (scope.listenerCount('request') === 0) {
      // Not by assignment: in Bun, `headers` has a setter that replaces the real ones.
      scope.on('request', (request: Request14) =>
        Object.defineProperty(request, 'headers', {
          value: {},
          writable: true,
          configurable: true,
        }),
      );
    }
    // It stays for the requests that are already on their way.
    return () => undefined;
  },

  reply(interceptor, respond) {
    interceptor.reply(async function (this: { req: unknown }) {
      // Concurrent requests share `this`, so it is read before any await.
      const outgoing = this.req as Request14;
      const request = readRequest(outgoing);
      try {
        const { status, headers, body } = await respond(request);
        const pairs = headerPairs(headers).flat();
        // nock ends a body by closing the connection, which it does not do for such a client.
        const isKeptAlive = /keep-alive/i.test(request.headers.connection ?? '');
        if (isKeptAlive && !headers['content-length']) pairs.push('transfer-encoding', 'chunked');
        if (typeof body !== 'function') return [status, new EagerBody(body), pairs];
        return [
          status,
          streamTo(outgoing, body, request.client),
          [...pairs, ...watchForHangUp(request.client)],
        ];
      } catch (error) {
        unfakeNextTickOnce();
        // node:http always sends this header, and a fetch that nock took does not.
        const failure = forNock('connection' in request.headers ? error : forFetch(error));
        outgoing.destroy(failure as Error);
        throw failure;
      }
    });
  },

  asArrived: (request) => ({ ...request, headers: { host: request.url.host, ...request.headers } }),
  fetchError: (error) => error,
};

export function urlOf({ options: { proto, hostname, port }, path }: Request14): URL {
  const host = hostname.includes(':') && !hostname.startsWith('[') ? `[${hostname}]` : hostname;
  return new URL(`${proto}://${host}:${port}${path}`);
}

function readRequest(outgoing: Request14): PlainRequest {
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
