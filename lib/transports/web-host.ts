// Intercepts a page's fetch, XMLHttpRequest and WebSocket.
import { noteUnmocked } from '../explain/unmocked-requests';
import { handshakeFor } from '../protocol/socket/session';
import { resolveUrl } from '../values/url';
import { host } from './host';
import { dispatchSoon, type Route, servesUrl } from './route';
import { expectReconnection, socketEndpointFor } from './socket-routes';
import { answerFetch } from './web/fetch';
import { forwardBy } from './web/forward';
import { isRequest, methodOf, urlOf } from './web/request';
import { MemorySocket } from './web/websocket';
import { interceptXhr } from './web/xhr';

let routes: readonly Route[] = [];
const pageFetch = globalThis.fetch;

/**
 * Call it at import, not at `setup`: a client that is built at module level captures `fetch` and
 * `WebSocket` at once. What is not set up passes through.
 */
export function interceptPage(): void {
  const without = (these: readonly Route[]) => routes.filter((route) => !these.includes(route));
  host.intercept = (added) => (routes = [...added, ...without(added)]);
  host.release = (removed) => (routes = without(removed));
  host.forward = forwardBy(pageFetch);

  globalThis.fetch = function fetch(input, init) {
    const url = urlOf(input);
    const answer = url && fetchFor(url, methodOf(input, init), init?.body);
    return (answer ?? pageFetch)(input, init);
  };
  interceptXhr(fetchFor);
  interceptWebSocket();
}

function fetchFor(url: URL, method: string, body: unknown): typeof fetch | undefined {
  const here = routes.filter((route) => servesUrl(route, url));
  if (here.length > 0) {
    return (input, init) => {
      // The page adds its cookies, if the app asked for that.
      const credentials = init?.credentials ?? (isRequest(input) ? input.credentials : undefined);
      const forward = forwardBy(pageFetch, credentials);
      return answerFetch({ input, init, url, follow: fetch }, (request) =>
        dispatchSoon(here, { ...request, forward }),
      );
    };
  }
  // The text of a data: URL could pass for a path.
  if (url.protocol.startsWith('http')) {
    noteUnmocked({ method, url, body: typeof body === 'string' ? body : '', passedOn: true });
  }
  return undefined;
}

function interceptWebSocket(): void {
  const page = globalThis as unknown as { WebSocket?: new (...args: unknown[]) => object };
  const Real = page.WebSocket;
  if (!Real) return;
  page.WebSocket = new Proxy(Real, {
    construct(target, args: [address: string | URL, protocols?: string | string[]], subclass) {
      const [address, protocols = []] = args;
      const url = resolveUrl(String(address));
      const handshake = url && handshakeFor(url, [protocols].flat());
      const endpoint = handshake && socketEndpointFor(handshake);
      if (!endpoint) return Reflect.construct(target, args, subclass) as object;
      return new MemorySocket(endpoint, url, protocols, () =>
        expectReconnection(handshake, endpoint),
      );
    },
    get: (target, key, receiver): unknown =>
      key === Symbol.hasInstance && receiver === page.WebSocket
        ? (value: unknown) => value instanceof MemorySocket || value instanceof target
        : Reflect.get(target, key),
  });
}
