import type { StubWatch, Whereabouts } from '../explain/misdirected';
import type { Endpoint } from '../protocol/endpoint';
import { type Address, describeAddress, toAddresses } from './address';
import { host } from './host';
import { claims, originKey, type Route, servesOrigin, servesUrl } from './route';
import { claimSockets, releaseSockets } from './socket-routes';

/** What an interception needs from its QueryMock. */
interface Owner {
  endpoint: Endpoint;
  /** An endpoint that stays with the present mocks, whatever is reset later. */
  freeze(): Endpoint;
}

/** One spell of intercepting, from `setup` to `cleanup`. */
interface Spell {
  addresses: readonly Address[];
  routes: readonly Route[];
  endpoint: Endpoint;
  over: boolean;
  stubs?: StubWatch | undefined;
}

const same = (one: Address, other?: Address) =>
  one.origin === other?.origin && one.path === other.path && one.socketsOnly === other.socketsOnly;

/** The URLs that a QueryMock is set up for. */
export class Interception {
  readonly #owner: Owner;
  #current: Spell | undefined;

  constructor(owner: Owner) {
    this.#owner = owner;
  }

  open(urls: unknown): void {
    const addresses = toAddresses('setup', urls);
    const known = this.#current?.addresses;
    if (known?.length === addresses.length && addresses.every((it, n) => same(it, known[n])))
      return;
    this.close();
    const spell: Spell = { addresses, routes: [], endpoint: this.#owner.endpoint, over: false };
    spell.routes = addresses.filter((it) => !it.socketsOnly).map((it) => routeTo(it, spell));
    spell.stubs = host.watchStubs?.((url) => spell.routes.some((it) => servesUrl(it, url)));
    host.intercept(spell.routes);
    claimSockets(spell);
    this.#current = spell;
  }

  /**
   * Puts the routes back if `nock.cleanAll()` took them, and ahead of other instances on their
   * URLs: in Mocha, every file's top-level `attach` runs for every test.
   */
  refresh(): void {
    if (!this.#current) return;
    host.intercept(this.#current.routes);
    claimSockets(this.#current);
    this.#current.stubs?.look();
  }

  close(): void {
    const spell = this.#current;
    if (!spell) return;
    this.#current = undefined;
    host.release(spell.routes);
    releaseSockets(spell);
    spell.over = true;
    spell.endpoint = this.#owner.freeze();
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

function routeTo({ origin, path }: Address, spell: Spell): Route {
  return {
    origin,
    path,
    isQueryMock: true,
    claim: () => claims.queryMock,
    answer(request) {
      // It was on its way at cleanup: its own test's mocks answer, and hold nothing for it.
      if (spell.over) request.client.end();
      return spell.endpoint.handle(request);
    },
  };
}
