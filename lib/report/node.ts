// Importing this starts gathering, in a run under `querymock report`.
import { platform } from '../platform';
import { builtFile } from '../platform/node';
import { outerGlobal, requireOutside } from '../platform/node-sandbox';
import type * as gather from './gather';
import { FOLDER, ROOT } from './journal';
import { preloadChecks } from './preload';

const { [FOLDER]: folder, [ROOT]: root } = outerGlobal.process.env;
if (folder && root) {
  preloadChecks();
  // Outside Jest's sandbox it loads once for each worker, and what a test mocks is not its own.
  const { observe } = requireOutside(builtFile('gather.js')) as typeof gather;
  Object.assign(platform, { observer: observe(globalThis, folder, root) });
}
