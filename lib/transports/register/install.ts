import { hookFetch, hookGlobalDispatchers } from './hook-fetch';
import { hookHttp } from './hook-http';
import { passOnByPath } from './inherit';
import { watchVisits } from './visits';

/** NODE_OPTIONS reaches npm and each of a framework's workers, which inherit this too. */
const ANNOUNCED = 'QUERYMOCK_REGISTER_ANNOUNCED';

export function register(): void {
  watchVisits(hookGlobalDispatchers);
  hookHttp();
  hookFetch();
  passOnByPath();

  if (process.env[ANNOUNCED]) return;
  process.env[ANNOUNCED] = '1';
  process.stderr.write(
    'querymock/register is on: tests on this machine can answer the GraphQL calls of this server.\n',
  );
}
