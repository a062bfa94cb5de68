import { AsyncLocalStorage } from 'node:async_hooks';
import { type Enter, type Isolation, isolations } from '../timing/isolation';
import { undoAfterFile } from './node-sandbox';

let storage: AsyncLocalStorage<Isolation> | undefined;

/** The storage is made on first use, since it slows every promise of the process. */
export function nodeIsolator(): Enter {
  if (!storage) {
    const made = (storage = new AsyncLocalStorage<Isolation>());
    isolations.current = () => made.getStore();
    undoAfterFile(() => made.disable());
  }
  return storage.run.bind(storage);
}
