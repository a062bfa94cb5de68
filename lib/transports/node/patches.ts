// Importing this puts our patches on top of nock's. They stay, and pass on all that is not mocked.
import { syncBuiltinESMExports } from 'node:module';
import { undoAfterFile } from '../../platform/node-sandbox';
import { activating } from '../nock/activation';
import { installedNock, loaded, loadingPatchedFetch } from '../nock/load';
import { onNoMatch } from '../nock/no-match';
import { beforeAddingRoutes } from '../nock/router';
import { watchScopes } from '../nock/user-interceptors';
import { openLane, openXhrLane } from './direct-lane';
import { hookHttp, unhookHttp } from './http-hooks';
import { hookGlobalDispatchers } from './undici';

function patch(overAnyFetch: boolean): void {
  openLane(overAnyFetch);
  // Otherwise `import { request } from 'node:http'` keeps the function that was replaced.
  if (hookHttp()) syncBuiltinESMExports();
}

if (loaded) {
  const { nock, isOutside } = loaded;
  patch(isOutside || loadingPatchedFetch);
  if (isOutside) openXhrLane();
  nock.emitter.on('no match', onNoMatch);
  const unwatch = watchScopes(nock);

  undoAfterFile(() => {
    unwatch();
    nock.emitter.removeAllListeners();
    nock.cleanAll();
    nock.enableNetConnect();
    // With someone else's patches on top, restoring would take those away too.
    if (unhookHttp()) nock.restore();
  });
}

beforeAddingRoutes(() => {
  const { nock } = installedNock();
  // After a user's `nock.restore()`.
  const wasOff = !nock.isActive();
  if (wasOff) activating(nock.activate);
  patch(wasOff);
  hookGlobalDispatchers();
});
