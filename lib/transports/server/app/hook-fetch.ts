// Takes the calls that a visit makes by fetch and undici. That is done at the dispatcher, which sees
// each step of a redirect, and leaves all else that fetch does to fetch.
import { isObject } from '../../../values/kinds';
import { resolveUrl } from '../../../values/url';
import { type DispatchOptions, type Handler, relayByHttp } from '../../node/undici-relay';
import { withMarker } from './headers';
import { currentVisit } from './visits';

interface Dispatcher {
  dispatch(options: DispatchOptions, handler: Handler): boolean;
}

const slots = [1, 2].map((version) => Symbol.for(`undici.globalDispatcher.${version}`));
const ours = new WeakSet<object>();

export function hookFetch(): void {
  if (!('fetch' in globalThis)) return;
  globalThis.fetch = new Proxy(fetch, {
    apply(send, self, args: Parameters<typeof fetch>): unknown {
      if (!currentVisit()) return Reflect.apply(send, self, args);
      // The app may have set another since the visit began.
      hookGlobalDispatchers();
      const [input, init] = args;
      const own = init?.dispatcher as Dispatcher | undefined;
      return Reflect.apply(
        send,
        self,
        own ? [input, { ...init, dispatcher: inFrontOf(own) }] : args,
      );
    },
  });
}

export function hookGlobalDispatchers(): void {
  // Node loads its undici, which fills an empty slot, when one of its classes is first read.
  Reflect.get(globalThis, 'Response');
  for (const slot of slots) {
    const dispatcher: unknown = Reflect.get(globalThis, slot);
    if (isObject(dispatcher))
      Reflect.set(globalThis, slot, inFrontOf(dispatcher as unknown as Dispatcher));
  }
}

function inFrontOf(dispatcher: Dispatcher): Dispatcher {
  if (ours.has(dispatcher)) return dispatcher;
  const dispatch: Dispatcher['dispatch'] = (options, handler) => {
    const visit = currentVisit();
    const origin = String(options.origin).replace(/\/$/, '');
    const url = visit && resolveUrl(origin + String(options.path), 'about:blank');
    if (!url) return dispatcher.dispatch(options, handler);
    if (visit.markerFor(url, Boolean(options.upgrade))) {
      // Where the hook on node:http takes it.
      relayByHttp(url, options, handler);
      return true;
    }
    if (options.upgrade || !visit.isOwn(url)) return dispatcher.dispatch(options, handler);
    const headers = withMarker(options.headers, visit.header);
    return dispatcher.dispatch({ ...options, headers }, handler);
  };
  const front = new Proxy(dispatcher, {
    get: (target, key): unknown => (key === 'dispatch' ? dispatch : Reflect.get(target, key)),
  });
  ours.add(front);
  return front;
}
