// What nock changes when it is switched on.
import http from 'node:http';
import https from 'node:https';
import type Nock from 'nock';
import { listenersOf, nocksListeners, running } from './msw/interceptors';

export const senders = Object.entries({ http, https }).flatMap(([scheme, module]) =>
  (['request', 'get'] as const).map((name) => ({ scheme, module: module as typeof http, name })),
);

/** For each function that nock put in place, the one that it replaced. */
export const beneathNock = new WeakMap<object, (...args: never[]) => unknown>();

const patchable = () => [...senders.map(({ module, name }) => module[name]), globalThis.fetch];
const listeners = () =>
  running().flatMap(({ interceptor }) => listenersOf(interceptor.emitter, 'request'));

/** Runs a step that switches nock on, and notes what it did. */
export function activating<T>(step: () => T): T {
  const [before, listening] = [patchable(), listeners()];
  const result = step();
  patchable().forEach((now, index) => {
    const was = before[index];
    if (was && now !== was) beneathNock.set(now, was);
  });
  for (const it of listeners()) if (!listening.includes(it)) nocksListeners.add(it);
  return result;
}

export function withoutFetch<T>(step: () => T): T {
  const descriptor = Object.getOwnPropertyDescriptor(globalThis, 'fetch');
  if (!descriptor?.configurable) return step();
  Object.defineProperty(globalThis, 'fetch', { value: undefined });
  try {
    return step();
  } finally {
    Object.defineProperty(globalThis, 'fetch', descriptor);
  }
}

/**
 * nock 15 and msw 3 enter their patch of `fetch` in one register, and the second to do so throws.
 * nock's only marks a request for its sockets, so it is kept, and its entry is given up.
 */
export function activateNock15(nock: typeof Nock): void {
  let marking = globalThis.fetch;
  try {
    nock.activate();
    marking = globalThis.fetch;
    nock.restore();
  } catch {
    // msw came first, and its patch marks them.
  }
  withoutFetch(nock.activate);
  Object.defineProperty(globalThis, 'fetch', { value: marking, writable: true });
}
