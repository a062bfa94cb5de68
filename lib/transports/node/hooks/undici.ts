// The `undici` package, Node's WebSocket and a fetch that was captured before our import all send by
// the global dispatcher. What is ours goes on from its last step by node:http, where it is taken.
import { outerGlobal } from '../../../platform/node-sandbox';
import { isObject } from '../../../values/kinds';
import { isNextTickFrozen } from '../../nock/fake-timers';
import { mayTakeSocket } from '../../socket-routes';
import {
  type Dispatch,
  DispatcherPatches,
  globalDispatchers,
  isMockAgent,
} from '../../undici/dispatchers';
import { type DispatchOptions, urlsOf } from '../../undici/options';
import type * as relay from '../../undici/relay';
import type { Dispatcher } from '../dispatcher';

/** On the options of a request that is ours to take, whichever dispatcher it goes by. */
const OURS = Symbol('querymock');

export class UndiciHook {
  readonly #dispatcher: Dispatcher;
  readonly #patches: DispatcherPatches;

  constructor(dispatcher: Dispatcher) {
    this.#dispatcher = dispatcher;
    this.#patches = new DispatcherPatches((sender, options, handler) => {
      const url = urlsOf(options).find((it) => this.#takes(it, options));
      // A dispatcher that a request of undici's names for itself is left alone.
      if (!url || !(OURS in options || this.#patches.isGlobal(sender))) return false;
      const { relayByHttp } = require('../../undici/relay') as typeof relay;
      const { lane } = dispatcher.decide(url, options.method ?? 'GET');
      relayByHttp(url, this.#patches.withTimeouts(sender, options), handler, lane);
      return true;
    });
  }

  apply(): void {
    this.#patches.apply();
  }

  /**
   * The options with which Node's fetch reaches the mocks by the app's dispatcher. Nothing if that
   * has no interceptor, retry or timeout, so that the lane may skip it.
   */
  throughAppDispatcher(init: RequestInit = {}): RequestInit | undefined {
    const matters = (it: object) => this.#patches.hasInterceptorsOrTimeouts(it);
    const own: unknown = init.dispatcher;
    const isWanted = isObject(own)
      ? !isMockAgent(own) && matters(own)
      : globalDispatchers(outerGlobal).some(matters);
    // undici would stall.
    if (!isWanted || isNextTickFrozen()) return undefined;
    if (!isObject(own)) return init;
    const dispatch: Dispatch = (options, handler) =>
      (own.dispatch as Dispatch)({ ...options, [OURS]: true } as DispatchOptions, handler);
    return { ...init, dispatcher: { dispatch } as never };
  }

  #takes(url: URL, { method = 'GET', upgrade }: DispatchOptions): boolean {
    if (upgrade) return mayTakeSocket(url);
    const { order, lane } = this.#dispatcher.decide(url, method);
    return lane !== undefined || (order[0] !== 'network' && !this.#dispatcher.isAtSocket(order));
  }
}
