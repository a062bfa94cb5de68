// An interceptor of nock 14 and msw 2 belongs to the one that started first, and takes no count of
// its users. Whichever of them stops, or even loads, would take it from the other.
import { hasMsw, isNocks, listenersOf, type Place, type Running, running } from './interceptors';

const putBack = ({ global, slot }: Place, value: unknown) =>
  Object.defineProperty(global, slot, { value, configurable: true, writable: true });

/** nock 14 empties the slots as it loads. It still finds what the global object inherits. */
export function keepingMsws<T>(loadNock: () => T): T {
  const kept = running().flatMap(({ interceptor, place }) =>
    place && hasMsw(interceptor.emitter)
      ? [{ interceptor, place, parent: Object.getPrototypeOf(place.global) as object }]
      : [],
  );
  for (const { interceptor, place, parent } of kept) Reflect.set(parent, place.slot, interceptor);
  try {
    return loadNock();
  } finally {
    for (const { interceptor, place, parent } of kept) {
      Reflect.deleteProperty(parent, place.slot);
      putBack(place, interceptor);
    }
  }
}

const putOff: (() => void)[] = [];

/** Keeps a shared interceptor running, and in its slot, when msw closes. */
export function keepForBoth({ interceptor, place }: Running): void {
  const { emitter, dispose } = interceptor;
  // Disposing of it takes this listener away too.
  if (!place || emitter.listenerCount('removeListener') > 0) return;
  const nocksTurn = listenersOf(emitter, 'request').findIndex(isNocks);
  if (nocksTurn < 0) return;
  emitter.on('removeListener', () => {
    if (interceptor.readyState === 'APPLIED') putBack(place, interceptor);
  });
  if (nocksTurn === 0) return;

  putOff.push(() => dispose.call(interceptor));
  interceptor.dispose = () => {
    for (const type of ['request', 'response', 'connection']) {
      const msws = listenersOf(emitter, type).filter((it) => !isNocks(it));
      for (const listener of msws) emitter.removeListener(type, listener);
    }
  };
}

/** Once nock is done with them too. */
export function disposeOfKept(): void {
  for (const dispose of putOff.splice(0)) dispose();
}
