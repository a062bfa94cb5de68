// nock 14 starts and fails a request in `process.nextTick`, which fake timers often freeze.
import type { Socket } from 'node:net';
import { PassThrough } from 'node:stream';
import { outerGlobal } from '../../platform/node-sandbox';

const isFake = (tick: object) => 'clock' in tick || '_isMockFunction' in tick;

const frozen = () =>
  new Error(
    "querymock: nock cannot answer while process.nextTick is faked. Leave 'nextTick' and " +
      "'queueMicrotask' out: useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', " +
      "'setInterval', 'clearInterval', 'Date'] }).",
  );

/**
 * Makes the next call of a faked `process.nextTick` real. Call it right before nock's own.
 * @throws if Node's streams are frozen too, as then nothing could answer.
 */
export function unfakeNextTickOnce(): void {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- only put back, never called
  const faked = process.nextTick;
  if (!isFake(faked)) return;
  const restore = () => {
    if (process.nextTick === lent) process.nextTick = faked;
  };
  const lent = (callback: (...args: unknown[]) => void, ...args: unknown[]) => {
    restore();
    void Promise.resolve().then(() => callback(...args));
  };
  process.nextTick = lent;
  void Promise.resolve().then(restore);

  // Jest fakes a copy of `process`; sinon fakes the one that Node itself uses, and this takes the loan.
  new PassThrough().destroy();
  if (process.nextTick !== lent) {
    throw frozen();
  }
}

/** sinon fakes the one that Node itself uses. */
export const isNextTickFrozen = (): boolean => isFake(Reflect.get(outerGlobal.process, 'nextTick'));

/** nock 15 works on sockets, which stall on sinon's faked tick before any hook of ours is called. */
export function failIfFrozen(socket: Socket): void {
  const { clock } = Reflect.get(outerGlobal.process, 'nextTick') as {
    clock?: { runMicrotasks(): void };
  };
  if (!clock) return;
  void Promise.resolve().then(() => {
    // The first run lets the client attach its listeners, and the second delivers the error.
    clock.runMicrotasks();
    socket.destroy(frozen());
    clock.runMicrotasks();
  });
}
