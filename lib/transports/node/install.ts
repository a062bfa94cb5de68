// The only code of the transports that runs at import. It cannot wait for `setup`: a client that is
// built at module level captures `fetch` at once. The hooks stay, and pass on all that is not mocked.
import { undoAfterFile } from '../../platform/node-sandbox';
import type { MswArbiter } from '../msw/arbiter';
import { loadNock } from '../nock/load';
import { watchNoMatch } from '../nock/no-match';
import type { Router } from '../nock/router';
import type { Route } from '../route';
import { Dispatcher } from './dispatcher';
import { FetchHook } from './hooks/fetch';
import { HttpHook } from './hooks/http';
import { UndiciHook } from './hooks/undici';
import { hookXhr } from './hooks/xhr';
import { addMissingWebGlobals } from './web-globals';

export interface NodeInterception {
  router: Omit<Router, 'add'>;
  fetch: Pick<FetchHook, 'isStub'>;
  /** Adds routes or moves them, and first mends what a test has undone of nock and of our hooks. */
  add(routes: readonly Route[], position?: 'first' | 'last'): void;
  onBlocked: MswArbiter['onBlocked'];
}

/** It throws at each use if nock cannot intercept, since `queryMock.fetch` and `listen` work without. */
export const installed: () => NodeInterception = install();

function install(): () => NodeInterception {
  const nock = loadNock(addMissingWebGlobals());
  if (nock instanceof Error) {
    return () => {
      throw new Error(nock.message, { cause: nock.cause });
    };
  }

  const dispatcher = new Dispatcher(nock);
  const { router, msw } = dispatcher;
  const isMswListening = () => msw.mode() !== undefined;
  const undici = new UndiciHook(dispatcher);
  const fetch = new FetchHook(dispatcher, undici);
  const http = new HttpHook(dispatcher);

  nock.activation.follow(nock.api, isMswListening);
  msw.watch();
  const isOutside = nock.realm !== globalThis;
  // A nock that is at the socket, and that we loaded, leaves fetch alone when it is switched off.
  const restoreDropsHook =
    !isOutside && !(nock.adapter.isAtSocket && nock.activation.originalOf(globalThis.fetch));
  fetch.apply(isOutside);
  http.apply();
  hookXhr(dispatcher);
  watchNoMatch(nock);
  undoAfterFile(() => {
    nock.api.emitter.removeAllListeners();
    nock.api.cleanAll();
    nock.api.enableNetConnect();
    // With someone else's patches on top, restoring would take those away too.
    if (!http.remove()) return;
    nock.api.restore();
    msw.dispose();
  });

  const add: NodeInterception['add'] = (routes, position = 'last') => {
    const wasOff = nock.activation.ensureActive(nock.api, isMswListening);
    msw.probe();
    if (wasOff || !router.hasAll(routes)) msw.watch();
    fetch.apply(wasOff && restoreDropsHook);
    fetch.allowRelativeRequests();
    http.apply();
    undici.apply();
    router.add(routes, position);
  };
  return () => ({ router, fetch, add, onBlocked: (listener) => msw.onBlocked(listener) });
}
