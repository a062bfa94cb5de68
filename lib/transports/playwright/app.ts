// Marks a page's requests to its app, whose server then sends its GraphQL to this test.
import { usageError } from '../../messages/options';
import { messageOf } from '../../messages/show';
import type { Endpoint } from '../../protocol/endpoint';
import { Lifetime } from '../../timing/lifetime';
import type { Address } from '../address';
import type { Host } from '../host';
import { isForwardedFromAfar, MARKER_HEADER, PROBE } from '../register/marker';
import { watchRedirects } from './redirects';
import { contextOf, ignore } from './target';
import type { PageOrContext } from './types';

const FORWARDED =
  'The page sends an x-forwarded-for header, so querymock/register takes it for another machine. Leave the header out, or make it 127.0.0.1.';

/** Rejects unless the app's server has loaded `register`, before a page can make it call for real. */
export async function checkRegistered(target: PageOrContext, app: URL): Promise<void> {
  const headers = { [MARKER_HEADER]: PROBE, 'x-forwarded-for': '127.0.0.1' };
  const reply = await contextOf(target)
    .request.fetch(app.href, { method: 'OPTIONS', headers, maxRedirects: 0 })
    .catch((cause: unknown) => {
      const [problem] = messageOf(cause).split('\n');
      throw usageError(
        'route',
        `the app at ${app.origin} does not answer (${String(problem)}). Start it before the test.`,
      );
    });
  if (reply.headers()[MARKER_HEADER] === PROBE) return;
  throw usageError(
    'route',
    `the app at ${app.origin} was started without querymock/register, so its server's calls cannot be mocked. ` +
      'Start it with NODE_OPTIONS="--import querymock/register", and stop any earlier server on that port. ' +
      "Under Yarn PnP, add that to the NODE_OPTIONS that Yarn has set, as querymock's docs/server-rendering.md shows. " +
      'The app must run on this machine, outside a container, and be reached over loopback.',
  );
}

interface Routing {
  addresses: readonly Address[];
  endpoint: Endpoint;
  untilRemoved: Lifetime;
  host: Host;
}

/** Resolves to what undoes it. */
export async function routeApp(
  target: PageOrContext,
  app: URL,
  { addresses, endpoint, untilRemoved, host }: Routing,
): Promise<() => Promise<void>> {
  const { origin } = app;
  const currentMarker = await host.listenForApp(endpoint, addresses, untilRemoved);
  const given = new Set<string>();
  const next = () => {
    const marker = currentMarker();
    given.add(marker);
    return marker;
  };
  untilRemoved.onEnd(await watchRedirects(target, { origin, next, isOurs: (it) => given.has(it) }));

  const isApp = (url: URL) => !untilRemoved.ended && url.origin === origin;
  await target.route(isApp, (route) => {
    const headers = route.request().headers();
    if (isForwardedFromAfar(headers['x-forwarded-for'])) {
      const request = { method: 'GET', url: app, headers, body: new Uint8Array() };
      endpoint.report(FORWARDED, { ...request, client: new Lifetime() });
      return route.abort().catch(ignore);
    }
    // After those of the routes that come first.
    const markers = [headers[MARKER_HEADER] ?? [], next()].flat().join();
    return route.fallback({ headers: { ...headers, [MARKER_HEADER]: markers } }).catch(ignore);
  });
  return () => target.unroute(isApp).then(ignore, ignore);
}
