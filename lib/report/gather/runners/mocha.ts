// Only the path of Mocha's module is private here. The rest is what Mocha gives to reporters.
import type { EventEmitter } from 'node:events';
import { memoize } from '../../../values/memo';
import { loaded, type Runner } from './runner';

interface Runnable {
  type: string;
  file?: string;
  title: string;
  fullTitle(): string;
}

interface MochaRunner extends EventEmitter {
  suite: { total(): number };
  grepTotal(suite: object): number;
}

export const loadedMocha = () =>
  loaded(/[\\/]mocha[\\/]lib[\\/]mocha\.c?js$/) as
    { Runner?: { prototype: MochaRunner } } | undefined;

const isForEach = ({ title }: Runnable) => /^"\w+ each"/.test(title);

export const mocha: Runner = (_, onFile) => {
  const prototype = loadedMocha()?.Runner?.prototype;
  if (!prototype) return undefined;

  let current: { runner: MochaRunner; runnable: Runnable } | undefined;
  // The runner is made after the test files load, and nothing leads to it but its own events.
  // eslint-disable-next-line @typescript-eslint/unbound-method -- called with its `this` below
  const { emit } = prototype;
  prototype.emit = function (this: MochaRunner, name: string, ...args: unknown[]) {
    const runnable = args[0] as Runnable;
    // A hook for each test runs between that test's events, and counts as part of it.
    if (name === 'test' || name === 'test end' || (name === 'hook' && !isForEach(runnable)))
      current = { runner: this, runnable };
    if (name === 'test end') onFile();
    return emit.call(this, name, ...args);
  };

  return () => {
    if (!current) return undefined;
    const { runner, runnable } = current;
    const title = runnable.type === 'test' ? runnable.fullTitle() : '';
    return { file: runnable.file, title, isFiltered: isFiltered(runner) };
  };
};

const isFiltered = memoize(
  (runner: MochaRunner) => runner.grepTotal(runner.suite) < runner.suite.total(),
);
