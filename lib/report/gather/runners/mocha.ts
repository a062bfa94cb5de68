import type { EventEmitter } from 'node:events';
import { loaded, type Runner } from './runner';

interface Runnable {
  type: string;
  file?: string;
  ctx?: { currentTest?: Runnable };
  originalTitle?: string;
  title: string;
  fullTitle(): string;
}

interface MochaRunner extends EventEmitter {
  currentRunnable?: Runnable;
  _grep?: RegExp;
}

export const mocha: Runner = (_, onFile) => {
  const exported = loaded(/[\\/]mocha[\\/]lib[\\/]mocha\.c?js$/);
  const prototype = (exported as { Runner?: { prototype: MochaRunner } } | undefined)?.Runner
    ?.prototype;
  if (!prototype) return undefined;

  // The runner is made after the test files load, and nothing leads to it but its own events.
  let runner: MochaRunner | undefined;
  // eslint-disable-next-line @typescript-eslint/unbound-method -- called with its `this` below
  const { emit } = prototype;
  prototype.emit = function (this: MochaRunner, name: string, ...args: unknown[]) {
    // eslint-disable-next-line @typescript-eslint/no-this-alias -- that is the point
    runner = this;
    if (name === 'test end') onFile();
    return emit.call(this, name, ...args);
  };

  return () => {
    const runnable = runner?.currentRunnable;
    if (!runnable) return undefined;
    const isForEach = /^"\w+ each"/.test(runnable.title);
    const test = runnable.type === 'test' ? runnable : isForEach && runnable.ctx?.currentTest;
    const isFiltered = runner?._grep?.source !== '.*';
    return { file: (test || runnable).file, title: test ? test.fullTitle() : '', isFiltered };
  };
};
