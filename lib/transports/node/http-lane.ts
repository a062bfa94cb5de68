// The direct lane for node:http: Node's own client talks to Node's own server, in memory.
import http from 'node:http';
import type { Socket } from 'node:net';
import { flattenHeaders, type PlainReply } from '../../protocol/plain-http/messages';
import { Lifetime } from '../../timing/lifetime';
import { noteArrival, noteEntry } from '../nock/arrivals';
import { installedNock } from '../nock/load';
import { dispatchSoon, type Route } from '../route';
import { type HttpCall, nodesClientRequest } from './http-call';
import { socketPair } from './memory-socket';

const listeners = new WeakMap<Socket, http.RequestListener>();
// Room in the request line for a long query sent by GET.
const settings = { maxHeaderSize: 1024 * 1024, requireHostHeader: false, keepAliveTimeout: 0 };
const server = http.createServer(settings, (incoming, reply) =>
  listeners.get(incoming.socket)?.(incoming, reply),
);

export function answerInMemory(call: HttpCall, routes: readonly Route[]): http.ClientRequest {
  const { url, method, options, callback } = call;
  const [near, far] = socketPair();
  const own = options.agent as { keepAlive?: boolean; options?: http.AgentOptions } | undefined;
  const agent = {
    protocol: url.protocol,
    defaultPort: url.protocol === 'https:' ? 443 : 80,
    // For the `connection` header that the request would have through the installed nock.
    keepAlive: installedNock().major > 14 && options.agent !== false && own?.keepAlive !== false,
    addRequest: (request: http.ClientRequest) => request.onSocket(near),
  };
  const timeout = options.timeout ?? own?.options?.timeout;
  const outgoing = new (nodesClientRequest())(
    { ...options, protocol: url.protocol, agent: agent as never, timeout },
    callback,
  );
  near.setTimeout(timeout ?? 0).once('free', () => near.destroy());
  if (url.protocol === 'https:') Object.assign(near, { encrypted: true, authorized: true });

  listeners.set(far, (incoming, reply) => {
    const client = new Lifetime();
    reply.once('close', client.end);
    const chunks: Buffer[] = [];
    incoming.on('data', (chunk: Buffer) => chunks.push(chunk));
    incoming.once('end', () => {
      noteArrival();
      const headers = flattenHeaders(incoming.headers);
      dispatchSoon(routes, { method, url, headers, body: Buffer.concat(chunks), client })
        .then((answer) => send(answer, reply))
        .catch((error: unknown) => outgoing.destroy(error as Error));
    });
  });
  server.emit('connection', far);
  noteEntry();
  return outgoing;
}

/** With no header but the mock's own. A stream is sent in chunks, so that a break shows. */
function send({ status, headers, body }: PlainReply, reply: http.ServerResponse): void {
  reply.sendDate = false;
  reply.removeHeader('connection');
  reply.useChunkedEncodingByDefault = typeof body === 'function';
  reply.writeHead(status, headers);
  if (typeof body !== 'function') return void reply.end(body);
  reply.flushHeaders();
  body({
    next: (text) => reply.write(text),
    end: () => reply.end(),
    // After what was sent before it, which `destroy` would discard.
    fail: () => reply.write('', () => reply.destroy()),
  });
}
