// A real WebSocket handshake, and real frames, over a pair of streams instead of a port.
import http from 'node:http';
import type { Endpoint } from '../../protocol/endpoint';
import { flattenHeaders, type PlainRequest } from '../../protocol/plain-http/messages';
import { beginHandshake, chooseProtocol } from '../../protocol/socket/session';
import { acceptWebSocket } from '../server/websocket';
import { expectReconnection } from '../socket-routes';
import { type HttpCall, nodesClientRequest } from './http-call';
import { socketPair } from './memory-socket';

export function connectInMemory(
  { options, callback }: HttpCall,
  handshake: PlainRequest,
  endpoint: Endpoint,
): http.ClientRequest {
  const [near, far] = socketPair();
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
