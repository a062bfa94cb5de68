// Importing this starts gathering, in a run under `querymock report`.
import { printWarning } from '../messages/print-warning';
import { messageOf } from '../messages/show';
import { platform } from '../platform';
import { builtFile } from '../platform/node';
import { outerGlobal, requireOutside } from '../platform/node-sandbox';
import type * as gather from './gather';
import { FOLDER, ROOT } from './journal';
import { preloadChecks } from './preload';

const { [FOLDER]: folder, [ROOT]: root } = outerGlobal.process.env;

/** `realm` is the global object of the tests. */
export function gatherFrom(realm: object): void {
  if (!folder || !root) return;
  try {
    preloadChecks();
    // Outside Jest's sandbox it loads once for each worker, and what a test mocks is not its own.
    const { observe } = requireOutside(builtFile('gather.js')) as typeof gather;
    Object.assign(platform, { observer: observe(realm, folder, root) });
  } catch (error) {
    printWarning(`querymock report cannot gather from this process: ${messageOf(error)}`);
  }
}

gatherFrom(globalThis);
