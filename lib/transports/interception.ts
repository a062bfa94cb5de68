import type { Whereabouts } from '../explain/misdirected';
import type { Endpoint } from '../protocol/endpoint';
import { type Address, describeAddress, toAddress } from './address';
import { host } from './host';
import { claims, originKey, type Route, servesOrigin } from './route';

/** What an interception needs from its QueryMock. */
interface Owner {
  endpoint: Endpoint;
  /** An endpoint that stays with the present mocks, whatever is reset later. */
  freeze(): Endpoint;
}

/** The URL that a QueryMock is set up for. */
export class Interception {
  readonly #owner: Owner;
  #current: { route: Route; detach(): void } | undefined;

  constructor(owner: Owner) {
    this.#owner = owner;
  }

  open(target: unknown): void {
    const address = toAddress('setup', target);
    const known = this.#current?.route;
    if (known?.origin !== address.origin || known.path !== address.path) {
      this.close();
      const next = this.#routeTo(address);
      host.addRoute(next.route);
      this.#current = next;
    }
  }

  /**
   * Puts the route back if `nock.cleanAll()` took it, and ahead of other instances on its URL: in
   * Mocha, every file's top-level `attach` runs for every test.
   */
  refresh(): void {
    if (this.#current) host.addRoute(this.#current.route);
  }

  close(): void {
    if (!this.#current) return;
    host.removeRoute(this.#current.route);
    this.#current.detach();
    this.#current = undefined;
  }

  whereabouts(): Whereabouts | undefined {
    const route = this.#current?.route;
    return (
      route && {
        describe: () => describeAddress(route),
        hasOrigin: (url) => servesOrigin(route, originKey(url)),
        hasPath: ({ pathname }) => pathname === route.path,
      }
    );
  }

  #routeTo(address: Address) {
    let frozen: Endpoint | undefined;
    const route: Route = {
      ...address,
      outlivesCleanAll: true,
      claim: () => claims.queryMock,
      answer: (request) => {
        // It was on its way at cleanup: its own test's mocks answer, and hold nothing for it.
        if (frozen) request.client.end();
        return (frozen ?? this.#owner.endpoint).handle(request);
      },
    };
    return { route, detach: () => void (frozen = this.#owner.freeze()) };
  }
}
