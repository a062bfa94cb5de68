import { jestTest } from './jest';
import { vitestTest } from './vitest';

export interface RunningTest {
  file: string | undefined;
  /** In the runner's own form, with the titles of its groups. Empty outside a test. */
  title: string;
}

/**
 * The one way to ask Jest or Vitest for its test. `realm` is the global object of the test file.
 * The other runners keep no such record, so `querymock report` follows their events.
 */
export function runningTest(realm: object = globalThis): RunningTest | undefined {
  try {
    return vitestTest(realm) ?? jestTest(realm);
  } catch {
    // A test may have stubbed `expect`.
    return undefined;
  }
}
