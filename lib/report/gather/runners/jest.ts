import type { Runner } from './runner';

interface Block {
  name: string;
  parent?: Block;
  concurrent?: boolean;
  children?: Block[];
}

interface Circus {
  currentlyRunningTest: Block | null;
  rootDescribeBlock: Block;
  hasStarted: boolean;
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

const isConcurrent = ({ concurrent, children = [] }: Block): boolean =>
  !!concurrent || children.some(isConcurrent);

export const jest: Runner = (realm) => {
  if (realm === globalThis) return undefined;
  let circusKey: symbol | undefined;
  let overlaps: boolean | undefined;
  const read = (key: symbol | undefined): unknown => key && Reflect.get(realm, key);

  return () => {
    // Neither is there yet in `setupFiles`.
    const expectations = read(Symbol.for('$$jest-matchers-object')) as { state?: Expectations };
    const state = (expectations as typeof expectations | undefined)?.state ?? {};
    circusKey ??= Object.getOwnPropertySymbols(realm).find(
      ({ description }) => description === 'JEST_STATE_SYMBOL',
    );
    const circus = read(circusKey) as Circus | undefined;

    // The asynchronous context can be an earlier test's, so it is only asked where tests overlap.
    if (circus?.hasStarted) overlaps ??= isConcurrent(circus.rootDescribeBlock);
    const own = overlaps ? state.currentConcurrentTestName?.() : undefined;
    const test = circus?.currentlyRunningTest;
    const title = own ?? (circus ? test && titleOf(test) : state.currentTestName);
    const isFiltered = !!(circus?.testNamePattern ?? circus?.hasFocusedTests);
    return { file: state.testPath, title: title ?? '', isFiltered };
  };
};
