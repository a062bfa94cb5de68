// Gathers the facts for `decide`, and carries out the part of a decision that needs no other library.
import { OutgoingMessage } from 'node:http';
import type { PlainRequest } from '../../protocol/plain-http/messages';
import { type Answerer, decide } from '../decide';
import { MswArbiter } from '../msw/arbiter';
import type { InstalledNock } from '../nock/load';
import { offerToInterceptors } from '../nock/offer';
import { Router } from '../nock/router';
import { nativeClientRequest } from '../node-http/call';
import { dispatch, type Lane, laneTo, type Route } from '../route';

/** Where a hook stands among the other patches of its function. */
export interface Position {
  hasPreviousFetch?: boolean;
  /** If the request were sent on, something else would take it before nock could. */
  cannotReachNock?: boolean;
  isXhr?: boolean;
}

export interface Decision {
  order: readonly Answerer[];
  /** The way to the mocks that skips nock. Without it, the hook passes the request on. */
  lane?: Lane | undefined;
}

export class Dispatcher {
  readonly nock: InstalledNock;
  readonly router: Router;
  readonly msw: MswArbiter;
  /** Whether the fetch that nock 14 and msw 2 share leads to a stub. */
  hasStubBeneathNock = false;

  constructor(nock: InstalledNock) {
    this.nock = nock;
    // A request that gets to our routes through nock has passed the earlier interceptors.
    this.router = new Router(nock, (routes, request) =>
      this.#fromMocks(routes, request, this.decide(request.url, request.method).order),
    );
    this.msw = new MswArbiter(nock.adapter.isAtSocket, (url, method, isFetch) =>
      this.decide(url, method, { hasPreviousFetch: isFetch && this.hasStubBeneathNock }),
    );
  }

  decide(url: URL, method: string, position: Position = {}): Decision {
    const { hasPreviousFetch = false, isXhr = false } = position;
    // msw marks an XHR that it passes on, and nock 14 lets what is so marked through to the network.
    const cannotReachNock = position.cannotReachNock ?? (isXhr && this.msw.mode() === 'apart');
    const found = this.router.lookUp(url, method);
    const routes = found?.routes ?? [];
    const isMocked = routes.length > 0;
    // For a mocked URL, the lane can still offer the request to nock's interceptors.
    const interceptors = isMocked || !cannotReachNock ? found : undefined;
    const msw = found && !isMocked ? this.msw.mode() : undefined;
    const order = decide({
      mocked: isMocked ? 'url' : found ? 'origin' : 'nothing',
      hasEarlierInterceptor: interceptors?.hasEarlierInterceptor ?? false,
      hasLaterInterceptor: interceptors?.hasLaterInterceptor ?? false,
      // Unless it shares nock's patch, msw has had its turn above a stub, or lies beneath it.
      isMswListening: hasPreviousFetch ? msw === 'shared' : msw !== undefined,
      hasPreviousFetch,
    });
    if (!found || !isMocked) return { order };

    // hnock hands out its nock interceptor, so its requests must pass that.
    const areQueryMocks = routes.every((route) => route.isQueryMock);
    const isDirect = areQueryMocks && (order[0] === 'mocks' || found.mayHideOurScope);
    return isDirect || cannotReachNock ? { order, lane: this.#lane(routes, order) } : { order };
  }

  /**
   * Returns the function that nock 14 replaced with `patch`, if the request should skip nock. nock would
   * refuse a request for an msw beneath it, and it rebuilds one that it passes on, which breaks agents.
   */
  bypassNock(patch: object, url: URL, method: string, [first]: Decision['order']) {
    const { api, adapter, activation } = this.nock;
    const msw = this.msw.mode();
    if (adapter.isAtSocket || msw === 'shared') return undefined;
    const isClass = (patch as { prototype?: unknown }).prototype instanceof OutgoingMessage;
    const original = isClass ? !msw && nativeClientRequest() : activation.originalOf(patch);
    if (!original) return undefined;
    const isInTheWay =
      first === 'msw' || (first === 'network' && adapter.passesOn?.(api, url, method));
    return isInTheWay ? original : undefined;
  }

  /** Whether the first in the order gets a request at its socket, however that was sent. */
  isAtSocket([first]: Decision['order']): boolean {
    return this.nock.adapter.isAtSocket || (first === 'msw' && this.msw.mode() === 'at the socket');
  }

  #lane(routes: readonly Route[], order: readonly Answerer[]): Lane {
    return laneTo(routes, (request) => {
      const fromMocks = () => this.#fromMocks(routes, request, order);
      if (order[0] !== 'nock') return fromMocks();
      return offerToInterceptors(this.nock, request).then((reply) => reply ?? fromMocks());
    });
  }

  #fromMocks(routes: readonly Route[], request: PlainRequest, order: readonly Answerer[]) {
    if (order[order.indexOf('mocks') + 1] === 'nock')
      request.fallback = () => offerToInterceptors(this.nock, request);
    return dispatch(routes, request);
  }
}
