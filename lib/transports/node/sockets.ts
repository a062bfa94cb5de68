// The `ws` package, and with it the WebSocket of jsdom and of happy-dom, connects by `http.request`.
// Taking the handshake there replaces no class, and reaches a client whenever it was built.
import http from 'node:http';
import https from 'node:https';
import { handshakeFor } from '../../protocol/socket';
import { isObject } from '../../values/kinds';
import { resolveUrl } from '../../values/url';
import { installedNock } from '../nock/load';
import { isMockedOrigin } from '../nock/router';
import { socketEndpointFor } from '../socket-routes';
import type * as memory from './memory-server';

const modules = [
  ['http', http],
  ['https', https],
] as const;
const hidden = new WeakMap<object, typeof http.request>();

/** Returns whether anything changed. */
export function hookHandshakes(): boolean {
  const unhooked = modules.filter(([, { request }]) => !hidden.has(request));
  for (const [scheme, module] of unhooked) {
    const hook = new Proxy(module.request, {
      apply: (request, self, args: unknown[]): unknown =>
        answerHandshake(scheme, args) ?? Reflect.apply(request, self, args),
    });
    hidden.set(hook, module.request);
    module.request = hook;
  }
  return unhooked.length > 0;
}

/** Returns false, and does nothing, if something else has been put on top of ours. */
export function unhookHandshakes(): boolean {
  if (!modules.every(([, { request }]) => hidden.has(request))) return false;
  for (const [, module] of modules) module.request = hidden.get(module.request) ?? module.request;
  return true;
}

function answerHandshake(
  scheme: string,
  [given, callback]: unknown[],
): http.ClientRequest | undefined {
  const options = given as http.RequestOptions;
  if (!isObject(given) || !isObject(given.headers) || options.socketPath) return undefined;
  const headers = Object.entries(given.headers);
  const header = (name: string) => headers.find(([key]) => key.toLowerCase() === name)?.[1];
  if (String(header('upgrade')).toLowerCase() !== 'websocket') return undefined;

  const host = options.hostname ?? options.host ?? 'localhost';
  const name = host.includes(':') && !host.startsWith('[') ? `[${host}]` : host;
  const url = resolveUrl(`${scheme}://${name}:${options.port ?? ''}${options.path ?? '/'}`);
  const handshake =
    url && handshakeFor(url, [header('sec-websocket-protocol') ?? []].flat().map(String));
  const endpoint = handshake && socketEndpointFor(handshake);
  const outgoing = endpoint
    ? (require('./memory-server') as typeof memory).connectInMemory(options, handshake, endpoint)
    : url && pastOurScope(url, options);
  return typeof callback === 'function'
    ? outgoing?.once('response', callback as () => void)
    : outgoing;
}

/**
 * nock would refuse a socket to another path of a mocked origin. nock 14 knows an origin by `proto`,
 * so with another it finds no scope, and connects unless `disableNetConnect()` forbids that.
 */
function pastOurScope(url: URL, options: http.RequestOptions): http.ClientRequest | undefined {
  if (!options.createConnection || !isMockedOrigin(url) || installedNock().major !== 14)
    return undefined;
  const unscoped = { ...options, proto: 'ws' };
  // nock's own class, without the Proxy around it that intercepts by URL.
  const ClientRequest = http.ClientRequest.prototype.constructor as typeof http.ClientRequest;
  return new ClientRequest(unscoped);
}
