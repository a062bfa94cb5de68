// All that we know of undici's insides. Every dispatcher that opens connections has a method under a
// symbol called "dispatch", which lies beneath an app's interceptors and retries.
import { EventEmitter } from 'node:events';
import { platform } from '../../platform';
import { versionOf } from '../../platform/node-packages';
import { outerGlobal, undoAfterFile } from '../../platform/node-sandbox';
import { type Dictionary, isFunction, isObject } from '../../values/kinds';
import { memoize } from '../../values/memo';
import { symbolIn, underSymbol } from '../../values/symbols';
import { addAccessor, patch } from '../patches';
import type { DispatchOptions, Handler } from './options';

export type Dispatch = (this: object, options: DispatchOptions, handler: Handler) => unknown;

/** Where each copy of undici keeps the global dispatcher, for the older and the newer handlers. */
const OLDER = Symbol.for('undici.globalDispatcher.1');
const NEWER = Symbol.for('undici.globalDispatcher.2');
export const slots = [OLDER, NEWER];

/** A MockAgent holds the user's own mocks, so it is left alone. */
export const isMockAgent = (dispatcher: object): boolean => 'isMockActive' in dispatcher;

/** undici 8's wrapper for older versions leads to the other dispatcher. */
const isHookable = (it: unknown): it is Dictionary =>
  isObject(it) && !isMockAgent(it) && (it as object).constructor.name !== 'Dispatcher1Wrapper';

const inSlots = (global: object): unknown[] => [
  (global as Record<symbol, unknown>)[OLDER],
  (global as Record<symbol, unknown>)[NEWER],
];

export const globalDispatchers = (global: object): Dictionary[] =>
  inSlots(global).filter(isHookable);

function* prototypesOf(value: object): Generator<object> {
  for (let it: unknown = value; isObject(it) && it !== (EventEmitter.prototype as object);) {
    yield it;
    it = Object.getPrototypeOf(it);
  }
}

/** On a hooked class, the dispatcher itself. `compose` gives a Proxy, which reads this from what it wraps. */
const CORE = Symbol('querymock.dispatcher');

/** Returns whether it has taken the request. */
type Take = (dispatcher: object, options: DispatchOptions, handler: Handler) => boolean;

/** Hooks the classes of dispatchers, so that each dispatcher keeps its identity. */
export class DispatcherPatches {
  readonly #take: Take;
  /** The base class of each copy of undici that is hooked, as a prototype. */
  readonly #bases: object[] = [];
  #seen: unknown[] = [];
  /** The file of the app's `undici` package, or null if it has none. */
  #entry: string | null | undefined;
  #package: Dictionary | undefined;

  constructor(take: Take) {
    this.#take = take;
    // Node's own class is in sight only until the app sets another dispatcher.
    for (const dispatcher of this.#current().filter(isHookable)) this.#hookClass(dispatcher);
  }

  /** Hooks what has been loaded or set since the last call. It runs for every mock. */
  apply(): void {
    if (!this.#package) this.#hookPackage();
    const current = this.#current();
    if (current.every((it, index) => it === this.#seen[index])) return;
    const added = current.filter((it) => !this.#seen.includes(it));
    this.#seen = current;
    for (const dispatcher of added.filter(isHookable)) {
      this.#hookClass(dispatcher);
      // Without the private method, the mocks answer from the public one, in front of whatever it does.
      if (!this.#leadsToHook(dispatcher)) this.#hook(dispatcher, 'dispatch');
    }
  }

  /** A wrapper such as RetryAgent does not show what it wraps, so under one, any dispatcher counts. */
  isGlobal(dispatcher: object): boolean {
    const current = this.#current().filter(isHookable);
    return current.some((it) => (coreOf(it) ?? dispatcher) === dispatcher);
  }

  hasInterceptorsOrTimeouts(dispatcher: object): boolean {
    if (coreOf(dispatcher) !== dispatcher) return this.#leadsToHook(dispatcher);
    const { headersTimeout, bodyTimeout } = this.#optionsOf(dispatcher);
    return Boolean(headersTimeout) || Boolean(bodyTimeout);
  }

  withTimeouts(dispatcher: object, options: DispatchOptions): DispatchOptions {
    const own = this.#optionsOf(dispatcher);
    const headersTimeout = options.headersTimeout ?? own.headersTimeout;
    return { ...options, headersTimeout, bodyTimeout: options.bodyTimeout ?? own.bodyTimeout };
  }

  readonly #optionsOf = memoize((dispatcher: object): DispatchOptions => {
    const inner =
      underSymbol(dispatcher, 'no proxy agent') ?? underSymbol(dispatcher, 'proxy agent');
    if (isObject(inner)) return this.#optionsOf(inner);
    const options = underSymbol(dispatcher, 'options');
    if (!options && dispatcher.constructor === this.#package?.Agent) this.#warnOfTimeouts();
    return Object(options) as DispatchOptions;
  });

  #warnOfTimeouts(): void {
    platform.warn(
      `querymock cannot read the options of an Agent of undici ${versionOf('undici') ?? ''}, so its timeouts do not ` +
        'apply to mocks. Update querymock, or give the timeouts to each request.',
    );
  }

  #current(): unknown[] {
    const found = inSlots(globalThis);
    if (outerGlobal !== globalThis) found.push(...inSlots(outerGlobal));
    // Its public function finds it under whichever symbol.
    const get = this.#package?.getGlobalDispatcher;
    if (isFunction(get)) found.push(get());
    return found;
  }

  /** Once the app has loaded it. It may make one of its classes global at any time. */
  #hookPackage(): void {
    try {
      if (this.#entry === undefined)
        this.#entry = require.resolve('undici', { paths: [process.cwd(), __dirname] });
    } catch {
      this.#entry = null;
    }
    const exported: unknown = this.#entry && require.cache[this.#entry]?.exports;
    if (!isObject(exported) || !exported.Agent) return;
    this.#package = exported;
    for (const name of ['Agent', 'Pool', 'Client', 'ProxyAgent', 'EnvHttpProxyAgent']) {
      if (isFunction(exported[name])) this.#hookClass(exported[name].prototype as object);
    }
  }

  #hookClass(dispatcher: object): void {
    if (CORE in dispatcher) return;
    const chain = [...prototypesOf(dispatcher)];
    const owner = chain.find((it) => symbolIn(it, 'dispatch')) as
      Record<symbol, unknown> | undefined;
    if (!owner) return;
    this.#hook(owner, symbolIn(owner, 'dispatch') as symbol);
    undoAfterFile(
      addAccessor(owner, CORE, {
        get(this: object) {
          return this;
        },
      }),
    );
    this.#bases.push(chain.at(-1) as object);
  }

  #hook(owner: object, key: PropertyKey): void {
    const take = this.#take;
    const undo = patch(owner as Record<PropertyKey, Dispatch>, key, (next) => {
      return function (options, handler) {
        return take(this, options, handler) || next.call(this, options, handler);
      };
    });
    undoAfterFile(undo);
  }

  /** Whether the requests of this dispatcher come to a hook, if only by way of another. */
  #leadsToHook(dispatcher: object): boolean {
    return this.#bases.some((base) => Object.prototype.isPrototypeOf.call(base, dispatcher));
  }
}

const coreOf = (dispatcher: object): unknown => (dispatcher as Record<symbol, unknown>)[CORE];
