// Follows msw's life-cycle events, and changes nothing of msw's.
import { captureStack } from '../../messages/capture-stack';
import { harmlessly } from '../../messages/harmlessly';
import { noteUnseen } from '../../messages/note-unseen';
import { messageOf } from '../../messages/show';
import type { PendingOperation } from '../../mocks/pending-operation';
import type { MockState } from '../../mocks/state';
import { platform } from '../../platform';
import { resolveUrl } from '../../values/url';
import { Exchange } from '../exchange';
import { readCopy, readRequestCopy } from '../read-body';
import { mayBeGraphQL } from '../read-operations';
import { type Later, toLater } from '../steps';
import { noteWatchedRequest } from '../under-way';
import type { Owner, Watcher } from '../watcher';
import type * as explaining from './explain';
import {
  type Handler,
  type MswEvent,
  type MswServer,
  responderAmong,
  responderFor,
} from './handlers';

/** msw has no event for a request that fails, so those would add up. */
const MOST_OPEN = 10_000;

const WAS_READ = 'a "response:mocked" listener had read it. Let that read response.clone().';
const TOO_LARGE = 'it is too large. Raise limits.bodyBytes.';

export function watchMsw(server: MswServer, owner: Owner): Watcher {
  const open = new Map<string, MswRequest>();
  /** Where a real server has answered what msw had no handler for. */
  const allowed = new Set<string>();
  const close = (id: string) => {
    const request = open.get(id);
    open.delete(id);
    return request;
  };

  const byType: Record<string, (event: MswEvent) => void> = {
    'request:start'({ requestId, request }) {
      const type = request.headers.get('content-type') ?? '';
      if (!mayBeGraphQL(request.method, request.url, type)) return;
      if (open.size >= MOST_OPEN) open.delete(open.keys().next().value as string);
      open.set(requestId, new MswRequest(owner.state(), request, server.listHandlers(), allowed));
    },
    'request:match': ({ requestId, handler }) => open.get(requestId)?.matched(handler),
    'request:unhandled': ({ requestId }) => open.get(requestId)?.unhandled(),
    'request:end': ({ requestId }) => open.get(requestId)?.ended(),
    'response:mocked': ({ requestId, response }) => close(requestId)?.mocked(response),
    'response:bypass': ({ requestId }) => close(requestId)?.bypassed(),
  };

  // msw calls its listeners as part of the request, which an exception would fail.
  const listeners = Object.entries(byType).map(([type, handle]) => {
    const listener = (event: MswEvent) => harmlessly(() => handle(event), unwatched);
    return [type, listener] as const;
  });
  function unwatched(error: unknown): void {
    const advice = "If a listener of the test's reads a body, let it read a clone().";
    owner.state().warn(`A request to msw could not be watched (${messageOf(error)}). ${advice}`);
    noteUnseen(error);
  }

  function stop(): void {
    for (const [type, it] of listeners) server.events.removeListener(type, it);
  }
  // `removeAllListeners()` takes ours too, and in some versions so does `close()`.
  function refresh(): void {
    stop();
    for (const [type, it] of listeners) server.events.on(type, it);
  }
  refresh();
  platform.observer?.watching(captureStack(watchMsw));
  return { refresh, stop };
}

class MswRequest {
  readonly #state: MockState;
  readonly #exchange: Exchange;
  readonly #handlers: readonly Handler[];
  readonly #unused: readonly Handler[];
  readonly #origin: string;
  readonly #allowed: Set<string>;
  readonly #release = noteWatchedRequest();
  #verdict: 'matched' | 'unhandled' | undefined;
  #hasEnded = false;
  /** Takes back what is to be concluded if no response comes. */
  #decided: (() => void) | undefined;

  constructor(
    state: MockState,
    request: Request,
    handlers: readonly Handler[],
    allowed: Set<string>,
  ) {
    const url = resolveUrl(request.url) as URL;
    this.#state = state;
    this.#handlers = handlers;
    this.#unused = handlers.filter(({ isUsed }) => !isUsed);
    this.#origin = url.origin;
    this.#allowed = allowed;
    const { bodyBytes } = state.settings.limits;
    this.#exchange = new Exchange(state, readRequestCopy(request, url, bodyBytes));
    // msw reports a match only when the resolver has returned, and a test may wait for the call before.
    this.#exchange.step(() => {
      if (this.#exchange.isRest || this.#verdict) return;
      void platform.nextTask().then(() => this.#verdict ?? this.#take());
    });
  }

  #take(handler?: Handler): void {
    this.#exchange.takenBy((pending) =>
      handler
        ? responderFor(handler, pending)
        : responderAmong(this.#handlers, this.#unused, pending),
    );
  }

  matched(handler: Handler | undefined): void {
    this.#verdict = 'matched';
    this.#take(handler);
    this.#exchange.mayFail();
    this.#unlessResponded(() => this.#exchange.end());
  }

  /** `onUnhandledRequest` cannot be read, so only a real server's response shows that it is allowed. */
  unhandled(): void {
    this.#verdict = 'unhandled';
    this.#exchange.notTaken();
    if (!this.#allowed.has(this.#origin)) this.#exchange.mayFail(this.#explain);
    this.#unlessResponded(() => {
      if (this.#hasEnded && this.#allowed.has(this.#origin)) this.#exchange.wentElsewhere();
      else this.#exchange.missed(this.#explain);
    });
  }

  #unlessResponded(conclude: () => void): void {
    this.#decided = this.#state.unlessDecided(() => {
      conclude();
      this.#exchange.step(this.#release);
    });
  }

  /** It does not come for a request that `onUnhandledRequest` refuses. */
  ended(): void {
    this.#hasEnded = true;
  }

  readonly #explain = (pending: PendingOperation) =>
    (require('./explain') as typeof explaining).explainUnhandled(this.#handlers, pending);

  mocked(response: Response): void {
    this.#decided?.();
    if (this.#verdict !== 'unhandled') {
      // A resolver that throws gives a 500, and no match.
      if (!this.#verdict) this.#take();
      this.#verdict = 'matched';
      const encoding = response.headers.get('content-encoding') ?? '';
      this.#exchange.replied(response.status, this.#bodyOf(response), encoding);
      this.#exchange.end();
    }
    // nock shares msw's interceptors, and may have answered.
    else if (this.#hasEnded) this.#exchange.wentElsewhere();
    else this.#exchange.missed(this.#explain);
    this.#exchange.step(this.#release);
  }

  #bodyOf(response: Response): Later<Uint8Array | undefined> {
    const isStream = /event-stream|multipart/.test(response.headers.get('content-type') ?? '');
    if (isStream || this.#exchange.isRest) return toLater(undefined);
    const limit = this.#state.settings.limits.bodyBytes;
    const isUsed = response.bodyUsed;
    const read = isUsed ? toLater(undefined) : readCopy(response, limit);
    return (listener) =>
      read((body) => {
        const reason = isUsed ? WAS_READ : body && body.length > limit && TOO_LARGE;
        if (reason && !this.#exchange.isRest) {
          this.#state.warn(`A reply was not checked: ${reason}`);
          noteUnseen(new Error(reason));
        }
        listener(reason ? undefined : body);
      });
  }

  bypassed(): void {
    this.#decided?.();
    if (this.#verdict === 'unhandled') this.#allowed.add(this.#origin);
    this.#verdict ??= 'unhandled';
    this.#exchange.wentElsewhere();
    this.#exchange.step(this.#release);
  }
}
