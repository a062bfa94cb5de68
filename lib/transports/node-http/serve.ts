// The server's side of node:http, for `listen()`, for an app's server and for the direct lane.
import http, { type IncomingMessage, type ServerResponse } from 'node:http';
import type { Endpoint } from '../../protocol/endpoint';
import {
  flattenHeaders,
  type PlainReply,
  type PlainRequest,
} from '../../protocol/plain-http/messages';
import { statusText } from '../../protocol/plain-http/status-text';
import { chooseProtocol } from '../../protocol/socket/session';
import { Lifetime } from '../../timing/lifetime';
import { acceptWebSocket } from './websocket';

export interface Serving {
  /** The request without its body. */
  read: (incoming: IncomingMessage, client: Lifetime) => PlainRequest;
  /** The reason to turn a request away, if there is one. */
  refusalOf?: (headers: IncomingMessage['headers']) => string | undefined;
  /** The reply to a request that is not for the endpoint. */
  pageFor?: (request: PlainRequest) => PlainReply | undefined;
  /** Says more to the client than the broken connection that follows. */
  beforeFailing?: (error: unknown, outgoing: ServerResponse) => void;
}

/** A server, not yet listening, that answers HTTP and WebSockets from whichever endpoint is current. */
export function serverFor(endpoint: () => Endpoint, serving: Serving): http.Server {
  const { read, refusalOf, pageFor, beforeFailing } = serving;
  async function replyTo(incoming: IncomingMessage, outgoing: ServerResponse): Promise<PlainReply> {
    const refusal = refusalOf?.(incoming.headers);
    if (refusal) {
      const body = JSON.stringify({ errors: [{ message: refusal }] });
      return { status: 403, headers: { 'content-type': 'application/json; charset=utf-8' }, body };
    }
    const current = endpoint();
    const head = read(incoming, new Lifetime());
    outgoing.once('close', head.client.end);
    const request = { ...head, ...(await readBody(incoming, current.limits.bodyBytes)) };
    return pageFor?.(request) ?? current.handle(request);
  }

  const server = createHttpServer((incoming, outgoing) => {
    outgoing.setHeader('x-content-type-options', 'nosniff');
    replyTo(incoming, outgoing)
      .then((reply) => sendReply(reply, outgoing))
      .catch((error: unknown) => {
        beforeFailing?.(error, outgoing);
        outgoing.destroy();
      });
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

/** The requests that were followed by bytes which begin no request. */
const overlong = new WeakSet<IncomingMessage>();

export function createHttpServer(
  listener: http.RequestListener,
  options?: http.ServerOptions,
): http.Server {
  const latest = new WeakMap<object, ServerResponse>();
  // Room in the request line for a long query sent by GET.
  const server = http.createServer(
    { maxHeaderSize: 1024 * 1024, ...options },
    (incoming, reply) => {
      latest.set(incoming.socket, reply);
      listener(incoming, reply);
    },
  );
  return server.on('clientError', (error: NodeJS.ErrnoException, socket) => {
    const reply = latest.get(socket);
    if (!error.code?.startsWith('HPE_')) socket.destroy();
    else if (!reply?.req.complete || reply.headersSent) {
      const status = error.code === 'HPE_HEADER_OVERFLOW' ? 431 : 400;
      const head = `HTTP/1.1 ${status} ${statusText(status)}\r\nconnection: close\r\n\r\n`;
      socket.end(head, () => socket.destroy());
    } else {
      // Node would answer with an empty 400, and the request would get to nobody.
      overlong.add(reply.req);
      reply.shouldKeepAlive = false;
    }
  });
}

/** The request without its body. */
export function readHead(
  { method = 'GET', url = '/', headers }: IncomingMessage,
  origin: string,
  client: Lifetime,
): PlainRequest {
  return {
    method,
    url: new URL(origin + (url.startsWith('/') ? url : '/')),
    headers: flattenHeaders(headers),
    body: Buffer.alloc(0),
    remote: true,
    client,
  };
}

/**
 * Keeps just enough of an oversized body for the core to refuse it, and lets the rest drain.
 * `sentAll` resolves once all that the client will send has come, where that can be known.
 */
export function readBody(
  incoming: IncomingMessage,
  limit: number,
  sentAll?: Promise<void>,
): Promise<Pick<PlainRequest, 'body' | 'hasWrongLength'>> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    const finish = (hasWrongLength: boolean) =>
      resolve({ body: Buffer.concat(chunks.splice(0)), hasWrongLength });
    incoming.on('data', (chunk: Buffer) => {
      if (size > limit) return;
      chunks.push(chunk);
      size += chunk.length;
      if (size > limit) finish(false);
    });
    incoming.on('end', () => finish(overlong.has(incoming)));
    incoming.on('error', reject);
    void sentAll?.then(() => incoming.complete || finish(true));
  });
}

export function sendReply({ status, headers, body }: PlainReply, outgoing: ServerResponse): void {
  outgoing.writeHead(status, headers);
  if (typeof body !== 'function') return void outgoing.end(body);
  outgoing.flushHeaders();
  body({
    next: (text) => outgoing.write(text),
    end: () => outgoing.end(),
    // After what was sent before it, which `destroy` would discard.
    fail: () => outgoing.write('', () => outgoing.destroy()),
  });
}
