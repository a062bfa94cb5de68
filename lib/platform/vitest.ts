// All that reads Vitest's private members. `realm` is the global object of the test file.

/** A test, a suite or a file. Vitest gives the same objects to hooks and reporters. */
export interface Task {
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
  current?: Task | undefined;
  config?: { testNamePattern?: RegExp };
}

const workerOf = (realm: object) =>
  Reflect.get(realm, '__vitest_worker__') as WorkerState | undefined;

const pathOf = ({ name, suite }: Task): string =>
  suite && !suite.filepath ? `${pathOf(suite)} > ${name}` : name;

export const titleOf = (task: Task | undefined): string =>
  task?.type === 'test' ? pathOf(task) : '';

/** The task that began last. Gives nothing under another runner, or if the worker's state is gone. */
export function vitestTest(realm: object) {
  const worker = workerOf(realm);
  if (!worker) return undefined;
  const { filepath: file, current: task, config = {} } = worker;
  const isFiltered = 'testNamePattern' in config ? !!config.testNamePattern : undefined;
  return { file, task, title: titleOf(task), isFiltered };
}

const watched = new WeakSet<WorkerState>();

/** Calls the listener where each task's own work starts. A worker gets a new state for each file. */
export function onVitestTask(realm: object, listener: (task: Task) => void): void {
  const worker = workerOf(realm);
  if (!worker || watched.has(worker)) return;
  watched.add(worker);
  let { current } = worker;
  Object.defineProperty(worker, 'current', {
    configurable: true,
    enumerable: true,
    get: () => current,
    set(task: Task | undefined) {
      current = task;
      if (task) listener(task);
    },
  });
}

/** Does what `vi.importActual` would do in `importer`. It rejects if Vitest's mocker is gone. */
export async function importThroughVitest(realm: object, name: string, importer: string) {
  const mocker = Reflect.get(realm, '__vitest_mocker__') as {
    importActual(name: string, importer: string): Promise<object>;
  };
  return mocker.importActual(name, importer);
}
