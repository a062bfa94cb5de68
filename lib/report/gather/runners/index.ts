// No runner has a public way to ask which test is running. Each file here reads one runner's own
// record of it. Should that stop working, findings merely lose their titles.
import { jest } from './jest';
import { mocha } from './mocha';
import { nodeTest } from './node-test';
import { playwright } from './playwright';
import type { Running } from './runner';
import { vitest } from './vitest';

export function findRunner(realm: object, onFile: () => void): Running {
  for (const runner of [vitest, jest, playwright, mocha]) {
    const running = runner(realm, onFile);
    if (running) return running;
  }
  return nodeTest();
}
