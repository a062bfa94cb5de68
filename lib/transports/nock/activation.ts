// Switches nock on, and knows by their identity the functions that it puts in place.
import type Nock from 'nock';
import { types } from 'node:util';
import { undoAfterFile } from '../../platform/node-sandbox';
import { looksLikeInterceptorsFetch, recordNockListeners } from '../msw/interceptors';
import { senders } from '../node-http/patches';
import { define, patch } from '../patches';
import type { Adapter } from './adapter';

const places = [...senders, { module: globalThis, name: 'fetch' }];
const patchable = () => places.map(({ module, name }) => Reflect.get(module, name) as typeof fetch);

/** nock leaves a global read-only if it had a getter, as in Vitest. Tests and older releases of msw assign to it. */
function keepWritable(): void {
  for (const name of ['fetch', 'XMLHttpRequest']) {
    const found = Object.getOwnPropertyDescriptor(globalThis, name);
    if (found?.writable === false) define(globalThis, name, found.value);
  }
}

export class Activation {
  readonly #adapter: Adapter;
  /** For each function that nock put in place, the one that it replaced, if that is known. */
  readonly #patches = new WeakMap<object, typeof fetch | undefined>();
  /** The adapter's mark of the latest activation that has been dealt with. */
  #latest: object | undefined;

  constructor(adapter: Adapter) {
    this.#adapter = adapter;
  }

  isPatch(candidate: object): boolean {
    return this.#patches.has(candidate);
  }

  originalOf(candidate: object): typeof fetch | undefined {
    return this.#patches.get(candidate);
  }

  /** Runs a step that may switch nock on, and notes what it did. */
  watch<T>(step: () => T): T {
    const [before, earlier] = [patchable(), this.#adapter.activation?.()];
    const result = recordNockListeners(step);
    keepWritable();
    patchable().forEach((now, index) => {
      if (now !== before[index]) this.#patches.set(now, before[index]);
    });
    const activation = this.#adapter.activation?.();
    if (activation !== earlier) this.#latest = activation;
    return result;
  }

  /** From now on, the user's own `nock.activate()` is watched too. */
  follow(nock: typeof Nock, isMswListening: () => boolean): void {
    this.#adopt(nock, isMswListening);
    undoAfterFile(patch(nock, 'activate', (activate) => () => this.watch(activate)));
  }

  /** Returns whether nock had to be switched on. */
  ensureActive(nock: typeof Nock, isMswListening: () => boolean): boolean {
    const activation = this.#adapter.activation?.();
    if (activation !== this.#latest && nock.isActive()) {
      // Without one, a library that was there before nock has put back what it found.
      if (activation) this.#adopt(nock, isMswListening);
      else nock.restore();
    }
    if (nock.isActive()) return false;
    this.watch(() => this.#adapter.activate(nock));
    return true;
  }

  /** Takes note of the patches of a nock that was switched on out of our sight. */
  #adopt(nock: typeof Nock, isMswListening: () => boolean): void {
    const current = patchable();
    const isNew = this.#adapter.activation?.() !== this.#latest;
    let originals: (typeof fetch)[] = [];
    // Only switching it off shows what lies beneath, and that would take msw's listeners away.
    if (isNew && nock.isActive() && !isMswListening()) {
      nock.restore();
      originals = patchable();
      this.watch(nock.activate);
      // What was there still leads to nock, and may be the user's own wrapper.
      places.forEach(({ module, name }, index) => define(module, name, current[index]));
    }
    this.#latest = this.#adapter.activation?.();
    current.forEach((it, index) => {
      const isNockPatch =
        it === globalThis.fetch
          ? nock.isActive() && looksLikeInterceptorsFetch(it, this.#adapter.isAtSocket)
          : types.isProxy(it);
      if (isNockPatch && !this.isPatch(it)) this.#patches.set(it, originals[index]);
    });
  }
}
