import { checkValue } from '../../messages/options';
import type { Endpoint } from '../../protocol/endpoint';
import { chooseProtocol, handshakeFor, serveSocket } from '../../protocol/socket';
import { socketDialects } from '../../protocol/socket-dialects';
import { Lifetime } from '../../timing/lifetime';
import { toText } from '../../values/bytes';
import { isFunction, isObject } from '../../values/kinds';
import { toAddresses } from '../address';
import { servesUrl } from '../route';
import { answerRoute, ignore } from './http';
import type { PageOrContext, PlaywrightRequest, PlaywrightRoute, PlaywrightSocket } from './types';

/** Answers a page's requests and sockets from the endpoint. Resolves to what undoes that. */
export async function routePage(
  target: PageOrContext,
  urls: unknown,
  endpoint: Endpoint,
): Promise<() => Promise<void>> {
  checkValue('route', 'the first argument', target, [
    'a Page or a BrowserContext of Playwright 1.48 or later',
    (it) => isObject(it) && isFunction(it.route) && isFunction(it.routeWebSocket),
  ]);
  const addresses = toAddresses('route', urls, true);
  const untilRemoved = new Lifetime();
  const unanswered = new Map<PlaywrightRequest, { route: PlaywrightRoute; client: Lifetime }>();
  const onFailed = (request: PlaywrightRequest) => unanswered.get(request)?.client.end();

  const isHttp = (url: URL) => addresses.some((it) => !it.socketsOnly && servesUrl(it, url));
  // Playwright cannot remove a route for sockets, so it stops matching instead.
  const isSocket = (url: URL) => !untilRemoved.ended && addresses.some((it) => servesUrl(it, url));

  target.on('requestfailed', onFailed);
  await target.route(isHttp, (route) => {
    const client = new Lifetime();
    unanswered.set(route.request(), { route, client });
    client.onEnd(() => unanswered.delete(route.request()));
    // Not awaited, or Playwright would wait for a held reply when it removes routes.
    void answerRoute(route, client, endpoint);
  });
  await target.routeWebSocket(isSocket, (socket) => answerSocket(socket, endpoint, untilRemoved));

  return async () => {
    untilRemoved.end();
    target.off('requestfailed', onFailed);
    // Or Playwright would send them on to the network.
    const aborting = Array.from(unanswered.values(), ({ route, client }) => {
      client.end();
      return route.abort('aborted').catch(ignore);
    });
    await Promise.all(aborting);
    await target.unroute(isHttp).catch(ignore);
  };
}

function answerSocket(socket: PlaywrightSocket, endpoint: Endpoint, untilRemoved: Lifetime): void {
  const offered = socket.protocols?.() ?? [...socketDialects.keys()];
  const handshake = { ...handshakeFor(new URL(socket.url()), offered), remote: true };
  const close = (code: number, reason?: string) => {
    handshake.client.end();
    socket.close({ code, reason }).catch(ignore);
  };
  // With a listener of ours, Playwright leaves it to us to answer the page's close.
  socket.onClose((code = 1000, reason) => close(code, reason));
  handshake.client.onEnd(untilRemoved.onEnd(() => close(1001)));
  const protocol = chooseProtocol(handshake, endpoint);
  const send = (text: string) => socket.send(text);
  const receive = serveSocket(
    { handshake, protocol, send, close, drop: () => close(1006) },
    () => endpoint,
  );
  socket.onMessage((message) => receive(toText(message)));
}
