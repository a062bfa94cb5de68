import assert from 'node:assert';
import { libraries } from '../libraries.mjs';
import { heap, roundTrip, timeEach } from '../measure.mjs';

export async function trip(library, mocks, oneName) {
  const { start, mock, send } = await libraries[library]();
  const nameOf = (id) => (oneName ? 'User' : `User${id}`);
  start();
  for (let id = 0; id < mocks; id++) mock(nameOf(id), id);
  const request = (run) => {
    // Spreads the requests evenly over the mocks.
    const id = (run * 617) % mocks;
    return roundTrip(send, nameOf(id), id);
  };
  // Every side gets about a second, so that a fast one is as warm as a slow one.
  const estimate = await timeEach(2, request);
  return timeEach(Math.ceil(100 / estimate), request);
}

export async function wholeTest(library) {
  const { start, mock, send, stop } = await libraries[library]();
  return timeEach(40, async () => {
    start();
    for (let id = 0; id < 10; id++) mock(`User${id}`, id);
    await roundTrip(send, 'User5', 5);
    stop();
  });
}

export async function memoryForEachCall(library) {
  const { start, mock, send } = await libraries[library]();
  start();
  const handle = mock('User', 1);
  const calls = (count) =>
    Array.from({ length: count }).reduce(
      (last) => last.then(() => roundTrip(send, 'User', 1)),
      Promise.resolve(),
    );
  await calls(500);
  const before = await heap();
  await calls(1500);
  const after = await heap();
  if (handle) assert.strictEqual(handle.callCount, 2000);
  return (after - before) / 1500;
}

export async function memoryForEachCycle(library) {
  const { start, mock, send, stop } = await libraries[library]();
  async function cycles(count) {
    for (let cycle = 0; cycle < count; cycle++) {
      start();
      mock('User', cycle);
      await roundTrip(send, 'User', cycle);
      stop();
    }
    return heap();
  }
  // The first lot warms up, as compiled code takes memory too.
  const before = await cycles(2000);
  return ((await cycles(2000)) - before) / 2000;
}
