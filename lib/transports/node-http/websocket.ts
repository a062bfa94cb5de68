import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import type * as ws from 'ws';
import { requireOutside } from '../../platform/node-sandbox';
import type { Endpoint } from '../../protocol/endpoint';
import { type Connection, serveSocket } from '../../protocol/socket/session';

export interface Upgrade extends Pick<
  Connection,
  'handshake' | 'protocol' | 'expectReturn' | 'untilCleanup'
> {
  incoming: IncomingMessage;
  socket: Duplex;
  head: Buffer;
}

const SERVICE_RESTART = 1012;

/** Completes an HTTP server's `upgrade` event, and serves the socket. */
export function acceptWebSocket(upgrade: Upgrade, endpoint: () => Endpoint): void {
  const { incoming, socket, head, ...connection } = upgrade;
  // Under Jest's jsdom, `ws` would resolve to its stub for browsers.
  const { WebSocketServer } = requireOutside('ws') as typeof ws;
  const server = new WebSocketServer({
    noServer: true,
    handleProtocols: () => connection.protocol ?? false,
    maxPayload: Math.min(endpoint().limits.bodyBytes, 2 ** 31 - 1),
  });
  server.handleUpgrade(incoming, socket, head, (opened) => {
    opened.on('error', () => undefined).once('close', connection.handshake.client.end);
    const drop = () => {
      // undici's WebSocket, which is Node's, reports a break as an error that graphql-ws gives up on.
      if (/^(node|undici)$/.test(incoming.headers['user-agent'] ?? ''))
        opened.close(SERVICE_RESTART);
      // After what was sent before it, which `terminate` would discard.
      else socket.end(() => socket.destroy());
    };
    const receive = serveSocket(
      {
        ...connection,
        send: (text) => opened.send(text),
        close: (code, reason) => opened.close(code, reason),
        drop,
      },
      endpoint,
    );
    opened.on('message', (data: Buffer) => receive(data.toString()));
  });
}
