// nock and msw both stand on @mswjs/interceptors, which keeps its running instances on the global
// object. If their versions agree they share one, and each adds its listeners to that.
import { outerGlobal } from '../../../platform/node-sandbox';
import { isObject } from '../../../values/kinds';

export interface RequestEvent {
  type?: string;
  request: Request;
  controller?: Record<'respondWith' | 'errorWith', (outcome: unknown) => unknown>;
}

export type Listener = (event: RequestEvent) => unknown;

export interface Emitter {
  listeners: (type: string) => Listener[];
  listenerCount(type: string): number;
  on(type: string, listener: (type: string) => void): unknown;
  removeListener(type: string, listener: Listener): unknown;
  /** Only where requests are taken at the socket. */
  emitAsPromise?: (event: RequestEvent) => Promise<unknown>;
}

export interface Interceptor {
  emitter: Emitter;
  readyState: string;
  dispose: () => void;
}

export interface Place {
  global: object;
  slot: symbol;
}

export interface Running {
  interceptor: Interceptor;
  /** Where it is kept. Nothing for that of msw 3 and nock 15, which takes requests at the socket. */
  place?: Place;
}

const globals = [...new Set([globalThis, outerGlobal])];
const slotOf = (name: string) => Symbol.for(`${name}-interceptor`);
export const xhrSlot = slotOf('xhr');
export const slots = [slotOf('fetch'), slotOf('client-request'), xhrSlot];
const AT_THE_SOCKET = Symbol.for('node-http-request-source');

/** With the slots of earlier releases, which each copy makes for itself. */
const allSlotsOf = (global: object) =>
  Object.getOwnPropertySymbols(global).filter(({ description = '' }) =>
    /^(fetch|xhr|client-request)(-interceptor)?$/.test(description),
  );

const isInterceptor = (value: unknown): value is Interceptor =>
  isObject(value) && isObject(value.emitter) && 'listenerCount' in value.emitter;

export function running(slotsOf: (global: object) => symbol[] = allSlotsOf): Running[] {
  const found: Running[] = [];
  for (const global of globals) {
    for (const slot of slotsOf(global)) {
      const interceptor: unknown = Reflect.get(global, slot);
      if (isInterceptor(interceptor)) found.push({ interceptor, place: { global, slot } });
    }
    const registry: unknown = Reflect.get(global, '__MSW_INTERCEPTORS_REGISTRY');
    const interceptor = (registry as Map<symbol, unknown> | undefined)?.get(AT_THE_SOCKET);
    if (isInterceptor(interceptor)) found.push({ interceptor });
  }
  return found;
}

/** As they are, whatever the arbiter makes of them. */
export const listenersOf = (emitter: Emitter, type: string): Listener[] =>
  (Object.getPrototypeOf(emitter) as Emitter).listeners.call(emitter, type);

/** Of the two, only msw listens for responses, and only nock for exceptions. */
export const hasMsw = (emitter: Emitter): boolean => emitter.listenerCount('response') > 0;
export const hasNock = (emitter: Emitter): boolean =>
  emitter.listenerCount('unhandledException') > 0;

/** The listeners that appeared as nock was switched on. */
export const nocksListeners = new WeakSet<Listener>();

/** By its source, for a nock 14 that someone else switched on. */
export const isNocks = (listener: Listener): boolean =>
  nocksListeners.has(listener) || String(listener).includes('interceptorsFor');
