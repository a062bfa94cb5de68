// Work that a test set off and cannot await, such as a socket that is closing. `attach` lets it
// finish inside that test.
const waits = new Set<() => Promise<unknown>>();

/** Notes how to wait for such work. Returns the function to call if it finishes by itself. */
export function noteUnderWay(wait: () => Promise<unknown>): () => void {
  waits.add(wait);
  return () => waits.delete(wait);
}

/** Resolves once that work is done. Nothing, if there is none. */
export function underWay(): Promise<unknown> | undefined {
  if (waits.size === 0) return undefined;
  return Promise.all(Array.from(waits, (wait) => wait().then(() => waits.delete(wait))));
}
