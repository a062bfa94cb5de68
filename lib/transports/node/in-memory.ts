// The direct lane for node:http and for sockets: Node's own client talks to Node's own server, in
// memory. Through nock, each request would be parsed, rebuilt and played back behind timers.
import http from 'node:http';
import { platform } from '../../platform';
import type { Endpoint } from '../../protocol/endpoint';
import { flattenHeaders, type PlainRequest } from '../../protocol/plain-http/messages';
import { beginHandshake, chooseProtocol } from '../../protocol/socket/session';
import { Lifetime } from '../../timing/lifetime';
import { noteUnderWay } from '../../timing/under-way';
import type { HttpCall } from '../node-http/call';
import { connectInMemory } from '../node-http/memory-connection';
import { createHttpServer, readBody, sendReply } from '../node-http/serve';
import { acceptWebSocket } from '../node-http/websocket';
import { type Lane, twoTurns } from '../route';
import { expectReconnection } from '../socket-routes';

const listeners = new WeakMap<object, http.RequestListener>();
let server: http.Server | undefined;

/** `keepAlive` is for the `connection` header that the request would have through the installed nock. */
export function answer(call: HttpCall, lane: Lane, keepAlive: boolean): http.ClientRequest {
  const { url, method } = call;
  server ??= createHttpServer(
    (incoming, reply) => listeners.get(incoming.socket)?.(incoming, reply),
    {
      requireHostHeader: false,
      keepAliveTimeout: 0,
    },
  );
  const [outgoing, connection] = connectInMemory(call, server, keepAlive);
  // A function of its own, as another request may arrive first.
  const arrived = noteUnderWay(() => twoTurns());
  outgoing.once('close', arrived);
  const sentAll = new Promise((resolve) => outgoing.once('finish', resolve)).then(
    platform.nextTask,
  );

  async function serve(incoming: http.IncomingMessage, reply: http.ServerResponse) {
    const client = new Lifetime();
    reply.once('close', client.end);
    const body = await readBody(incoming, lane.bodyLimit, sentAll);
    arrived();
    const headers = flattenHeaders(incoming.headers);
    const answered = await lane.respond({ method, url, headers, client, ...body });
    // With no header but the mock's own. A stream is sent in chunks, so that a break shows.
    reply.sendDate = false;
    reply.removeHeader('connection');
    reply.useChunkedEncodingByDefault = typeof answered.body === 'function';
    sendReply(answered, reply);
  }
  listeners.set(connection, (incoming, reply) => {
    serve(incoming, reply).catch((error: unknown) => outgoing.destroy(error as Error));
  });
  return outgoing;
}

export function acceptSocket(
  call: HttpCall,
  handshake: PlainRequest,
  endpoint: Endpoint,
): http.ClientRequest {
  const untilCleanup = beginHandshake(endpoint);
  const acceptor = http.createServer((_, response) => response.writeHead(400).end());
  acceptor.on('upgrade', (incoming, socket, head) => {
    socket.on('error', () => undefined);
    handshake.headers = flattenHeaders(incoming.headers);
    const protocol = chooseProtocol(handshake, endpoint);
    const expectReturn = () => expectReconnection(handshake, endpoint);
    const upgrade = { incoming, socket, head, handshake, protocol, expectReturn, untilCleanup };
    if (protocol) acceptWebSocket(upgrade, () => endpoint);
    else socket.end('HTTP/1.1 400 Bad Request\r\nconnection: close\r\n\r\n');
  });
  return connectInMemory(call, acceptor, false)[0];
}
