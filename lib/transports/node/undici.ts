// The `undici` package, Node's WebSocket and a fetch that was captured before our import all send
// through the global dispatcher. What is ours goes on from its last step by node:http, where it is taken.
import { outerGlobal } from '../../platform/node-sandbox';
import { isFunction, isObject } from '../../values/kinds';
import { memoize } from '../../values/memo';
import { resolveUrl } from '../../values/url';
import { isNextTickFrozen } from '../nock/fake-timers';
import { installedNock } from '../nock/load';
import { mswNow } from '../nock/msw/arbiter';
import { routesBehindNock, takerOf } from '../nock/router';
import { mayTakeSocket } from '../socket-routes';
import {
  coreOf,
  type Dispatch,
  dispatchersOf,
  globals,
  hookClass,
  isAnyDispatcherNew,
  leadsToHook,
  packageClasses,
  replace,
  timeoutsOf,
} from './undici-dispatchers';
import type * as relay from './undici-relay';

/** On the options of a request that is ours to take, whichever dispatcher it goes by. */
const OURS = Symbol('querymock');
const seen = new WeakSet<object>();

/** A wrapper such as RetryAgent does not show what it wraps, so under one, any dispatcher counts. */
const isGlobal = (dispatcher: object) =>
  globals.flatMap(dispatchersOf).some((it) => (coreOf(it) ?? dispatcher) === dispatcher);

function taking(next: Dispatch): Dispatch {
  return function (options, handler) {
    const url = urlToTake(options);
    if (!url || !(OURS in options || isGlobal(this))) return next.call(this, options, handler);
    const own = timeoutsOf(this);
    const { relayByHttp } = require('./undici-relay') as typeof relay;
    const headersTimeout = options.headersTimeout ?? own.headersTimeout;
    const bodyTimeout = options.bodyTimeout ?? own.bodyTimeout;
    relayByHttp(url, { ...options, headersTimeout, bodyTimeout }, handler);
    return true;
  };
}

/** Node's own class is in sight only until the app sets another dispatcher. */
export function hookGlobalClasses(): void {
  for (const dispatcher of globals.flatMap(dispatchersOf)) hookClass(dispatcher, taking);
}

/** A dispatcher keeps its identity, and one that a request of undici's names for itself is left alone. */
export function hookGlobalDispatchers(): void {
  for (const prototype of packageClasses()) hookClass(prototype, taking);
  if (!isAnyDispatcherNew()) return;
  for (const dispatcher of globals.flatMap(dispatchersOf)) {
    if (seen.has(dispatcher)) continue;
    seen.add(dispatcher);
    hookClass(dispatcher, taking);
    // Of a kind that we do not know: the mocks answer, in front of whatever it does.
    if (!leadsToHook(dispatcher) && isFunction(dispatcher.dispatch)) {
      replace(dispatcher, 'dispatch', taking);
    }
  }
}

const hasTimeouts = memoize((dispatcher: object) =>
  Object.values(timeoutsOf(dispatcher)).some(Boolean),
);
const doesMore = (dispatcher: object) =>
  leadsToHook(dispatcher) && (coreOf(dispatcher) !== dispatcher || hasTimeouts(dispatcher));

/**
 * The options with which Node's fetch reaches the mocks by the app's dispatcher. Nothing if that
 * has no interceptor, retry or timeout, so that the lane may skip it.
 */
export function throughOwnDispatcher(init: RequestInit = {}): RequestInit | undefined {
  // undici would stall.
  if (isNextTickFrozen()) return undefined;
  const own: unknown = init.dispatcher;
  if (!isObject(own)) return dispatchersOf(outerGlobal).some(doesMore) ? init : undefined;
  if ('isMockActive' in own || !doesMore(own)) return undefined;
  const dispatch: Dispatch = (options, handler) =>
    (own.dispatch as Dispatch)({ ...options, [OURS]: true } as relay.DispatchOptions, handler);
  return { ...init, dispatcher: { dispatch } as never };
}

function urlToTake(options: relay.DispatchOptions): URL | undefined {
  const { origin, path, servername } = options;
  const url = origin ? resolveUrl(String(origin).replace(/\/$/, '') + String(path)) : undefined;
  if (!url) return undefined;
  if (!servername || !/^[\d.]+$|^\[/.test(url.hostname)) return ifOurs(url, options);
  // The dns interceptor has put the host's address in place of its name.
  const named = Object.assign(new URL(url), { hostname: servername });
  return ifOurs(named, options) ?? ifOurs(url, options);
}

function ifOurs(url: URL, { method = 'GET', upgrade }: relay.DispatchOptions): URL | undefined {
  if (upgrade) return mayTakeSocket(url) ? url : undefined;
  const taker = takerOf(url, method);
  if (!taker || (taker === 'nobody' && mswNow() === 'at the socket')) return undefined;
  // nock 15 takes the rest at the socket.
  return installedNock().major === 14 || routesBehindNock(url, method) ? url : undefined;
}
