import type { StubWatch, Whereabouts } from '../explain/misdirected';
import type { Endpoint } from '../protocol/endpoint';
import { type Address, describeAddress, toAddresses } from './address';
import type { Host } from './host';
import { claims, originKey, type Route, servesOrigin, servesUrl } from './route';
import { claimSockets, releaseSockets } from './socket-routes';

/** What an interception needs from its QueryMock. */
interface Owner {
  host: Host;
  endpoint: Endpoint;
  /** An endpoint that stays with the present mocks, whatever is reset later. */
  freeze(): Endpoint;
}

/** From a `setup` to its `cleanup`. */
interface ActiveInterception {
  addresses: readonly Address[];
  routes: readonly Route[];
  endpoint: Endpoint;
  isOver: boolean;
  stubs?: StubWatch | undefined;
}

const same = (one: Address, other?: Address) =>
  one.origin === other?.origin && one.path === other.path && one.socketsOnly === other.socketsOnly;

/** The URLs that a QueryMock is set up for. */
export class Interception {
  readonly #owner: Owner;
  #current: ActiveInterception | undefined;

  constructor(owner: Owner) {
    this.#owner = owner;
  }

  open(urls: unknown): void {
    const addresses = toAddresses('setup', urls);
    const known = this.#current?.addresses;
    if (known?.length === addresses.length && addresses.every((it, n) => same(it, known[n])))
      return;
    this.close();
    const active: ActiveInterception = {
      addresses,
      routes: [],
      endpoint: this.#owner.endpoint,
      isOver: false,
    };
    active.routes = addresses.filter((it) => !it.socketsOnly).map((it) => routeTo(it, active));
    active.stubs = this.#owner.host.watchStubs?.((url) =>
      active.routes.some((it) => servesUrl(it, url)),
    );
    this.#owner.host.intercept(active.routes);
    claimSockets(active);
    this.#current = active;
  }

  /**
   * Puts the routes back if `nock.cleanAll()` took them, and ahead of other instances on their
   * URLs: in Mocha, every file's top-level `attach` runs for every test.
   */
  refresh(): void {
    if (!this.#current) return;
    this.#owner.host.intercept(this.#current.routes);
    claimSockets(this.#current);
    this.#current.stubs?.look();
  }

  close(): void {
    const active = this.#current;
    if (!active) return;
    this.#current = undefined;
    this.#owner.host.release(active.routes);
    releaseSockets(active);
    active.isOver = true;
    active.endpoint = this.#owner.freeze();
  }

  whereabouts(): Whereabouts | undefined {
    if (!this.#current) return undefined;
    const { addresses, routes, stubs } = this.#current;
    return {
      stubs,
      describe: () => addresses.map(describeAddress).join(' and '),
      isFor: (url) => routes.some((it) => servesUrl(it, url)),
      hasOrigin: (url) => routes.some((it) => servesOrigin(it, originKey(url))),
      hasPath: ({ pathname }) => addresses.some(({ path }) => path === pathname),
    };
  }
}

function routeTo({ origin, path }: Address, active: ActiveInterception): Route {
  return {
    origin,
    path,
    isQueryMock: true,
    bodyLimit: active.endpoint.limits.bodyBytes,
    claim: () => claims.queryMock,
    answer(request) {
      // It was on its way at cleanup: its own test's mocks answer, and hold nothing for it.
      if (active.isOver) request.client.end();
      return active.endpoint.handle(request);
    },
  };
}
