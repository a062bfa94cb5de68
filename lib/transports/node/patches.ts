// Importing this puts our patches on top of nock's. They stay, and pass on all that is not mocked.
import { syncBuiltinESMExports } from 'node:module';
import { undoAfterFile } from '../../platform/node-sandbox';
import { installedNock, loaded, loadingPatchedFetch, reactivate } from '../nock/load';
import { passesXhrOn, watchMsw } from '../nock/msw/arbiter';
import { disposeOfKept } from '../nock/msw/lifetime';
import { onNoMatch } from '../nock/no-match';
import { beforeAddingRoutes } from '../nock/router';
import { watchScopes } from '../nock/user-interceptors';
import { openLane, openXhrLane } from './direct-lane';
import { nocksClientRequest, nodesClientRequest } from './http-call';
import { hookHttp, unhookHttp } from './http-hooks';
import { hookRequest } from './relative-request';
import { hookGlobalClasses, hookGlobalDispatchers } from './undici';

function patch(overAnyFetch: boolean): void {
  openLane(overAnyFetch);
  // Otherwise `import { request } from 'node:http'` keeps the function that was replaced.
  if (hookHttp()) syncBuiltinESMExports();
}

if (loaded) {
  const { nock, isOutside } = loaded;
  watchMsw();
  patch(isOutside || loadingPatchedFetch);
  hookGlobalClasses();
  if (isOutside || passesXhrOn) openXhrLane();
  nock.emitter.on('no match', onNoMatch);
  const unwatch = watchScopes(nock);

  undoAfterFile(() => {
    unwatch();
    nock.emitter.removeAllListeners();
    nock.cleanAll();
    nock.enableNetConnect();
    // With someone else's patches on top, restoring would take those away too.
    if (!unhookHttp()) return;
    nock.restore();
    disposeOfKept();
  });
}

beforeAddingRoutes((areNew) => {
  const { nock, major } = installedNock();
  // A library that was there before nock 14 has put back what it found.
  const isWiped = major === 14 && nock.isActive() && nocksClientRequest() === nodesClientRequest();
  if (isWiped) nock.restore();
  // After that, or a user's `nock.restore()`.
  const wasOff = !nock.isActive();
  if (wasOff) reactivate({ nock, major });
  if (areNew || wasOff) watchMsw();
  patch(wasOff);
  hookGlobalDispatchers();
  hookRequest();
});
