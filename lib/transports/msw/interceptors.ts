// nock and msw both stand on @mswjs/interceptors, which keeps its running instances on the global
// object. If their versions agree they share one, and each adds its listeners to that.
import { outerGlobal } from '../../platform/node-sandbox';
import { isFunction, isObject } from '../../values/kinds';

export interface RequestEvent {
  type?: string;
  request: Request;
  /** Of an `unhandledException`. */
  error?: Partial<Error>;
  controller?: Record<'respondWith' | 'errorWith', (outcome: unknown) => unknown>;
}

export type Listener = (event: RequestEvent) => unknown;

export interface Emitter {
  listeners: (type: string) => Listener[];
  listenerCount(type: string): number;
  on(type: string, listener: (type: string) => void): unknown;
  removeListener(type: string, listener: Listener): unknown;
  /** Only where requests are taken above the socket. */
  eventNames?: () => string[];
  /** Only where they are taken at the socket. */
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

const globals = outerGlobal === globalThis ? [globalThis] : [globalThis, outerGlobal];
export const slots = [
  Symbol.for('fetch-interceptor'),
  Symbol.for('client-request-interceptor'),
  Symbol.for('xhr-interceptor'),
];
const AT_THE_SOCKET = Symbol.for('node-http-request-source');

/** With the slots of earlier releases, which each copy makes for itself. */
const allSlotsOf = (global: object) =>
  Object.getOwnPropertySymbols(global).filter(({ description = '' }) =>
    /^(fetch|xhr|client-request)(-interceptor)?$/.test(description),
  );

const isInterceptor = (value: unknown): value is Interceptor =>
  isObject(value) &&
  isObject(value.emitter) &&
  isFunction(value.emitter.listenerCount) &&
  isFunction(value.emitter.listeners);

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
export const listenersOf = (emitter: Emitter, type = 'request'): Listener[] =>
  (Object.getPrototypeOf(emitter) as Emitter).listeners.call(emitter, type);

/** Of the two, only msw listens for responses, and only nock for exceptions. */
export const hasMsw = (emitter: Emitter): boolean => emitter.listenerCount('response') > 0;
export const hasNock = (emitter: Emitter): boolean =>
  emitter.listenerCount('unhandledException') > 0;

const addedByNock = new WeakSet<Listener>();

/** Runs a step that switches nock on, and notes the listeners that it adds. */
export function recordNockListeners<T>(step: () => T): T {
  const all = () => running().flatMap(({ interceptor }) => listenersOf(interceptor.emitter));
  const before = all();
  const result = step();
  for (const listener of all()) if (!before.includes(listener)) addedByNock.add(listener);
  return result;
}

/** nock's listeners for requests. None if they cannot be told from msw's. */
export function nockListenersOf(emitter: Emitter): Listener[] {
  const listeners = listenersOf(emitter);
  if (hasNock(emitter) && !listeners.some((it) => addedByNock.has(it))) {
    // It was switched on out of our sight. The emitter lists events in the order of their first
    // listeners, and nock listens for exceptions first.
    const first = emitter.eventNames?.().find((it) => /^(request|unhandledException)$/.test(it));
    const listener = first && listeners.at(first === 'request' ? -1 : 0);
    if (listener) addedByNock.add(listener);
  }
  return listeners.filter((it) => addedByNock.has(it));
}

/**
 * For a fetch that was put in place out of our sight, as it has no mark and no register holds it.
 * Should its name change, it is taken for the user's own wrapper, and fetch only gets slower.
 */
export function looksLikeInterceptorsFetch(candidate: typeof fetch, isAtSocket = false): boolean {
  const isAsync = Reflect.get(candidate, Symbol.toStringTag) === 'AsyncFunction';
  const hasName = candidate.name === 'fetchProxy' || (isAtSocket && candidate.name === '');
  return hasName && isAsync && candidate.length === 2;
}
