// Takes the calls that a visit makes by fetch and undici. That is done in front of the dispatcher,
// which sees each step of a redirect, and leaves all else that fetch does to fetch.
import { types } from 'node:util';
import { isObject } from '../../values/kinds';
import { define, patch } from '../patches';
import { slots } from '../undici/dispatchers';
import { type DispatchOptions, type Handler, urlsOf } from '../undici/options';
import { relayByHttp } from '../undici/relay';
import { isRequest, urlOf } from '../web/request';
import { withMarker } from './marker';
import { currentVisit } from './visits';

interface Dispatcher {
  dispatch: (options: DispatchOptions, handler: Handler) => boolean;
}

const hooks = new WeakSet<object>();

export function hookFetch(): void {
  if (!('fetch' in globalThis)) return;
  const apply = (send: typeof fetch, self: unknown, [input, init]: Parameters<typeof fetch>) => {
    const visit = currentVisit();
    if (!visit) return send.call(self, input, init);
    // The app may have set another since the visit began.
    const [global] = hookGlobalDispatchers();
    // A Request does not show its own dispatcher, but the options can name another.
    const url = isRequest(input) && urlOf(input);
    // Over https, a call of the app's own route may need its dispatcher's certificates.
    const mustBeSeen =
      url && (visit.markerFor(url, false) || (url.protocol === 'http:' && visit.isOwn(url)));
    const own = init?.dispatcher ?? (mustBeSeen ? global : undefined);
    if (!own) return send.call(self, input, init);
    return send.call(self, input, { ...init, dispatcher: hooked(own as Dispatcher) as never });
  };
  patch(globalThis, 'fetch', (next) => new Proxy(next, { apply }));
}

export function hookGlobalDispatchers(): object[] {
  // Node loads its undici, which fills an empty slot, when one of its classes is first read.
  Reflect.get(globalThis, 'Response');
  return slots.flatMap((slot) => {
    const dispatcher: unknown = Reflect.get(globalThis, slot);
    if (!isObject(dispatcher)) return [];
    const front = hooked(dispatcher as unknown as Dispatcher);
    if (front !== (dispatcher as object)) define(globalThis, slot, front);
    return front;
  });
}

/** The dispatcher itself, whose private members no Proxy could reach, unless `compose` made it a Proxy. */
function hooked(dispatcher: Dispatcher): Dispatcher {
  if (hooks.has(dispatcher.dispatch)) return dispatcher;
  const next = dispatcher.dispatch.bind(dispatcher);
  const dispatch: Dispatcher['dispatch'] = (options, handler) => {
    const visit = currentVisit();
    const [url] = visit ? urlsOf(options) : [];
    if (!visit || !url) return next(options, handler);
    if (visit.markerFor(url, Boolean(options.upgrade))) {
      // Where the hook on node:http takes it.
      relayByHttp(url, options, handler);
      return true;
    }
    if (options.upgrade || !visit.isOwn(url)) return next(options, handler);
    return next({ ...options, headers: withMarker(options.headers, visit.header) }, handler);
  };
  hooks.add(dispatch);
  if (!types.isProxy(dispatcher)) define(dispatcher, 'dispatch', dispatch);
  if (dispatcher.dispatch === dispatch) return dispatcher;
  return new Proxy(dispatcher, {
    get: (target, key): unknown => (key === 'dispatch' ? dispatch : Reflect.get(target, key)),
  });
}
