// All that we know of @sinonjs/fake-timers, on which the fake timers of Jest and Vitest stand too.
import { platform } from '../../platform';
import { patch, type Undo } from '../patches';

/** The clock that a faked function belongs to. */
export const clockOf = (candidate: object) =>
  (candidate as { clock?: { runMicrotasks?: () => void } }).clock;

let real: { queue: typeof queueMicrotask; undo: Undo; readers: number } | undefined;

/** Node ends a body's stream in a microtask. With a faked one, reading would never end. */
export async function withRealMicrotasks<T>(read: () => Promise<T>): Promise<T> {
  const clock = clockOf(queueMicrotask);
  if (!clock) return read();
  if (real?.queue !== queueMicrotask) {
    // With the fake's properties, which its clock needs should it be uninstalled meanwhile.
    const queue = Object.assign(
      (task: () => void) => void Promise.resolve().then(task),
      queueMicrotask,
    );
    real = { queue, undo: patch(globalThis, 'queueMicrotask', () => queue), readers: 0 };
  }
  const own = real;
  own.readers++;
  // A newer Node has queued it already, when the Request was made.
  const cancel = platform.realTimer(() => clock.runMicrotasks?.(), 20);
  try {
    return await read();
  } finally {
    cancel();
    if (--own.readers === 0) own.undo();
  }
}
