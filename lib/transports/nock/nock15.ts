import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { Socket } from 'node:net';
import { clearImmediate, setImmediate } from 'node:timers';
import type Nock from 'nock';
import { undoAfterFile } from '../../platform/node-sandbox';
import { readBytes } from '../../protocol/plain-http/body';
import { headerPairs, type PlainRequest, Refusal } from '../../protocol/plain-http/messages';
import { defaultLimits } from '../../protocol/limits';
import { fetchFailure } from '../../protocol/plain-http/network-error';
import { Lifetime } from '../../timing/lifetime';
import { hasNock, running } from '../msw/interceptors';
import { nativeClientRequest } from '../node-http/call';
import { define, whilePatched } from '../patches';
import { readRequest } from '../web/request';
import { type Adapter, emptyStream, forNock, type NockCopy, pipeFeed } from './adapter';
import { failIfFrozen } from './fake-timers';

const onSocket = (message: unknown) => failIfFrozen((message as { socket: Socket }).socket);

/** nock 15 fails the connection for a body that it cannot decompress. */
function failIfCorrupt(request: PlainRequest): void {
  try {
    void readBytes(request, defaultLimits.bodyBytes);
  } catch (error) {
    if (error instanceof Refusal && error.status === 400) throw error;
  }
}

/**
 * nock 15's @mswjs/interceptors hangs without the global `setImmediate` and `clearImmediate`, which
 * jest-fixed-jsdom hides. They are added only once a connection opens: if React finds `setImmediate`
 * as it loads, it schedules its work with it, which would change the timing of the user's tests.
 */
function lendImmediates(): void {
  if (typeof globalThis.setImmediate === 'function') return;
  const lend = () => {
    for (const [name, timer] of Object.entries({ setImmediate, clearImmediate }))
      if (!Reflect.get(globalThis, name)) define(globalThis, name, timer);
  };
  subscribe('net.client.socket', lend);
  undoAfterFile(() => unsubscribe('net.client.socket', lend));
}

const withoutFetch = <T>(step: () => T) => whilePatched(globalThis, 'fetch', undefined, step);

/**
 * nock 15 and msw 3 enter their patch of `fetch` in one register, and the second to do so throws.
 * nock's only marks a request for its sockets, so it is kept, and its entry is given up.
 */
function load(require: () => typeof Nock): typeof Nock {
  const wasListening = running().some(({ interceptor }) => hasNock(interceptor.emitter));
  const nock = withoutFetch(require);
  lendImmediates();
  if (wasListening || !nock.isActive()) return nock;
  nock.restore();
  let marking = globalThis.fetch;
  try {
    nock.activate();
    marking = globalThis.fetch;
    nock.restore();
  } catch {
    // msw came first, and its patch marks them.
  }
  withoutFetch(nock.activate);
  define(globalThis, 'fetch', marking);
  return nock;
}

/** The connection is to a name that cannot be looked up. nock goes by the URL in the request line. */
function offer({ url, method, headers: given, body, decompressed }: PlainRequest) {
  const dropped = [
    'content-length',
    'transfer-encoding',
    'expect',
    decompressed && 'content-encoding',
  ];
  const kept = Object.entries(given).filter(([name]) => !dropped.includes(name));
  const length = body.length > 0 && { 'content-length': body.length };
  const problem = 'querymock does not let an interceptor pass a request for a mocked URL through.';
  const outgoing = new (nativeClientRequest())({
    host: 'querymock.invalid',
    lookup: (_host, _options, done) => done(new Error(problem), []),
    agent: false,
    method,
    path: url.href,
    headers: { host: url.host, ...Object.fromEntries(kept), ...length },
  });
  return outgoing.end(Buffer.from(body));
}

export const adaptNock15 = (copy: NockCopy): Adapter => ({
  isAtSocket: true,
  keepsAlive: true,
  load,
  // Its patch of `fetch` is still in place, unless it runs outside Jest's sandbox.
  activate: (nock) => (copy.realm === globalThis ? withoutFetch(nock.activate) : nock.activate()),
  offer: (_, request) => offer(request),

  prepare() {
    subscribe('net.client.socket', onSocket);
    return () => unsubscribe('net.client.socket', onSocket);
  },

  reply(interceptor, respond) {
    const reply = async (incoming: Request) => {
      const client = new Lifetime();
      // The listener refers to the Request because its signal stops following once it is collected.
      const leave = () => incoming.signal.aborted && client.end();
      incoming.signal.addEventListener('abort', leave);
      leave();

      const request = await readRequest(incoming, {}, new URL(incoming.url), client);
      // nock has undone one of these, and left the header.
      const encoding = request.headers['content-encoding'] ?? '';
      request.decompressed = /(^|,)\s*(gzip|deflate|br)\s*(,|$)/i.test(encoding);

      const { status, headers, body } = await respond(request).catch((error: unknown) => {
        throw forNock(copy, error);
      });
      const pairs = headerPairs(headers).flat();
      if (typeof body !== 'function') return [status, Buffer.from(body), pairs];
      const stream = emptyStream().on('close', client.end);
      pipeFeed(copy, body, stream);
      // Otherwise the body ends with the connection, and undici throws uncaught after an abort.
      return [status, stream, [...pairs, 'transfer-encoding', 'chunked']];
    };
    // The package is compiled against nock 14's types.
    interceptor.reply(reply as never);
  },

  // It takes a request at the socket, after Node's fetch has written it.
  fetchHeaders(request) {
    const { url, method, body } = request;
    failIfCorrupt(request);
    return {
      accept: '*/*',
      'accept-encoding': url.protocol === 'https:' ? 'br, gzip, deflate' : 'gzip, deflate',
      'accept-language': '*',
      connection: 'keep-alive',
      ...((body.length > 0 || method === 'POST') && { 'content-length': String(body.length) }),
      host: url.host,
      'sec-fetch-mode': 'cors',
      'user-agent': 'node',
    };
  },
  fetchError: fetchFailure,
});
