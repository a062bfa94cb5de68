// No runner has a public way to ask which test is running, or how a file's tests ended, so each
// adapter reads its runner's own record. A file has run whole only if that shows every test passing.
import { jest } from './jest';
import { mocha } from './mocha';
import { nodeTest } from './node-test';
import { playwright } from './playwright';
import type { Progress, Running } from './runner';
import { vitest } from './vitest';

export function findRunner(realm: object, progress: Progress): Running {
  for (const runner of [vitest, jest, playwright, mocha]) {
    const running = runner(realm, progress);
    if (running) return running;
  }
  return nodeTest(progress);
}
