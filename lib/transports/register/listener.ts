// The test's end of the connections from an app's server.
import { randomUUID, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Duplex } from 'node:stream';
import type { Endpoint } from '../../protocol/endpoint';
import type { Lifetime } from '../../timing/lifetime';
import { resolveUrl } from '../../values/url';
import type { Address } from '../address';
import { readHead, serverFor } from '../node-http/serve';
import { writeMarker } from './marker';
import { ORIGIN_HEADER, sendNetworkError, TOKEN_HEADER, TUNNEL_PROTOCOL } from './tunnel';

/** Listens until `untilRemoved` ends. Resolves to a function that gives the marker for a request. */
export async function listenForApp(
  endpoint: Endpoint,
  addresses: readonly Address[],
  untilRemoved: Lifetime,
): Promise<() => string> {
  // A token lasts until `cleanup`, so that a test's late call is not answered by the next test.
  let current: { token: string; test: Lifetime } | undefined;
  const isCurrent = (given: unknown) =>
    current?.test.ended === false && isSame(current.token, String(given));

  const origins = new WeakMap<object, string>();
  const calls = serverFor(() => endpoint, {
    read: (incoming, client) => readHead(incoming, String(origins.get(incoming.socket)), client),
    beforeFailing: sendNetworkError,
  });

  const door = createServer((_, response) =>
    response.writeHead(403, { connection: 'close' }).end(),
  );
  door.on('connection', (socket) =>
    socket.once(
      'close',
      untilRemoved.onEnd(() => socket.destroy()),
    ),
  );
  door.on('upgrade', ({ headers }: IncomingMessage, socket: Duplex) => {
    socket.on('error', () => undefined);
    const url = resolveUrl(String(headers[ORIGIN_HEADER]), 'about:blank');
    if (!current || !url?.protocol.startsWith('http') || !isCurrent(headers[TOKEN_HEADER])) {
      socket.end('HTTP/1.1 403 Forbidden\r\nconnection: close\r\n\r\n');
      return;
    }
    socket.once(
      'close',
      current.test.onEnd(() => socket.destroy()),
    );
    socket.write(
      `HTTP/1.1 101 Switching Protocols\r\nconnection: upgrade\r\nupgrade: ${TUNNEL_PROTOCOL}\r\n\r\n`,
    );
    origins.set(socket, url.origin);
    calls.emit('connection', socket);
  });
  await once(door.listen(0, '127.0.0.1').unref(), 'listening');
  const { port } = door.address() as AddressInfo;
  untilRemoved.onEnd(() => door.close());

  return () => {
    if (!current || current.test.ended)
      current = { token: randomUUID(), test: endpoint.untilCleanup() };
    return writeMarker({ port, token: current.token, addresses });
  };
}

function isSame(token: string, given: string): boolean {
  const [one, other] = [Buffer.from(token), Buffer.from(given)];
  return one.length === other.length && timingSafeEqual(one, other);
}
