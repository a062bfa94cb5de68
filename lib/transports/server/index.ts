import type { AddressInfo, Socket } from 'node:net';
import { checkOptions, isCount, type Rule, rules } from '../../messages/options';
import type { Endpoint } from '../../protocol/endpoint';
import { readHead, serverFor } from '../node-http/serve';
import { graphiqlReply } from './graphiql';
import { createGuard } from './guard';
import type { Listening, ListenOptions } from './options';

const listenRules = {
  port: ['a port from 0 to 65535', (value) => isCount(value) && value <= 65_535],
  host: rules.text,
  cors: ['an origin or an array of origins', (value) => rules.texts[1]([value].flat())],
  allowedHosts: rules.texts,
} satisfies Record<keyof ListenOptions, Rule>;

/** The request's URL is this server's own. */
const noService = () =>
  Promise.reject(
    new Error(
      'Under listen() there is no real service to send it to. Use setup(url), or the command "querymock record".',
    ),
  );

/** Serves whichever endpoint is current, on every path. */
export async function startServer(
  endpoint: () => Endpoint,
  options: ListenOptions,
): Promise<Listening> {
  checkOptions('listen', options, listenRules);
  const { port = 0, host = '127.0.0.1' } = options;
  const server = serverFor(endpoint, {
    // The Host header has passed the guard.
    read: (incoming, client) => ({
      ...readHead(incoming, `http://${String(incoming.headers.host)}`, client),
      onOpenPort: true,
      forward: noService,
    }),
    refusalOf: createGuard(options),
    pageFor: graphiqlReply,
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

function explainListenError(error: NodeJS.ErrnoException, host: string, port: number): Error {
  const problem =
    error.code === 'EADDRINUSE'
      ? `Port ${port} is already in use on ${host} (EADDRINUSE). Choose another, or 0 for a free one.`
      : `Cannot listen on ${host}, port ${port}: ${error.message}. Choose another host or port.`;
  return Object.assign(new Error(problem, { cause: error }), { code: error.code });
}
