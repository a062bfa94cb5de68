// All that reads Vitest's private members. `realm` is the global object of the test file.

/** A test, a suite or a file. Vitest gives the same objects to hooks and reporters. */
export interface Task {
  type: string;
  name: string;
  suite?: Task;
  /** Only a file has it. */
  filepath?: string;
  concurrent?: boolean;
  file?: Task;
  tasks?: Task[];
  mode?: string;
  result?: { state?: string; duration?: number };
}

interface WorkerState {
  filepath?: string;
  current?: Task | undefined;
}

export const workerOf = (realm: object) =>
  Reflect.get(realm, '__vitest_worker__') as WorkerState | undefined;

const pathOf = ({ name, suite }: Task): string =>
  suite && !suite.filepath ? `${pathOf(suite)} > ${name}` : name;

export const titleOf = (task: Task | undefined): string =>
  task?.type === 'test' ? pathOf(task) : '';

/** The task that began last. Gives nothing under another runner, or if the worker's state is gone. */
export function vitestTest(realm: object) {
  const worker = workerOf(realm);
  return worker && { file: worker.filepath, title: titleOf(worker.current) };
}

/** Does what `vi.importActual` would do in `importer`. It rejects if Vitest's mocker is gone. */
export async function importThroughVitest(realm: object, name: string, importer: string) {
  const mocker = Reflect.get(realm, '__vitest_mocker__') as {
    importActual(name: string, importer: string): Promise<object>;
  };
  return mocker.importActual(name, importer);
}
