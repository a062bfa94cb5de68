import { holdsDocument } from '../../explain/misdirected';
import { noteUnmocked } from '../../explain/unmocked-requests';
import { checkOptions, checkValue, type Rule } from '../../messages/options';
import type { Endpoint } from '../../protocol/endpoint';
import { Lifetime } from '../../timing/lifetime';
import { toText } from '../../values/bytes';
import { isFunction, isObject } from '../../values/kinds';
import { type Address, parseHttpUrl, toAddresses } from '../address';
import type { Host } from '../host';
import { servesUrl } from '../route';
import { checkRegistered, routeApp } from './app';
import { forwardFromSocket, forwardRequest } from './forward';
import { answerRoute } from './http';
import { answerSocket } from './socket';
import { ignore } from './target';
import type { PageOrContext, PlaywrightRequest, PlaywrightRoute, RouteOptions } from './types';

const appRule: Rule = [
  'the URL of the app, such as "http://localhost:3000"',
  (value) => /^https?:\/\//i.test(String(value)),
];

/** Answers a page's requests and sockets from the endpoint. Resolves to what undoes that. */
export async function routePage(
  target: PageOrContext,
  urls: unknown,
  { endpoint, host }: { endpoint: Endpoint; host: Host },
  options: RouteOptions = {},
): Promise<() => Promise<void>> {
  checkValue('route', 'the first argument', target, [
    'a Page or a BrowserContext of Playwright 1.48 or later',
    (it) => isObject(it) && isFunction(it.route) && isFunction(it.routeWebSocket),
  ]);
  const addresses = toAddresses('route', urls, true);
  checkOptions('route', options, { app: appRule });
  const app = options.app === undefined ? undefined : parseHttpUrl('route', options.app);
  if (app) await checkRegistered(target, app);

  const untilRemoved = new Lifetime();
  const unanswered = new Map<PlaywrightRequest, { route: PlaywrightRoute; client: Lifetime }>();
  const onFailed = (request: PlaywrightRequest) => unanswered.get(request)?.client.end();

  // Playwright cannot remove a route for sockets, so a removed one stops matching.
  const matcher = (served: Address[]) => (url: URL) =>
    !untilRemoved.ended && served.some((it) => servesUrl(it, url));
  const isHttp = matcher(addresses.filter((it) => !it.socketsOnly));
  const isSocket = matcher(addresses);

  // GraphQL on another path may be meant for the mocks, which a call that has not come then says.
  const onRequest = (sent: PlaywrightRequest) => {
    const body = toText(sent.postDataBuffer()?.subarray(0, 2000) ?? '');
    const request = { method: sent.method(), url: new URL(sent.url()), body, passedOn: true };
    if (!isHttp(request.url) && holdsDocument(request)) noteUnmocked(request);
  };

  target.on('request', onRequest);
  target.on('requestfailed', onFailed);
  // Its sockets get no event of their own then.
  target.on('close', untilRemoved.end);
  // First, as the latest route is asked first, and the app's origin may also serve the GraphQL.
  const unrouteApp =
    app && (await routeApp(target, app, { addresses, endpoint, untilRemoved, host }));
  const answering = { endpoint, isRouted: isHttp, forward: forwardRequest(target) };
  await target.route(isHttp, (route) => {
    const client = new Lifetime();
    unanswered.set(route.request(), { route, client });
    client.onEnd(() => unanswered.delete(route.request()));
    // Not awaited, or Playwright would wait for a held reply when it removes routes.
    void answerRoute(route, client, answering);
  });
  await target.routeWebSocket(isSocket, (socket) =>
    answerSocket(socket, endpoint, untilRemoved, forwardFromSocket(target)),
  );

  return async () => {
    untilRemoved.end();
    target.off('request', onRequest);
    target.off('requestfailed', onFailed);
    target.off('close', untilRemoved.end);
    // Or Playwright would send them on to the network.
    const aborting = Array.from(unanswered.values(), ({ route, client }) => {
      const aborted = route.abort('aborted').catch(ignore);
      client.end();
      return aborted;
    });
    await Promise.all(aborting);
    await target.unroute(isHttp).catch(ignore);
    await unrouteApp?.();
  };
}
