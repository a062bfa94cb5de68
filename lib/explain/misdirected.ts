import type { Warn } from '../messages/print-warning';
import { platform } from '../platform';
import { soundsLikeGraphQL } from '../values/url';
import {
  A_SOCKET,
  describeRequest,
  unmockedFromNow,
  type UnmockedRequest,
  unwatchUnmocked,
  watchUnmocked,
} from './unmocked-requests';

/** Looks out for a stub of the global fetch that keeps requests from a QueryMock. */
export interface StubWatch {
  look(): void;
  /** `arrivals` is how many requests did come. */
  explain(arrivals: number): { message: string; isCertain: boolean } | undefined;
}

/** Where a QueryMock is set up. */
export interface Whereabouts {
  stubs: StubWatch | undefined;
  describe(): string;
  isFor(url: URL): boolean;
  hasOrigin(url: URL): boolean;
  hasPath(url: URL): boolean;
}

interface Owner {
  /** Nothing before `setup` and after `cleanup`. */
  whereabouts(): Whereabouts | undefined;
  hasMocksButNoCalls(): boolean;
  /** Whether a subscription mock has had no call. */
  awaitsSubscriber(): boolean;
  report(problem: string): void;
  arrivals(): number;
  warn: Warn;
}

export const holdsDocument = ({ url, body }: UnmockedRequest): boolean =>
  /"query"\s*:\s*"[^"]*\{/.test(body.slice(0, 2000)) ||
  (url.searchParams.get('query')?.includes('{') ?? false);

function adviceFor(url: URL, here: Whereabouts | undefined): string {
  if (!here)
    return 'queryMock.setup(url) has not been called. Call it before each test, or use attach(url).';
  if (here.isFor(url))
    return 'nock.cleanAll() removed its mock. Call that before setup(), or after the test.';
  return `the QueryMock is set up for ${here.describe()}. Give setup() the URL that the app uses.`;
}

/** Explains requests that seem meant for a QueryMock, but went elsewhere. */
export class MisdirectedRequests {
  readonly #owner: Owner;
  #seen = unmockedFromNow();
  #warning: string | undefined;
  #wasSetUp = false;
  /** Requests may come through `fetch` or `listen`, so a missing `setup` is no mistake. */
  bypassed = false;

  constructor(owner: Owner) {
    this.#owner = owner;
  }

  watch(): void {
    this.#wasSetUp ||= this.#owner.whereabouts() !== undefined;
    watchUnmocked(this.#consider);
  }

  unwatch(): void {
    unwatchUnmocked(this.#consider);
  }

  forget(): void {
    this.#seen = unmockedFromNow();
    this.#warning = undefined;
  }

  /** At the end of a test whose mocks got no call at all, the warning is more than a guess. */
  report(hasFailed: boolean): void {
    const isUncalled = this.#owner.hasMocksButNoCalls();
    if (this.#warning && isUncalled) this.#owner.report(this.#warning);
    this.#warning = undefined;

    // A test may mean its stub to answer, so this explains a failure and causes none.
    const stub = this.#stub();
    if (!stub) return;
    if (hasFailed && (stub.isCertain || isUncalled)) this.#owner.report(stub.message);
    else if (stub.isCertain && isUncalled) this.#owner.warn(stub.message);
  }

  #stub() {
    return this.#owner.whereabouts()?.stubs?.explain(this.#owner.arrivals());
  }

  /** Why no request may have come. */
  hints(): string[] {
    const seen = this.#seen();
    const here = this.#owner.whereabouts();
    const stub = this.#stub();
    if (stub && (stub.isCertain || seen.length === 0)) return [stub.message];
    if (here) return seen.map((text) => `${text} The QueryMock is set up for ${here.describe()}.`);
    if (this.bypassed || this.#wasSetUp) return seen;
    return ['queryMock.setup(url) has not been called, so nothing is intercepted.', ...seen];
  }

  readonly #consider = (request: UnmockedRequest): void => {
    const { url } = request;
    const here = this.#owner.whereabouts();
    const sent = describeRequest(request);
    const advice = adviceFor(url, here);
    if (request.method === A_SOCKET) {
      if (here && !this.bypassed && this.#owner.awaitsSubscriber()) {
        this.#owner.warn(
          `${sent} was not mocked: the QueryMock is set up for ${here.describe()}. Give setup() both URLs in an array.`,
          platform.warn,
        );
      }
      return;
    }
    const hasDocument = holdsDocument(request);
    if (hasDocument && !request.passedOn && here?.hasOrigin(url)) {
      const problem = `No match for request ${sent}: it is GraphQL, but ${advice}`;
      request.explain?.(problem);
      this.#owner.report(problem);
      return;
    }
    // It may be meant for a real server, so this is only a warning.
    const looksMeant = hasDocument || here?.hasPath(url) || soundsLikeGraphQL(url);
    if (looksMeant && !this.#warning && !this.bypassed && this.#owner.hasMocksButNoCalls()) {
      this.#warning = `${sent} was not mocked: ${advice}`;
      this.#owner.warn(this.#warning, platform.warn);
    }
  };
}
