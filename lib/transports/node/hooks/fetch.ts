// Global fetch. On the direct lane, a request goes straight to the mocks, past nock's timers.
import { noteUnmocked } from '../../../explain/unmocked-requests';
import { isSandboxed } from '../../../platform/node-sandbox';
import type { PlainRequest, Respond } from '../../../protocol/plain-http/messages';
import { forFetch } from '../../../protocol/plain-http/network-error';
import { isError } from '../../../values/kinds';
import { resolveUrl } from '../../../values/url';
import { looksLikeInterceptorsFetch } from '../../msw/interceptors';
import type { Adapter } from '../../nock/adapter';
import { define, patch } from '../../patches';
import type { Lane } from '../../route';
import { answerFetch } from '../../web/fetch';
import { type FetchInput, isRequest, methodOf, urlOf } from '../../web/request';
import { asFetched } from '../../web/response';
import type { Dispatcher } from '../dispatcher';
import { isRuntimeFetch, isPolyfill } from '../web-globals';
import type { UndiciHook } from './undici';

export class FetchHook {
  readonly #dispatcher: Dispatcher;
  readonly #undici: UndiciHook;
  readonly #ours = new WeakSet<object>();

  constructor(dispatcher: Dispatcher, undici: UndiciHook) {
    this.#dispatcher = dispatcher;
    this.#undici = undici;
  }

  /**
   * Puts the hook in front of the global fetch. Unless `overAny`, only in front of nock's own: a spy
   * or a stub that the user has put there must see each request.
   */
  apply(overAny: boolean): void {
    const { fetch } = globalThis;
    if (this.#ours.has(fetch)) return;
    if (overAny || this.#dispatcher.nock.activation.isPatch(fetch))
      patch(globalThis, 'fetch', (next) => this.#wrap(next));
  }

  /** Node has no page, so its Request refuses `/graphql`. RTK Query and ky make one before they fetch. */
  allowRelativeRequests(): void {
    if (!('Request' in globalThis) || this.#ours.has(Request)) return;
    const { router } = this.#dispatcher;
    const hook: typeof Request = new Proxy(Request, {
      construct(target, args: unknown[], subclass): object {
        const [input, ...rest] = args;
        const isRelative = typeof input === 'string' && !/^[a-z][a-z\d+.-]*:/i.test(input);
        const url = isRelative ? resolveUrl(input) : undefined;
        const given = url && router.lookUp(url, 'GET') ? [url.href, ...rest] : args;
        return Reflect.construct(target, given, subclass === hook ? target : subclass) as object;
      },
    });
    this.#ours.add(hook);
    define(globalThis, 'Request', hook);
  }

  isStub(candidate: typeof fetch): boolean {
    if (this.#ours.has(candidate)) return false;
    if ('mock' in candidate || 'isSinonProxy' in candidate) return true;
    if (isRuntimeFetch(candidate) || isPolyfill(candidate)) return false;
    const { nock, msw } = this.#dispatcher;
    if (nock.activation.isPatch(candidate)) return false;
    return !looksLikeInterceptorsFetch(candidate, true) || msw.mode() === undefined;
  }

  #wrap(next: typeof fetch): typeof fetch {
    const dispatcher = this.#dispatcher;
    const { msw, nock } = dispatcher;
    const { activation, adapter } = nock;
    const original = activation.originalOf(next);
    const stub = [original ?? next].find((it) => this.isStub(it));
    const isStubAboveNock = !!stub && (adapter.isAtSocket || !original);
    const position = { hasPreviousFetch: !!stub, cannotReachNock: isStubAboveNock };
    const leadsToUndici = !stub && !isPolyfill(original ?? next);
    dispatcher.hasStubBeneathNock = !!stub && !isStubAboveNock;

    const hook: typeof fetch = (...args) => {
      const [input, init] = args;
      const url = urlOf(input);
      if (!url) return next(...args);
      const method = methodOf(input, init);
      const { order, lane } = dispatcher.decide(url, method, position);
      if (lane) {
        const viaApp = leadsToUndici && this.#undici.throughAppDispatcher(init ?? undefined);
        if (viaApp) return msw.withoutInterceptorListeners(() => sendBy(next, input, viaApp, url));
        return answerFetch({ input, init, url, follow: hook }, asFetchLane(lane, adapter));
      }
      const [first] = order;
      const bypassNock = () =>
        dispatcher.bypassNock(next, url, method, order) as typeof fetch | undefined;
      if (first === 'network')
        return ((isStubAboveNock ? stub : stub && bypassNock()) ?? next)(...args);
      const fallbackFetch = first === 'previous fetch' ? stub : bypassNock();
      if (!fallbackFetch) return sendBy(next, input, init, url);
      noteUnmocked({ method, url, body: '', passedOn: true });
      return fallbackFetch(...args);
    };
    this.#ours.add(hook);
    define(hook, 'name', 'fetch');
    // A project's set-up may go on calling `fetch.resetMocks()` or `fetch.mockClear()`.
    if (stub) Object.setPrototypeOf(hook, stub);
    return hook;
  }
}

/** With the headers and the errors that a fetch has through the installed nock. */
export function asFetchLane(lane: Lane, adapter: Adapter): Lane {
  const respond: Respond = async (request) => {
    try {
      request.headers = Object.assign(adapter.fetchHeaders(request), request.headers);
      // Node's fetch fails for a wrong Content-Length, while a page's drops the header.
      if (request.headers['content-length'] && !('document' in globalThis))
        request.hasWrongLength = hasWrongLength(request, lane.bodyLimit);
      return await lane.respond(request);
    } catch (error) {
      throw adapter.fetchError(error);
    }
  };
  return { respond, bodyLimit: lane.bodyLimit };
}

/** A body past the limit has not been read to its end, so its length is not compared. */
const hasWrongLength = ({ method, headers, body }: PlainRequest, limit: number) =>
  method === 'POST' && body.length <= limit && Number(headers['content-length']) !== body.length;

function sendBy(send: typeof fetch, input: FetchInput, init: RequestInit | undefined, url: URL) {
  // Node's fetch takes no relative URL.
  const reply = send(isRequest(input) ? input : url.href, init);
  return Promise.resolve(reply).then((it) => (isSandboxed ? asFetched(it) : it), withCode);
}

/** Node's own fetch wraps a mock's network error, and leaves out its `code`. */
function withCode(error: unknown): never {
  const cause = isError(error) ? error.cause : undefined;
  throw cause && forFetch(cause) !== cause ? forFetch(cause) : error;
}
