import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import { checkOptions, isCount, type Rule, rules } from '../../messages/options';
import type { Endpoint } from '../../protocol/endpoint';
import type { PlainReply } from '../../protocol/http';
import { chooseProtocol } from '../../protocol/socket';
import { Lifetime } from '../../timing/lifetime';
import { graphiqlReply } from './graphiql';
import { createGuard } from './guard';
import type { Listening, ListenOptions } from './options';
import { readBody, readHead } from './read-request';
import { acceptWebSocket } from './websocket';

const listenRules = {
  port: ['a port from 0 to 65535', (value) => isCount(value) && value <= 65_535],
  host: rules.text,
  cors: ['an origin or an array of origins', (value) => rules.texts[1]([value].flat())],
  allowedHosts: rules.texts,
} satisfies Record<keyof ListenOptions, Rule>;

/** Serves whichever endpoint is current, on every path. */
export async function startServer(
  endpoint: () => Endpoint,
  options: ListenOptions,
): Promise<Listening> {
  checkOptions('listen', options, listenRules);
  const { port = 0, host = '127.0.0.1' } = options;
  const refusalOf = createGuard(options);

  // Room in the request line for a long query sent by GET.
  const server = createServer({ maxHeaderSize: 1024 * 1024 }, (incoming, outgoing) => {
    const refusal = refusalOf(incoming.headers);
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
  server.on('upgrade', (incoming, socket, head) => {
    socket.on('error', () => undefined);
    if (refusalOf(incoming.headers)) {
      socket.end('HTTP/1.1 403 Forbidden\r\nconnection: close\r\n\r\n');
      return;
    }
    const handshake = readHead(incoming, new Lifetime());
    const protocol = chooseProtocol(handshake, endpoint());
    acceptWebSocket({ incoming, socket, head, handshake, protocol }, endpoint);
  });
  const sockets = new Set<Socket>();
  server.on('connection', (socket) =>
    sockets.add(socket.once('close', () => sockets.delete(socket))),
  );

  await new Promise<void>((resolve, reject) => {
    server.on('error', (error) => reject(explainListenError(error, host, port)));
    server.listen(port, host, resolve);
  });

  const reachable = host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host;
  const name = reachable.includes(':') ? `[${reachable}]` : reachable;
  return {
    url: `http://${name}:${(server.address() as AddressInfo).port}/graphql`,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        for (const socket of sockets) socket.destroy();
      }),
  };
}

async function serve(endpoint: Endpoint, incoming: IncomingMessage, outgoing: ServerResponse) {
  const request = readHead(incoming, new Lifetime());
  outgoing.once('close', request.client.end);
  request.body = await readBody(incoming, endpoint.limits.bodyBytes);
  send(graphiqlReply(request) ?? (await endpoint.handle(request)), outgoing);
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

function explainListenError(error: NodeJS.ErrnoException, host: string, port: number): Error {
  const problem =
    error.code === 'EADDRINUSE'
      ? `Port ${port} is already in use on ${host} (EADDRINUSE). Choose another, or 0 for a free one.`
      : `Cannot listen on ${host}, port ${port}: ${error.message}. Choose another host or port.`;
  return Object.assign(new Error(problem, { cause: error }), { code: error.code });
}
