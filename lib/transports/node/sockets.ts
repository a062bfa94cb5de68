// The `ws` package, and with it the WebSocket of jsdom and of happy-dom, connects by `http.request`.
// Taking the handshake there replaces no class, and reaches a client whenever it was built.
import type http from 'node:http';
import { handshakeFor } from '../../protocol/socket/session';
import { isObject } from '../../values/kinds';
import { installedNock } from '../nock/load';
import { isMockedOrigin } from '../nock/router';
import { socketEndpointFor } from '../socket-routes';
import { type HttpCall, nocksClientRequest } from './http-call';
import type * as memory from './memory-server';

export function answerHandshake(call: HttpCall): http.ClientRequest | undefined {
  const { url, options } = call;
  if (!isObject(options.headers) || options.socketPath) return undefined;
  const headers = Object.entries(options.headers);
  const header = (name: string) => headers.find(([key]) => key.toLowerCase() === name)?.[1];
  if (String(header('upgrade')).toLowerCase() !== 'websocket') return undefined;

  const handshake = handshakeFor(url, [header('sec-websocket-protocol') ?? []].flat().map(String));
  const endpoint = socketEndpointFor(handshake);
  return endpoint
    ? (require('./memory-server') as typeof memory).connectInMemory(call, handshake, endpoint)
    : pastOurScope(call);
}

/**
 * nock would refuse a socket to another path of a mocked origin. nock 14 knows an origin by `proto`,
 * so with another it finds no scope, and connects unless `disableNetConnect()` forbids that.
 */
function pastOurScope({ url, options, callback }: HttpCall): http.ClientRequest | undefined {
  if (!options.createConnection || !isMockedOrigin(url) || installedNock().major !== 14)
    return undefined;
  const unscoped = { ...options, proto: 'ws' };
  return new (nocksClientRequest())(unscoped, callback);
}
