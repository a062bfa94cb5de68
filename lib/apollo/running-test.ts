import { harmlessly } from '../messages/harmlessly';
import { show } from '../messages/show';
import { platform } from '../platform';

interface Expect {
  getState(): { testPath?: string; currentTestName?: string };
}

/** Names the test that Jest or Vitest is running, as React may render with none on the stack. */
export function runningTest(): () => string | undefined {
  // Vitest has it under the symbol also without globals.
  const expect: unknown =
    Reflect.get(globalThis, 'expect') ?? Reflect.get(globalThis, Symbol.for('expect-global'));
  const { testPath, currentTestName } = harmlessly(() => (expect as Expect).getState()) ?? {};
  return () =>
    testPath &&
    currentTestName &&
    `${platform.userFile(testPath) ?? testPath}, ${show(currentTestName)}`;
}
