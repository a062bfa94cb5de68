// An interceptor of nock 14 and msw 2 belongs to the one that started first, and takes no count of
// its users. Whichever of them stops, or even loads, would take it from the other.
import { define, patch, type Undo } from '../patches';
import { hasMsw, listenersOf, nockListenersOf, type Running, running } from './interceptors';

/** nock 14 empties the slots as it loads. It still finds what the global object inherits. */
export function keepMswRunning<T>(loadNock: () => T): T {
  const restore = running().flatMap(({ interceptor, place }) => {
    if (!place || !hasMsw(interceptor.emitter)) return [];
    const parent = Object.getPrototypeOf(place.global) as Record<symbol, unknown>;
    const refill = () => define(place.global, place.slot, interceptor);
    return [patch(parent, place.slot, () => interceptor), refill];
  });
  try {
    return loadNock();
  } finally {
    for (const step of restore) step();
  }
}

/**
 * Keeps a shared interceptor running, and in its slot, when msw closes. If msw owns it, this returns
 * what disposes of it once nock is done with it too.
 */
export function keepSharedInterceptor({ interceptor, place }: Running): Undo | undefined {
  const { emitter, dispose } = interceptor;
  // Disposing of it takes this listener away too.
  if (!place || emitter.listenerCount('removeListener') > 0) return undefined;
  const [nockListener] = nockListenersOf(emitter);
  if (!nockListener) return undefined;
  emitter.on('removeListener', () => {
    if (interceptor.readyState === 'APPLIED') define(place.global, place.slot, interceptor);
  });
  if (listenersOf(emitter)[0] === nockListener) return undefined;

  define(interceptor, 'dispose', () => {
    const kept = nockListenersOf(emitter);
    for (const type of ['request', 'response', 'connection']) {
      const mswListeners = listenersOf(emitter, type).filter((it) => !kept.includes(it));
      for (const listener of mswListeners) emitter.removeListener(type, listener);
    }
  });
  return () => dispose.call(interceptor);
}
