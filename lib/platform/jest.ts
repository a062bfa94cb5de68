// All that reads Jest's private members. `realm` is the global object of the test file.
// Each function gives or does nothing where its member is gone, and its caller says what follows.

interface ExpectState {
  testPath?: string;
  currentTestName?: string;
  currentConcurrentTestName?: () => string | undefined;
}

interface Block {
  name: string;
  parent?: Block;
  concurrent?: boolean;
  children?: Block[];
  errors?: unknown;
}

/** The state of jest-circus, which runs the tests. */
interface Circus {
  currentlyRunningTest: Block | null;
  rootDescribeBlock: Block;
  hasStarted: boolean;
  hasFocusedTests: boolean;
  testNamePattern: RegExp | null;
}

const circusMembers: (keyof Circus)[] = [
  'currentlyRunningTest',
  'rootDescribeBlock',
  'hasStarted',
  'hasFocusedTests',
  'testNamePattern',
];

/** What `expect.getState()` gives, also in a project without a global `expect`. */
export function expectState(realm: object): ExpectState {
  const { expect } = realm as { expect?: { getState?: () => ExpectState | undefined } };
  const matchers: unknown = Reflect.get(realm, Symbol.for('$$jest-matchers-object'));
  return (matchers as { state?: ExpectState } | undefined)?.state ?? expect?.getState?.() ?? {};
}

const circusKeys = new WeakMap<object, symbol>();

function circusOf(realm: object): Circus | undefined {
  const key =
    circusKeys.get(realm) ??
    Object.getOwnPropertySymbols(realm).find((it) => it.description === 'JEST_STATE_SYMBOL');
  if (!key) return undefined;
  circusKeys.set(realm, key);
  const circus = Object(Reflect.get(realm, key)) as Circus;
  return circusMembers.every((member) => member in circus) ? circus : undefined;
}

/** What the running test has failed with so far. */
export const jestErrors = (realm: object): unknown => circusOf(realm)?.currentlyRunningTest?.errors;

const titleOf = ({ name, parent }: Block): string =>
  parent?.parent ? `${titleOf(parent)} ${name}` : name;

const isConcurrent = ({ concurrent, children = [] }: Block): boolean =>
  !!concurrent || children.some(isConcurrent);

/** Returns a function that gives the running test. No file is known yet in `setupFiles`. */
export function watchJestTests(realm: object) {
  let overlaps: boolean | undefined;
  return () => {
    const { testPath: file, currentTestName = '', currentConcurrentTestName } = expectState(realm);
    const circus = circusOf(realm);
    if (!circus) return { file, title: currentTestName, isFiltered: undefined };

    // The asynchronous context can be an earlier test's, so it is only asked where tests overlap.
    if (circus.hasStarted) overlaps ??= isConcurrent(circus.rootDescribeBlock);
    const own = overlaps ? currentConcurrentTestName?.() : undefined;
    const test = circus.currentlyRunningTest;
    const title = own ?? (test ? titleOf(test) : '');
    return { file, title, isFiltered: !!circus.testNamePattern || circus.hasFocusedTests };
  };
}

/** Jest 30 tells its event handlers when a file is done, and after that takes its globals apart. */
export function onJestTeardown(realm: object, listener: () => void): void {
  const handlers: unknown = Reflect.get(realm, Symbol.for('EVENT_HANDLERS'));
  if (!Array.isArray(handlers)) return;
  handlers.push((event?: { name?: string }) => {
    if (event?.name === 'teardown') listener();
  });
}
