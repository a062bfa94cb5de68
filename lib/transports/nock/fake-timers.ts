// nock 14 starts and fails a request in `process.nextTick`, which fake timers often freeze.
import type { Socket } from 'node:net';
import { PassThrough } from 'node:stream';
import { outerGlobal } from '../../platform/node-sandbox';
import { patch } from '../patches';
import { clockOf } from '../web/sinon';

const tickOf = (owner: NodeJS.Process) => Reflect.get(owner, 'nextTick') as object;
const isFake = (tick: object) => clockOf(tick) !== undefined || '_isMockFunction' in tick;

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
  if (!isFake(tickOf(process))) return;
  const realOnce = (callback: (...args: unknown[]) => void, ...args: unknown[]) => {
    restore();
    void Promise.resolve().then(() => callback(...args));
  };
  const restore = patch(process, 'nextTick', () => realOnce);
  void Promise.resolve().then(restore);

  // Jest fakes a copy of `process`. sinon fakes Node's own, so a stream uses up the one real call.
  new PassThrough().destroy();
  if (tickOf(process) !== realOnce) throw frozen();
}

/** Whether Node's own streams are stalled. */
export const isNextTickFrozen = (): boolean => isFake(tickOf(outerGlobal.process));

/** nock 15 works on sockets, which stall on sinon's faked tick before any hook of ours is called. */
export function failIfFrozen(socket: Socket): void {
  const clock = clockOf(tickOf(outerGlobal.process));
  if (!clock) return;
  void Promise.resolve().then(() => {
    // The first run lets the client attach its listeners, and the second delivers the error.
    clock.runMicrotasks?.();
    socket.destroy(frozen());
    clock.runMicrotasks?.();
  });
}
