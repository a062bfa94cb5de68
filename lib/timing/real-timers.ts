import * as timers from 'node:timers';

// Captured at import, so that our own waiting goes on while a test fakes the clock.
export const { setTimeout: realSetTimeout, clearTimeout: realClearTimeout } = timers;
const { setImmediate: realSetImmediate } = timers;

/** Lets the event loop run its timers and its immediates once. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => realSetTimeout(() => realSetImmediate(resolve), 1));
}
