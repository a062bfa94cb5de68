// A fetch that nock would only hand to a QueryMock goes straight there, past nock's timers.
import { noteUnmocked } from '../../explain/unmocked-requests';
import { isSandboxed } from '../../platform/node-sandbox';
import type { Respond } from '../../protocol/plain-http/messages';
import { forFetch } from '../../protocol/plain-http/network-error';
import { isError } from '../../values/kinds';
import { beneathNock } from '../nock/activation';
import { loaded } from '../nock/load';
import { mswNow, unheard } from '../nock/msw/arbiter';
import { skipsNock14 } from '../nock/nock14-unmocked';
import { installedAdapter } from '../nock/origin-scope';
import { isMockedOrigin, routesAt, routesBehindNock, takerOf } from '../nock/router';
import { dispatchSoon, type Route } from '../route';
import { answerFetch } from '../web/fetch';
import { type FetchInput, isRequest, methodOf, urlOf } from '../web/request';
import { asFetched } from '../web/response';
import { interceptXhr } from '../web/xhr';
import { isNocks, isStandIn, isStub, lanes } from './fetch-kinds';
import { withCookiesOf } from './jsdom-cookies';
import { throughOwnDispatcher } from './undici';

function respondBy(routes: readonly Route[]): Respond {
  const adapter = installedAdapter();
  return async (request) => {
    try {
      return await dispatchSoon(routes, adapter.asArrived(request));
    } catch (error) {
      throw adapter.fetchError(error);
    }
  };
}

function laneBefore(next: typeof fetch): typeof fetch {
  const beneath = beneathNock.get(next) as typeof fetch | undefined;
  const stub = [beneath ?? next].find(isStub);
  /** A stub then gets a request before nock could. */
  const isAboveNock = !beneath || loaded?.major !== 14;
  const leadsToUndici = beneath ? !stub && !isStandIn(beneath) : isNocks(next);

  /** The fetch that was there before us, if nock would only get in its way. */
  function neighbourFor(url: URL, method: string): typeof fetch | undefined {
    if (isAboveNock) return stub;
    const isWanted = stub !== undefined || (isMockedOrigin(url) && mswNow() === 'at the socket');
    return isWanted && skipsNock14({ url, method }, stub !== undefined) ? beneath : undefined;
  }

  const lane: typeof fetch = function fetch(...args) {
    const [input, init] = args;
    const url = urlOf(input);
    if (!url) return next(...args);
    const method = methodOf(input, init);
    // The stub would swallow what is for hnock.
    const isHidden = stub && isAboveNock && takerOf(url, method) === 'a route';
    const routes = isHidden ? routesAt(url) : routesBehindNock(url, method);
    if (routes) {
      const viaUndici = leadsToUndici && throughOwnDispatcher(init ?? undefined);
      if (viaUndici) return unheard(() => sendBy(next, input, viaUndici, url));
      return answerFetch({ input, init, url, follow: lane }, respondBy(routes));
    }

    const neighbour = neighbourFor(url, method);
    if (neighbour) {
      if (isMockedOrigin(url)) noteUnmocked({ method, url, body: '', passedOn: true });
      return neighbour(...args);
    }
    return isMockedOrigin(url) ? sendBy(next, input, init, url) : next(...args);
  };
  lanes.add(lane);
  // A project's set-up may go on calling `fetch.resetMocks()` or `fetch.mockClear()`.
  if (stub) Object.setPrototypeOf(lane, stub);
  return lane;
}

function sendBy(send: typeof fetch, input: FetchInput, init: RequestInit | undefined, url: URL) {
  // Node's fetch takes no relative URL.
  const reply = send(isRequest(input) ? input : url.href, init);
  return Promise.resolve(reply).then((it) => (isSandboxed ? asFetched(it) : it), withCode);
}

/** On nock 15, Node's fetch wraps a mock's network error itself, and leaves out its `code`. */
function withCode(error: unknown): never {
  const cause = isError(error) ? error.cause : undefined;
  throw cause && forFetch(cause) !== cause ? forFetch(cause) : error;
}

let passedOver: unknown;

/**
 * Puts the lane in front of the global fetch. Unless `always`, only in front of nock's own: a spy or
 * a stub that the user has put there must see each request.
 */
export function openLane(always: boolean): void {
  const current = globalThis.fetch;
  if (lanes.has(current) || (!always && current === passedOver)) return;
  if (always || isNocks(current)) {
    // Not assigned, as nock leaves the property read-only under happy-dom.
    const value = laneBefore(current);
    Object.defineProperty(globalThis, 'fetch', { value, writable: true, configurable: true });
  } else passedOver = current;
}

/** For a page whose XHR would print each miss a second time, or send no cookies. */
export function openXhrLane(): void {
  function fetchFor(url: URL, method: string, xhr: object): typeof fetch | undefined {
    // msw marks an XHR that it passes on, and nock 14 lets what is so marked through to the network.
    const isMarked = takerOf(url, method) === 'a route' && mswNow() === 'apart';
    const routes = isMarked ? routesAt(url) : routesBehindNock(url, method);
    if (!routes) return undefined;
    const follow: typeof fetch = (input, init) =>
      (fetchFor(urlOf(input) as URL, methodOf(input, init), xhr) ?? fetch)(input, init);
    const respond = withCookiesOf(xhr, respondBy(routes));
    return (input, init) => answerFetch({ input, init, url, follow }, respond);
  }
  interceptXhr((url, method, _, xhr) => fetchFor(url, method, xhr));
}
