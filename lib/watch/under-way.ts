import { outerGlobal } from '../platform/node-sandbox';
import { noteUnderWay } from '../timing/under-way';
import { isNextTickFrozen } from '../transports/nock/fake-timers';

/** How often to wait for `process.nextTick`. A request through node:http and msw needs about four. */
const TICKS = 20;

/**
 * Lets `attach` wait for a watched request, but lets no timer run. The suite may have reset its
 * handlers by then, and a request that a timer sends would find none and fail the next test.
 */
export const noteWatchedRequest = (): (() => void) =>
  noteUnderWay(async () => {
    // A faked tick would never come.
    for (let count = 0; count < TICKS && !isNextTickFrozen(); count++)
      await new Promise((resolve) => outerGlobal.process.nextTick(resolve));
  });
