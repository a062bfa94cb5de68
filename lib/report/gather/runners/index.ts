// No runner has a public way to ask which test is running, so each adapter reads its runner's own
// record of it. If the file or the filter cannot be read, the report says so, and no file counts as run.
import { watchJestTests } from '../../../platform/jest';
import { mocha } from './mocha';
import { nodeTest } from './node-test';
import { playwright } from './playwright';
import type { Runner, Running } from './runner';
import { vitest } from './vitest';

const jest: Runner = (realm) => (realm === globalThis ? undefined : watchJestTests(realm));

export function findRunner(realm: object, onFile: () => void): Running {
  for (const runner of [vitest, jest, playwright, mocha]) {
    const running = runner(realm, onFile);
    if (running) return running;
  }
  return nodeTest();
}
