import type { Endpoint } from '../protocol/endpoint';
import { type Address, describeAddress, toAddress } from './address';
import { claims, originKey, type Route, servesOrigin } from './route';
import { addRoute, removeRoute } from './nock/router';
import { type Stray, straysFromNow, unwatchStrays, watchStrays } from './nock/no-match';

/** What an interception needs from its QueryMock. */
interface Owner {
  endpoint: Endpoint;
  /** An endpoint that stays with the present mocks, whatever is reset later. */
  freeze(): Endpoint;
  hasMocksButNoCalls(): boolean;
  report(problem: string): void;
}

/** A QueryMock's place in nock, and what it can tell of requests that went astray. */
export class Interception {
  readonly #owner: Owner;
  #current: { route: Route; detach(): void } | undefined;
  #strays = straysFromNow();
  /** The warning about a request that seemed meant for this QueryMock, but went elsewhere. */
  #misdirection: string | undefined;
  #closed = false;
  /** Requests may come through `fetch` or `listen`, so a missing `setup` is no mistake. */
  bypassed = false;

  constructor(owner: Owner) {
    this.#owner = owner;
  }

  open(target: unknown): void {
    const address = toAddress('setup', target);
    const known = this.#current?.route;
    if (known?.origin !== address.origin || known.path !== address.path) {
      this.close();
      const next = this.#routeTo(address);
      addRoute(next.route, 'first');
      this.#current = next;
    }
  }

  /**
   * Puts the route back if `nock.cleanAll()` took it, and ahead of other instances on its URL: in
   * Mocha, every file's top-level `attach` runs for every test.
   */
  refresh(): void {
    if (this.#current) addRoute(this.#current.route, 'first');
    watchStrays(this.#consider);
  }

  forgetStrays(): void {
    this.#strays = straysFromNow();
    this.#misdirection = undefined;
  }

  close(): void {
    unwatchStrays(this.#consider);
    if (!this.#current) return;
    removeRoute(this.#current.route);
    this.#current.detach();
    this.#current = undefined;
    this.#closed = true;
  }

  /** At the end of a test whose mocks got no call at all, the warning is more than a guess. */
  reportMisdirection(): void {
    if (this.#misdirection && this.#owner.hasMocksButNoCalls())
      this.#owner.report(this.#misdirection);
    this.#misdirection = undefined;
  }

  /** Why no request may have come. */
  hints(): string[] {
    const strays = this.#strays();
    if (this.#current) {
      const where = `The QueryMock is set up for ${describeAddress(this.#current.route)}.`;
      return strays.map((text) => `${text} ${where}`);
    }
    if (this.bypassed || this.#closed) return strays;
    return ['queryMock.setup(url) has not been called, so nothing is intercepted.', ...strays];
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

  readonly #consider = (stray: Stray): void => {
    const route = this.#current?.route;
    const sent = `${stray.method} ${stray.url.origin}${stray.url.pathname}`;
    const advice = route
      ? `the QueryMock is set up for ${describeAddress(route)}. Give setup() the URL that the app uses.`
      : 'queryMock.setup(url) has not been called. Call it before each test, or use attach(url).';

    if (route && stray.hasDocument && servesOrigin(route, originKey(stray.url))) {
      const problem = `No match for request ${sent}: it is GraphQL, but ${advice}`;
      stray.explain(`Nock: ${problem}`);
      this.#owner.report(problem);
      return;
    }
    // It may be meant for a real server, so this is only a warning.
    const { pathname } = stray.url;
    const looksMeant =
      stray.hasDocument || pathname === route?.path || /graphql|gql/i.test(pathname);
    if (looksMeant && !this.#misdirection && !this.bypassed && this.#owner.hasMocksButNoCalls()) {
      this.#misdirection = `${sent} was not mocked: ${advice}`;
      process.emitWarning(this.#misdirection, 'QueryMockWarning');
    }
  };
}
