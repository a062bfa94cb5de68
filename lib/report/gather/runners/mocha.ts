// The path of Mocha's module and `hasOnly` are private. The rest is what Mocha gives to reporters.
import type { EventEmitter } from 'node:events';
import { obtain } from '../../../values/memo';
import { loaded, type Runner, WHICH_RAN } from './runner';

interface Runnable {
  type?: string;
  file?: string;
  title: string;
  state?: string;
  ctx?: { currentTest?: Runnable };
  fullTitle(): string;
}

interface Suite {
  tests: Runnable[];
  suites: Suite[];
  hasOnly?: () => boolean;
}

interface MochaRunner extends EventEmitter {
  suite: Suite;
}

export const loadedMocha = () =>
  loaded(/[\\/]mocha[\\/]lib[\\/]mocha\.c?js$/) as
    { Runner?: { prototype: MochaRunner } } | undefined;

const isForEach = ({ title }: Runnable) => /^"\w+ each"/.test(title);

const toTest = (it: Runnable) => ({
  file: it.file,
  title: it.type === 'test' ? it.fullTitle() : '',
});

function testsByFile(suite: Suite, found = new Map<string, Runnable[]>()) {
  for (const test of suite.tests) if (test.file) obtain(found, test.file, () => []).push(test);
  for (const inner of suite.suites) testsByFile(inner, found);
  return found;
}

export const mocha: Runner = (_, progress) => {
  const prototype = loadedMocha()?.Runner?.prototype;
  if (!prototype) return undefined;

  const followed = new WeakSet<MochaRunner>();
  let current: Runnable | undefined;
  let isFirstEvent = true;

  function hear(runner: MochaRunner, name: string, runnable: Runnable | undefined): void {
    const { suite } = runner;
    // A first event that ends a test or a hook shows that querymock was loaded inside that.
    if (isFirstEvent && runnable?.type && name !== 'test' && name !== 'hook') {
      current = (isForEach(runnable) && runnable.ctx?.currentTest) || runnable;
      progress.wasIn(toTest(current));
    }
    isFirstEvent = false;
    // A hook for each test runs between that test's events, and counts as part of it.
    if (name === 'test' || name === 'test end') current = runnable;
    if (name === 'hook' && runnable && !isForEach(runnable)) current = runnable;

    if (!suite.hasOnly) return progress.cannotTell(WHICH_RAN);
    if (!followed.has(runner)) {
      followed.add(runner);
      for (const file of testsByFile(suite).keys()) progress.began(file);
    }
    if (name !== 'end') return;
    // `.only` takes the other tests out of the tree.
    const isPruned = suite.hasOnly();
    for (const [file, tests] of testsByFile(suite)) {
      const ran = tests.filter(({ state }) => state === 'passed' || state === 'failed');
      progress.results(file, () => ran.map((it) => [it.fullTitle(), it.state === 'passed']));
      progress.ended(file, !isPruned && tests.every(({ state }) => state === 'passed'));
    }
  }

  // The runner is made after the test files load, and nothing leads to it but its own events.
  // eslint-disable-next-line @typescript-eslint/unbound-method -- called with its `this` below
  const { emit } = prototype;
  prototype.emit = function (this: MochaRunner, name: string, ...args: unknown[]) {
    try {
      if (/^(start|end|suite|test|hook|pass|fail|pending|retry)\b/.test(name))
        hear(this, name, args[0] as Runnable | undefined);
    } catch {
      progress.cannotTell(WHICH_RAN);
    }
    return emit.call(this, name, ...args);
  };
  return () => current && toTest(current);
};
