import { AsyncLocalStorage } from 'node:async_hooks';
import { onSet } from '../../../platform/on-set';
import { runningTest } from '../../../platform/running-test';
import { type Task, titleOf, workerOf } from '../../../platform/vitest';
import type { Result } from '../../journal';
import { type Runner, WHICH_RAN } from './runner';

/** Vitest keeps only the test that began last. This costs nothing until a concurrent test enters it. */
const concurrent = new AsyncLocalStorage<Task>();

const isLeftOut = ({ mode }: Task) => mode === 'skip' || mode === 'todo';

/** From the end, where a test is the likeliest to be still to come. */
const isOver = (task: Task): boolean =>
  isLeftOut(task) ||
  (task.tasks
    ? task.tasks.findLast((it) => !isOver(it)) === undefined
    : /^(pass|fail|skip|todo)$/.test(task.result?.state ?? ''));

const hasPassed = (task: Task): boolean =>
  !isLeftOut(task) && (task.tasks?.every(hasPassed) ?? task.result?.state === 'pass');

function resultsOf(task: Task): Result[] {
  const state = task.result?.state;
  if (task.tasks) return task.tasks.flatMap(resultsOf);
  return state === 'pass' || state === 'fail' ? [[titleOf(task), state === 'pass']] : [];
}

export const vitest: Runner = (realm, progress) => {
  if (!workerOf(realm)) return undefined;
  const followed = new WeakSet<object>();
  let open: Task | undefined;

  function look(task: Task | undefined): void {
    const file = task?.filepath ? task : task?.file;
    if (task && !(file?.filepath && file.tasks)) return progress.cannotTell(WHICH_RAN);
    // Until its tests are collected, a file has none.
    if (file?.tasks?.length && !followed.has(file)) {
      followed.add((open = file));
      progress.began(String(file.filepath));
    }
    if (!open || !isOver(open)) return;
    const ended = open;
    open = undefined;
    progress.results(String(ended.filepath), () => resultsOf(ended));
    progress.ended(String(ended.filepath), hasPassed(ended));
  }

  return () => {
    // A worker gets a new state for each file.
    const worker = workerOf(realm);
    if (worker && !followed.has(worker)) {
      followed.add(worker);
      // This runs where each task's own work starts.
      onSet(worker, 'current', () => {
        const task = worker.current;
        if (task?.type === 'test' && task.concurrent) concurrent.enterWith(task);
        look(task);
      });
      look(worker.current);
    }
    const latest = runningTest(realm);
    const own = concurrent.getStore();
    const isAlone = worker?.current?.type === 'test' && !worker.current.concurrent;
    const isOwn = !isAlone && own && own.result?.duration === undefined;
    return latest && isOwn ? { ...latest, title: titleOf(own) } : latest;
  };
};
