import { platform } from '../../platform';

let loan: { fake: typeof queueMicrotask; lent: typeof queueMicrotask; readers: number } | undefined;

/** Node ends a body's stream in a microtask. With sinon's fake one, reading would never end. */
export async function withRealMicrotasks<T>(read: () => Promise<T>): Promise<T> {
  if (!('clock' in queueMicrotask)) return read();
  if (loan?.lent !== queueMicrotask) {
    const real = (task: () => void) => void Promise.resolve().then(task);
    // With the fake's properties, which sinon needs should it be uninstalled meanwhile.
    loan = { fake: queueMicrotask, lent: Object.assign(real, queueMicrotask), readers: 0 };
    globalThis.queueMicrotask = loan.lent;
  }
  const own = loan;
  own.readers++;
  // A newer Node has queued it already, when the Request was made.
  const { clock } = own.fake as unknown as { clock: { runMicrotasks(): void } };
  const cancel = platform.realTimer(() => clock.runMicrotasks(), 20);
  try {
    return await read();
  } finally {
    cancel();
    if (--own.readers === 0 && queueMicrotask === own.lent) globalThis.queueMicrotask = own.fake;
  }
}
