// Intercepts a page's fetch, XMLHttpRequest and WebSocket.
import { noteUnmocked } from '../explain/unmocked-requests';
import { handshakeFor } from '../protocol/socket/session';
import { resolveUrl } from '../values/url';
import { bareHost, type Host } from './host';
import { define, patch } from './patches';
import { dispatch, laneTo, type Route, servesUrl } from './route';
import { expectReconnection, socketEndpointFor } from './socket-routes';
import { answerFetch } from './web/fetch';
import { forwardBy } from './web/forward';
import { isRequest, methodOf, urlOf } from './web/request';
import { EndpointWebSocket } from './web/websocket';
import { interceptXhr } from './web/xhr';

/**
 * Call it at import, not at `setup`: a client that is built at module level captures `fetch` and
 * `WebSocket` at once. What is not set up passes through.
 */
export function interceptPage(): Host {
  let routes: readonly Route[] = [];
  const pageFetch = globalThis.fetch;

  function fetchFor(url: URL, method: string, body: unknown): typeof fetch | undefined {
    const here = routes.filter((route) => servesUrl(route, url));
    if (here.length > 0) {
      return (input, init) => {
        // The page adds its cookies, if the app asked for that.
        const credentials = init?.credentials ?? (isRequest(input) ? input.credentials : undefined);
        const forward = forwardBy(pageFetch, credentials);
        const lane = laneTo(here, (request) => dispatch(here, { ...request, forward }));
        return answerFetch({ input, init, url, follow: globalThis.fetch }, lane);
      };
    }
    // The text of a data: URL could pass for a path.
    if (url.protocol.startsWith('http')) {
      noteUnmocked({ method, url, body: typeof body === 'string' ? body : '', passedOn: true });
    }
    return undefined;
  }

  patch(
    globalThis,
    'fetch',
    () =>
      function fetch(input, init) {
        const url = urlOf(input);
        const answer = url && fetchFor(url, methodOf(input, init), init?.body);
        return (answer ?? pageFetch)(input, init);
      },
  );
  interceptXhr((url, method, _, body) => fetchFor(url, method, body));
  interceptWebSocket();

  const without = (these: readonly Route[]) => routes.filter((route) => !these.includes(route));
  return {
    ...bareHost,
    intercept: (added) => (routes = [...added, ...without(added)]),
    release: (removed) => (routes = without(removed)),
    forward: forwardBy(pageFetch),
  };
}

function interceptWebSocket(): void {
  const Real = Reflect.get(globalThis, 'WebSocket') as
    (new (...args: unknown[]) => object) | undefined;
  if (!Real) return;
  const hook: object = new Proxy(Real, {
    construct(target, args: [address: string | URL, protocols?: string | string[]], subclass) {
      const [address, protocols = []] = args;
      const url = resolveUrl(String(address));
      const handshake = url && handshakeFor(url, [protocols].flat());
      const endpoint = handshake && socketEndpointFor(handshake);
      if (!endpoint) return Reflect.construct(target, args, subclass) as object;
      return new EndpointWebSocket(endpoint, url, protocols, () =>
        expectReconnection(handshake, endpoint),
      );
    },
    get: (target, key, receiver): unknown =>
      key === Symbol.hasInstance && receiver === hook
        ? (value: unknown) => value instanceof EndpointWebSocket || value instanceof target
        : Reflect.get(target, key),
  });
  define(globalThis, 'WebSocket', hook);
}
