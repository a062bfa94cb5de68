// All that reads Jest's private members. `realm` is the global object of the test file.
// Each function gives or does nothing where its member is gone, and its caller says what follows.

interface ExpectState {
  testPath?: string;
  currentTestName?: string;
  currentConcurrentTestName?: () => string | undefined;
}

export interface Block {
  name: string;
  parent?: Block;
  concurrent?: boolean;
  children?: Block[];
  errors?: unknown[];
  /** Of a test. It is null until the test is over. */
  status?: 'done' | 'skip' | 'todo' | null;
}

/** The state of jest-circus, which runs the tests. */
interface Circus {
  currentlyRunningTest: Block | null;
  rootDescribeBlock: Block;
  hasStarted: boolean;
}

const circusMembers: (keyof Circus)[] = ['currentlyRunningTest', 'rootDescribeBlock', 'hasStarted'];

/** What `expect.getState()` gives, also in a project without a global `expect`. */
function expectState(realm: object): ExpectState {
  const { expect } = realm as { expect?: { getState?: () => ExpectState | undefined } };
  const matchers: unknown = Reflect.get(realm, Symbol.for('$$jest-matchers-object'));
  return (matchers as { state?: ExpectState } | undefined)?.state ?? expect?.getState?.() ?? {};
}

const circusKeys = new WeakMap<object, symbol>();

export function circusOf(realm: object): Circus | undefined {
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

export const titleOf = ({ name, parent }: Block): string =>
  parent?.parent ? `${titleOf(parent)} ${name}` : name;

const isConcurrent = ({ concurrent, children = [] }: Block): boolean =>
  !!concurrent || children.some(isConcurrent);

const overlaps = new WeakMap<Circus, boolean>();

/** Gives nothing under another runner, and in `setupFiles`, where no file is known yet. */
export function jestTest(realm: object) {
  const { testPath: file, currentTestName = '', currentConcurrentTestName } = expectState(realm);
  if (!file) return undefined;
  const circus = circusOf(realm);
  if (!circus) return { file, title: currentTestName };

  // The asynchronous context can be an earlier test's, so it is only asked where tests overlap.
  if (circus.hasStarted && !overlaps.has(circus))
    overlaps.set(circus, isConcurrent(circus.rootDescribeBlock));
  const own = overlaps.get(circus) ? currentConcurrentTestName?.() : undefined;
  const test = circus.currentlyRunningTest;
  return { file, title: own ?? (test ? titleOf(test) : '') };
}

/** Jest 30 tells its event handlers when a file is done, and after that takes its globals apart. */
export function onJestTeardown(realm: object, listener: () => void): void {
  const handlers: unknown = Reflect.get(realm, Symbol.for('EVENT_HANDLERS'));
  if (!Array.isArray(handlers)) return;
  handlers.push((event?: { name?: string }) => {
    if (event?.name === 'teardown') listener();
  });
}
