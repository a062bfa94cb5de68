import { outerGlobal } from '../platform/node-sandbox';
import { noteUnderWay } from '../timing/under-way';
import { isNextTickFrozen } from '../transports/nock/fake-timers';

/** A request needs about four to get through node:http and msw. */
const TICKS = 20;

/**
 * Lets `attach` wait for a watched request, but lets no timer run. The suite may have reset its
 * handlers by then, and a request that a timer sends would find none and fail the next test.
 */
export const noteWatchedRequest = (): (() => void) =>
  noteUnderWay(async () => {
    for (let count = 0; count < TICKS && !isNextTickFrozen(); count++)
      await new Promise((resolve) => outerGlobal.process.nextTick(resolve));
  });
