// What we know of undici's insides. Every dispatcher that opens connections has a method under a
// symbol called "dispatch", which lies beneath an app's interceptors and retries.
import { EventEmitter } from 'node:events';
import { outerGlobal, undoAfterFile } from '../../platform/node-sandbox';
import { type Dictionary, isFunction, isObject } from '../../values/kinds';
import type { DispatchOptions, Handler } from './undici-relay';

export type Dispatch = (this: object, options: DispatchOptions, handler: Handler) => unknown;

const slots = [1, 2].map((version) => Symbol.for(`undici.globalDispatcher.${version}`));
export const globals = [...new Set([globalThis, outerGlobal])];

export function dispatchersOf(global: object): Dictionary[] {
  const found = slots.map((slot): unknown => Reflect.get(global, slot)).filter(isObject);
  // undici 8's wrapper for older versions leads to the other. A MockAgent holds the user's own mocks.
  return found.filter(
    (it) => !('isMockActive' in it) && (it as object).constructor.name !== 'Dispatcher1Wrapper',
  );
}

const lastSeen: unknown[] = [];

/** Whether a global dispatcher has been set since the last call. It runs for every mock. */
export function isAnyDispatcherNew(): boolean {
  let [place, isNew] = [0, false];
  for (const global of globals) {
    for (const slot of slots) {
      const dispatcher = (global as Record<symbol, unknown>)[slot];
      isNew ||= dispatcher !== lastSeen[place];
      lastSeen[place++] = dispatcher;
    }
  }
  return isNew;
}

const symbolOf = (owner: object, name: string) =>
  Object.getOwnPropertySymbols(owner).find(({ description }) => description === name);

function inside(owner: unknown, name: string): unknown {
  const symbol = isObject(owner) && symbolOf(owner, name);
  return symbol ? Reflect.get(owner, symbol) : undefined;
}

function* prototypesOf(value: object): Generator<object> {
  for (let it: unknown = value; isObject(it) && it !== (EventEmitter.prototype as object);) {
    yield it;
    it = Object.getPrototypeOf(it);
  }
}

/** On a hooked dispatcher, the dispatcher itself. `compose` gives a Proxy, which reads through. */
const SELF = Symbol('querymock.dispatcher');
export const coreOf = (dispatcher: object): unknown => Reflect.get(dispatcher, SELF);

/** The base class of each copy of undici that is hooked, as a prototype. */
const bases: object[] = [];
/** Whether the requests of this dispatcher come to a hook, if only by way of another. */
export const leadsToHook = (dispatcher: object): boolean =>
  bases.some((base) => Object.prototype.isPrototypeOf.call(base, dispatcher));

export function replace(owner: object, key: PropertyKey, wrap: (next: Dispatch) => Dispatch): void {
  const before = Reflect.get(owner, key) as Dispatch;
  const put = (value: Dispatch) =>
    Reflect.defineProperty(owner, key, { value, configurable: true, writable: true });
  const hook = wrap(before);
  put(hook);
  undoAfterFile(() => Reflect.get(owner, key) === hook && put(before));
}

/** Hooks the class of a dispatcher, if that has the method. */
export function hookClass(dispatcher: object, wrap: (next: Dispatch) => Dispatch): void {
  if (SELF in dispatcher) return;
  const chain = [...prototypesOf(dispatcher)];
  const owner = chain.find((it) => symbolOf(it, 'dispatch'));
  const symbol = owner && symbolOf(owner, 'dispatch');
  if (!symbol) return;
  replace(owner, symbol, wrap);
  Object.defineProperty(owner, SELF, {
    configurable: true,
    get(this: object) {
      return this;
    },
  });
  undoAfterFile(() => Reflect.deleteProperty(owner, SELF));
  bases.push(chain.at(-1) as object);
}

/** Null if there is none, or it has been handed out. */
let entry: string | null | undefined;

/** Those of the app's `undici` package, once that is loaded. It may make one global at any time. */
export function packageClasses(): object[] {
  try {
    if (entry === undefined)
      entry = require.resolve('undici', { paths: [process.cwd(), __dirname] });
  } catch {
    entry = null;
  }
  const exported = entry ? (require.cache[entry]?.exports as Dictionary | undefined) : undefined;
  if (!exported?.Agent) return [];
  entry = null;
  return ['Agent', 'Pool', 'Client', 'ProxyAgent', 'EnvHttpProxyAgent']
    .map((name) => exported[name])
    .filter(isFunction)
    .map((it) => it.prototype as object);
}

type Timeouts = Pick<DispatchOptions, 'headersTimeout' | 'bodyTimeout'>;

export function timeoutsOf(dispatcher: unknown): Timeouts {
  const direct = inside(dispatcher, 'no proxy agent') ?? inside(dispatcher, 'proxy agent');
  if (direct) return timeoutsOf(direct);
  const { headersTimeout, bodyTimeout } = Object(inside(dispatcher, 'options')) as Timeouts;
  return { headersTimeout, bodyTimeout };
}
