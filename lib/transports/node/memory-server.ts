// A real WebSocket handshake, and real frames, over a pair of streams instead of a port.
import http from 'node:http';
import { Duplex } from 'node:stream';
import type { Endpoint } from '../../protocol/endpoint';
import { flattenHeaders, type PlainRequest } from '../../protocol/http';
import { beginHandshake, chooseProtocol } from '../../protocol/socket';
import { acceptWebSocket } from '../server/websocket';
import { expectReconnection } from '../socket-routes';
import { type HttpCall, nodesClientRequest } from './http-call';

class MemoryStream extends Duplex {
  peer!: MemoryStream;

  constructor() {
    super({ allowHalfOpen: false });
  }

  override _read(): void {
    // The peer pushes.
  }

  override _write(chunk: Buffer, _encoding: string, done: () => void): void {
    later(() => this.peer.push(chunk));
    done();
  }

  override _final(done: () => void): void {
    later(() => this.peer.push(null));
    done();
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    later(() => this.peer.push(null));
    done(error);
  }

  // Clients call these as on a net.Socket.
  setTimeout(): this {
    return this;
  }

  setNoDelay(): this {
    return this;
  }
}

/** So that a reply never arrives inside the call that sent the message. No fake clock stops it. */
const later = (step: () => unknown) => void Promise.resolve().then(step);

export function connectInMemory(
  { options, callback }: HttpCall,
  handshake: PlainRequest,
  endpoint: Endpoint,
): http.ClientRequest {
  const [near, far] = [new MemoryStream(), new MemoryStream()];
  [near.peer, far.peer] = [far, near];

  const untilCleanup = beginHandshake(endpoint);
  const server = http.createServer((_, response) => response.writeHead(400).end());
  server.on('upgrade', (incoming, socket, head) => {
    socket.on('error', () => undefined);
    handshake.headers = flattenHeaders(incoming.headers);
    const protocol = chooseProtocol(handshake, endpoint);
    const expectReturn = () => expectReconnection(handshake, endpoint);
    if (protocol)
      acceptWebSocket(
        { incoming, socket, head, handshake, protocol, expectReturn, untilCleanup },
        () => endpoint,
      );
    else socket.end('HTTP/1.1 400 Bad Request\r\nconnection: close\r\n\r\n');
  });
  server.emit('connection', far);

  return new (nodesClientRequest())(
    { ...options, protocol: undefined, agent: undefined, createConnection: () => near },
    callback,
  );
}
