// The `undici` package, Node's WebSocket and a fetch that was captured before our import all send
// through the global dispatcher. What is ours goes on from there by node:http, where it is taken.
import { outerGlobal, undoAfterFile } from '../../platform/node-sandbox';
import { isFunction, isObject } from '../../values/kinds';
import { resolveUrl } from '../../values/url';
import { installedNock } from '../nock/load';
import { mswNow } from '../nock/msw/arbiter';
import { isMockedOrigin, takerOf } from '../nock/router';
import { mayTakeSocket } from '../socket-routes';
import type * as relay from './undici-relay';

const slots = [1, 2].map((version) => Symbol.for(`undici.globalDispatcher.${version}`));
const globals = [...new Set([globalThis, outerGlobal])];
const hooked = new WeakSet<object>();

/** A dispatcher keeps its identity, and one that a request names for itself is never seen. */
export function hookGlobalDispatchers(): void {
  for (const global of globals) {
    for (const slot of slots) {
      const dispatcher: unknown = Reflect.get(global, slot);
      if (!isObject(dispatcher) || hooked.has(dispatcher)) continue;
      hooked.add(dispatcher);
      const { dispatch } = dispatcher;
      // A MockAgent holds the user's own mocks.
      if (!isFunction(dispatch) || 'isMockActive' in dispatcher) continue;
      const value = function (
        this: unknown,
        options: relay.DispatchOptions,
        handler: relay.Handler,
      ) {
        const url = urlToTake(options);
        if (!url) return dispatch.call(this, options, handler);
        (require('./undici-relay') as typeof relay).relayByHttp(url, options, handler);
        return true;
      };
      const replace = (by: unknown) =>
        Reflect.defineProperty(dispatcher, 'dispatch', {
          value: by,
          configurable: true,
          writable: true,
        });
      replace(value);
      undoAfterFile(() => dispatcher.dispatch === value && replace(dispatch));
    }
  }
}

function urlToTake({
  origin,
  path,
  method = 'GET',
  upgrade,
}: relay.DispatchOptions): URL | undefined {
  const url = origin ? resolveUrl(String(origin).replace(/\/$/, '') + String(path)) : undefined;
  if (!url) return undefined;
  if (upgrade) return mayTakeSocket(url) ? url : undefined;
  // nock 15 takes these at the socket.
  if (!isMockedOrigin(url) || installedNock().major !== 14) return undefined;
  const isMsws = takerOf(url, method) === 'nobody' && mswNow() === 'at the socket';
  return isMsws ? undefined : url;
}
