import { AsyncLocalStorage } from 'node:async_hooks';
import type { Runner } from './runner';

interface Task {
  type: string;
  name: string;
  suite?: Task;
  /** Only a file has it. */
  filepath?: string;
  concurrent?: boolean;
  result?: { duration?: number };
}

interface WorkerState {
  filepath?: string;
  current?: Task;
  config: { testNamePattern?: RegExp };
}

const titleOf = ({ name, suite }: Task): string =>
  suite && !suite.filepath ? `${titleOf(suite)} > ${name}` : name;

/** It costs nothing until a concurrent test enters it. */
const concurrent = new AsyncLocalStorage<Task>();

export const vitest: Runner = (realm, onFile) => {
  const stateNow = () => Reflect.get(realm, '__vitest_worker__') as WorkerState | undefined;
  if (!stateNow()) return undefined;
  const watched = new WeakSet<WorkerState>();

  /** Vitest keeps only the test that began last, and sets that where the test's own work starts. */
  function watch(state: WorkerState): void {
    let { current } = state;
    watched.add(state);
    Object.defineProperty(state, 'current', {
      configurable: true,
      enumerable: true,
      get: () => current,
      set(task: Task | undefined) {
        current = task;
        if (task?.type === 'test' && task.concurrent) concurrent.enterWith(task);
        if (task?.filepath) onFile();
      },
    });
  }

  return () => {
    const state = stateNow();
    if (!state) return undefined;
    if (!watched.has(state)) watch(state);
    const { current, filepath, config } = state;
    const isAlone = current?.type === 'test' && !current.concurrent;
    const own = concurrent.getStore();
    const task = !isAlone && own && own.result?.duration === undefined ? own : current;
    const title = task?.type === 'test' ? titleOf(task) : '';
    return { file: filepath, title, isFiltered: !!config.testNamePattern };
  };
};
