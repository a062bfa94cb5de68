import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { Endpoint } from '../../protocol/endpoint';
import type { PlainReply, PlainRequest } from '../../protocol/plain-http/messages';
import { chooseProtocol } from '../../protocol/socket/session';
import { Lifetime } from '../../timing/lifetime';
import { readBody } from './read-request';
import { acceptWebSocket } from './websocket';

export interface Serving {
  /** The request without its body. */
  read: (incoming: IncomingMessage, client: Lifetime) => PlainRequest;
  /** The reason to turn a request away, if there is one. */
  refusalOf?: (headers: IncomingMessage['headers']) => string | undefined;
  /** The reply to a request that is not for the endpoint. */
  pageFor?: (request: PlainRequest) => PlainReply | undefined;
}

/** A server, not yet listening, that answers HTTP and WebSockets from whichever endpoint is current. */
export function serverFor(endpoint: () => Endpoint, { read, refusalOf, pageFor }: Serving): Server {
  async function serve(current: Endpoint, incoming: IncomingMessage, outgoing: ServerResponse) {
    const request = read(incoming, new Lifetime());
    outgoing.once('close', request.client.end);
    request.body = await readBody(incoming, current.limits.bodyBytes);
    send(pageFor?.(request) ?? (await current.handle(request)), outgoing);
  }

  // Room in the request line for a long query sent by GET.
  const server = createServer({ maxHeaderSize: 1024 * 1024 }, (incoming, outgoing) => {
    const refusal = refusalOf?.(incoming.headers);
    if (!refusal) {
      serve(endpoint(), incoming, outgoing).catch(() => outgoing.destroy());
      return;
    }
    const body = JSON.stringify({ errors: [{ message: refusal }] });
    send(
      { status: 403, headers: { 'content-type': 'application/json; charset=utf-8' }, body },
      outgoing,
    );
  });
  return server.on('upgrade', (incoming, socket, head) => {
    socket.on('error', () => undefined);
    if (refusalOf?.(incoming.headers)) {
      socket.end('HTTP/1.1 403 Forbidden\r\nconnection: close\r\n\r\n');
      return;
    }
    const handshake = read(incoming, new Lifetime());
    const protocol = chooseProtocol(handshake, endpoint());
    acceptWebSocket({ incoming, socket, head, handshake, protocol }, endpoint);
  });
}

function send({ status, headers, body }: PlainReply, outgoing: ServerResponse): void {
  outgoing.writeHead(status, { 'x-content-type-options': 'nosniff', ...headers });
  if (typeof body !== 'function') outgoing.end(body);
  else {
    body({
      next: (text) => outgoing.write(text),
      end: () => outgoing.end(),
      // After what was sent before it, which `destroy` would discard.
      fail: () => outgoing.write('', () => outgoing.destroy()),
    });
  }
}
