// Left alone, nock and msw both hear every request, and the first to start refuses the other's.
// This lets a request be heard only by those that the decision names, and in their order.
import { noteUnmocked } from '../../explain/unmocked-requests';
import { versionOf } from '../../platform/node-packages';
import { undoAfterFile } from '../../platform/node-sandbox';
import type { Answerer } from '../decide';
import { addAccessor, define, patch, type Undo } from '../patches';
import { noMatch } from '../route';
import { isJsdom } from '../web/jsdom';
import {
  type Emitter,
  hasMsw,
  hasNock,
  type Listener,
  listenersOf,
  nockListenersOf,
  type RequestEvent,
  type Running,
  running,
  slots,
} from './interceptors';
import { keepSharedInterceptor } from './lifetime';

const EXCEPTION = 'unhandledException';

type Decide = (
  url: URL,
  method: string,
  isFetch: boolean,
) => { order: readonly Answerer[]; lane?: object | undefined };

export class MswArbiter {
  readonly #decide: Decide;
  readonly #isNockAtSocket: boolean;
  readonly #arbitrated = new WeakSet<Emitter>();
  readonly #disposals: Undo[] = [];
  readonly #onBlocked = new Set<(request: Request) => unknown>();
  readonly #failedInMsw = new WeakSet<Request>();
  #isMuted = false;
  #isProbed = false;

  constructor(isNockAtSocket: boolean, decide: Decide) {
    this.#isNockAtSocket = isNockAtSocket;
    this.#decide = decide;
  }

  /** Hooks the interceptors that run now, and those that msw starts later. */
  watch(): void {
    for (const it of running(() => slots)) this.#hookInterceptor(it);
    // msw starts on the global object of the test file.
    for (const slot of slots) {
      if (slot in globalThis) continue;
      const set = (value: unknown) => {
        define(globalThis, slot, value);
        for (const it of running(() => [slot])) this.#hookInterceptor(it);
      };
      addAccessor(globalThis, slot, { set });
    }
  }

  /** @throws if nock is on, its interceptors cannot be found, and the project has msw. */
  probe(): void {
    if (this.#isProbed) return;
    const isFound = running().some(({ interceptor }) => hasNock(interceptor.emitter));
    const msw = isFound ? undefined : versionOf('msw');
    if (msw) {
      throw new Error(
        `querymock cannot share requests with msw ${msw}, as it does not know the insides of ` +
          `@mswjs/interceptors ${versionOf('@mswjs/interceptors', 'nock') ?? ''}. ` +
          'Update querymock, or pin an earlier version of that package.',
      );
    }
    this.#isProbed = true;
  }

  /** How msw is listening: on nock's interceptors, on others above the socket, or at the socket. */
  mode(): 'shared' | 'apart' | 'at the socket' | undefined {
    const found = running().filter(({ interceptor }) => hasMsw(interceptor.emitter));
    // msw 3 starts unnoticed.
    for (const it of found) this.#hookInterceptor(it);
    if (found.some(({ interceptor }) => hasNock(interceptor.emitter))) return 'shared';
    return found[0] && (found[0].place ? 'apart' : 'at the socket');
  }

  /** The fetch of nock 14 or of msw 2 passes on what this sends. It asks its listeners at once. */
  withoutInterceptorListeners<T>(send: () => T): T {
    this.#isMuted = true;
    try {
      return send();
    } finally {
      this.#isMuted = false;
    }
  }

  /** Awaits the listener before nock refuses a request under `disableNetConnect()`. Its own event has no body. */
  onBlocked(listener: (request: Request) => unknown): Undo {
    this.#onBlocked.add(listener);
    return () => this.#onBlocked.delete(listener);
  }

  /** Stops the interceptors that were kept running for nock. */
  dispose(): void {
    for (const dispose of this.#disposals.splice(0)) dispose();
  }

  #hookInterceptor(it: Running): void {
    const dispose = keepSharedInterceptor(it);
    if (dispose) this.#disposals.push(dispose);
    const { emitter } = it.interceptor;
    if (this.#arbitrated.has(emitter)) return;
    this.#arbitrated.add(emitter);

    const kind = it.place?.slot.description ?? '';
    const { emitAsPromise } = Object.getPrototypeOf(emitter) as Emitter;
    const onRequest = (event: RequestEvent) =>
      this.#arbitrate(emitter, kind, event) ?? this.#call(emitter, listenersOf(emitter), event);
    const onException = (event: RequestEvent) => this.#onException(emitter, event);
    undoAfterFile(
      emitAsPromise
        ? patch(emitter, 'emitAsPromise', () => (event) => {
            if (event.type === EXCEPTION) return onException(event);
            const isShared = event.type === 'request' && hasMsw(emitter);
            return isShared ? onRequest(event) : emitAsPromise.call(emitter, event);
          })
        : patch(emitter, 'listeners', () => (type) => {
            if (type === EXCEPTION) return [onException];
            if (type !== 'request') return listenersOf(emitter, type);
            if (this.#isMuted) return [];
            return hasMsw(emitter) || kind.startsWith('xhr') ? [onRequest] : listenersOf(emitter);
          }),
    );
  }

  /** nock makes a network error of any exception. msw alone answers that of a resolver with a 500. */
  async #onException(emitter: Emitter, event: RequestEvent): Promise<void> {
    const { request, error } = event;
    if (this.#failedInMsw.has(request)) return;
    if (error?.name === 'NetConnectNotAllowedError')
      for (const listener of this.#onBlocked) await listener(request);
    for (const listener of listenersOf(emitter, EXCEPTION)) await listener(event);
  }

  async #call(emitter: Emitter, listeners: readonly Listener[], event: RequestEvent) {
    for (const listener of listeners) {
      try {
        await listener(event);
      } catch (error) {
        const ofNock = nockListenersOf(emitter);
        if (ofNock.length > 0 && !ofNock.includes(listener)) this.#failedInMsw.add(event.request);
        throw error;
      }
    }
  }

  /** Nothing if the listeners are to hear it as usual. */
  #arbitrate(emitter: Emitter, kind: string, event: RequestEvent): Promise<void> | undefined {
    const isJsdomXhr = kind.startsWith('xhr') && isJsdom();
    const { request, controller } = event;
    if (!controller || !(hasMsw(emitter) || isJsdomXhr)) return undefined;
    const [url, isFetch] = [new URL(request.url), kind.startsWith('fetch')];
    const { order, lane } = this.#decide(url, request.method, isFetch);
    // nock 14's own XHR knows nothing of jsdom's cookies, so a mocked request is left to our hook.
    if (isJsdomXhr && lane) return Promise.resolve();

    const nockListeners = nockListenersOf(emitter);
    if (nockListeners.length === 0 && hasNock(emitter)) return undefined;
    if (order[0] === 'mocks' || order[0] === 'nock')
      return this.#call(emitter, nockListeners, event);
    if (order[0] !== 'msw') return undefined;

    let isAnswered = false;
    for (const name of ['respondWith', 'errorWith'] as const) {
      patch(controller, name, (answer) => (outcome) => {
        isAnswered = true;
        return answer.call(controller, outcome);
      });
    }
    const mswListeners = listenersOf(emitter).filter((it) => !nockListeners.includes(it));
    return this.#call(emitter, mswListeners, event).then(() => {
      if (isAnswered || order[1] === 'previous fetch') return undefined;
      // A fetch that msw passes on is decided again, as is any request if nock is at the socket.
      if (nockListeners.length > 0 || isFetch || this.#isNockAtSocket)
        return this.#call(emitter, nockListeners, event);
      noteUnmocked({ method: request.method, url, body: '' });
      controller.errorWith(noMatch(request.method, url));
      return undefined;
    });
  }
}
