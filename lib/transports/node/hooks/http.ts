// node:http, and the WebSockets that connect by it: those of the `ws` package, jsdom and happy-dom.
import http from 'node:http';
import { handshakeFor } from '../../../protocol/socket/session';
import { noteUnderWay } from '../../../timing/under-way';
import { isNextTickFrozen } from '../../nock/fake-timers';
import { headerOf, type HttpCall } from '../../node-http/call';
import { HttpPatches, type Sender } from '../../node-http/patches';
import { twoTurns } from '../../route';
import { socketEndpointFor } from '../../socket-routes';
import type { Dispatcher } from '../dispatcher';
import type * as memory from '../in-memory';

const inMemory = () => require('../in-memory') as typeof memory;

export class HttpHook {
  readonly #dispatcher: Dispatcher;
  readonly #patches = new HttpPatches();
  /** `http.ClientRequest` gets a new class each time that nock 14 is switched on. */
  #lastClass: unknown;

  constructor(dispatcher: Dispatcher) {
    this.#dispatcher = dispatcher;
  }

  apply(): void {
    if (this.#patches.areOnTop()) return;
    const current = http.ClientRequest.prototype;
    // Otherwise it goes on top of a spy or the like, which must see each request before the hook beneath.
    const isInnermost = current !== this.#lastClass;
    this.#lastClass = current;
    this.#patches.apply(
      (call, sender) =>
        this.#socket(call) ?? (isInnermost ? this.#request(call, sender) : undefined),
      isInnermost,
    );
  }

  /** Returns false, and does nothing, if something else has been put on top of ours. */
  remove(): boolean {
    return this.#patches.remove();
  }

  #request(call: HttpCall, { next, send }: Sender): http.ClientRequest | undefined {
    const { url, method } = call;
    const { adapter } = this.#dispatcher.nock;
    if (adapter.isOwnCall?.(call)) return undefined;
    const { order, lane } = this.#dispatcher.decide(url, method);
    // With a frozen nextTick the lane's streams would stall. Through nock, the user gets an error.
    if (lane && !isNextTickFrozen()) return inMemory().answer(call, lane, adapter.keepsAlive);
    if (order[0] !== 'network') noteUnderWay(twoTurns);
    const by = this.#dispatcher.bypassNock(next, url, method, order);
    return by && send({ by });
  }

  /** No WebSocket class is replaced, so it does not matter when a client captured one. */
  #socket(call: HttpCall): http.ClientRequest | undefined {
    const { url, method, options } = call;
    if (options.socketPath || headerOf(call, 'upgrade')?.toLowerCase() !== 'websocket')
      return undefined;
    const handshake = handshakeFor(url, [headerOf(call, 'sec-websocket-protocol') ?? []].flat());
    const endpoint = socketEndpointFor(handshake);
    if (endpoint) return inMemory().acceptSocket(call, handshake, endpoint);
    const { nock, router } = this.#dispatcher;
    return router.lookUp(url, method) && nock.adapter.connectBypassingScopes?.(call);
  }
}
