import type { Runner } from './runner';

interface Block {
  name: string;
  parent?: Block;
  concurrent?: boolean;
}

interface Circus {
  currentlyRunningTest: Block | null;
  hasFocusedTests: boolean;
  testNamePattern?: RegExp | null;
}

interface Expectations {
  testPath?: string;
  currentTestName?: string;
  currentConcurrentTestName?: () => string | undefined;
}

const titleOf = ({ name, parent }: Block): string =>
  parent?.parent ? `${titleOf(parent)} ${name}` : name;

export const jest: Runner = (realm) => {
  if (realm === globalThis) return undefined;
  let circusKey: symbol | undefined;
  const read = (key: symbol | undefined): unknown => key && Reflect.get(realm, key);

  return () => {
    // Neither is there yet in `setupFiles`.
    const expectations = read(Symbol.for('$$jest-matchers-object')) as { state?: Expectations };
    const state = (expectations as typeof expectations | undefined)?.state ?? {};
    circusKey ??= Object.getOwnPropertySymbols(realm).find(
      ({ description }) => description === 'JEST_STATE_SYMBOL',
    );
    const circus = read(circusKey) as Circus | undefined;

    // The asynchronous context can be an earlier test's, so it is only asked when tests overlap.
    const test = circus?.currentlyRunningTest;
    const title =
      test && !test.concurrent
        ? titleOf(test)
        : (state.currentConcurrentTestName?.() ?? (test || !circus ? state.currentTestName : ''));
    const isFiltered = !!(circus?.testNamePattern ?? circus?.hasFocusedTests);
    return { file: state.testPath, title: title ?? '', isFiltered };
  };
};
