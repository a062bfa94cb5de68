import { AsyncLocalStorage } from 'node:async_hooks';
import { onVitestTask, type Task, titleOf, vitestTest } from '../../../platform/vitest';
import type { Runner } from './runner';

/** Vitest keeps only the test that began last. This costs nothing until a concurrent test enters it. */
const concurrent = new AsyncLocalStorage<Task>();

export const vitest: Runner = (realm, onFile) => {
  if (!vitestTest(realm)) return undefined;

  function onTask(task: Task): void {
    if (task.type === 'test' && task.concurrent) concurrent.enterWith(task);
    if (task.filepath) onFile();
  }

  return () => {
    onVitestTask(realm, onTask);
    const latest = vitestTest(realm);
    const own = concurrent.getStore();
    const isAlone = latest?.task?.type === 'test' && !latest.task.concurrent;
    const isOwn = !isAlone && own && own.result?.duration === undefined;
    return latest && isOwn ? { ...latest, title: titleOf(own) } : latest;
  };
};
