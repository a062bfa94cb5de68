import { harmlessly } from '../messages/harmlessly';
import { expectState } from '../platform/jest';
import { vitestTest } from '../platform/vitest';

export interface NamedTest {
  file?: string | undefined;
  title?: string | undefined;
}

/** The test that Jest or Vitest is running. React may render with no test on the stack. */
export function runningTest(): NamedTest {
  const { testPath, currentTestName } = harmlessly(() => expectState(globalThis)) ?? {};
  return testPath ? { file: testPath, title: currentTestName } : (vitestTest(globalThis) ?? {});
}
