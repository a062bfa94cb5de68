// Keeps nock's scopes in step with our routes. nock's state is global, so this is too.
import type { Interceptor } from 'nock';
import { ANY_PATTERN, isOurKey, methods, OriginScope } from './origin-scope';
import { installedNock } from './load';
import { originKey, type Route, servesMethod, servesOrigin, servesUrl } from '../route';
import { couldMatch } from './user-interceptors';

/** Run before routes are added: switches nock, and what lies on top of it, on again if need be. */
let keepPatches: (areNew: boolean) => void = () => undefined;
export const beforeAddingRoutes = (task: typeof keepPatches): void => void (keepPatches = task);

let routes: readonly Route[] = [];
const scopes = new Map<string, OriginScope>();
/** The last test's scopes. Making one costs as much as the rest of a test on the direct lane. */
let spare = new Map<string, OriginScope>();
/** Origins that nock goes on blocking after their scope closed, and so hides from a RegExp. */
const remembered = new Set<string>();

/** Adds routes, moves them, or puts them back after a `nock.cleanAll()`. */
export function addRoutes(added: readonly Route[], position: 'first' | 'last' = 'last'): void {
  keepPatches(added.some((route) => !routes.includes(route)));
  noticeCleanAll();
  if (added.every((route, index) => routes[index] === route)) return;
  const others = routes.filter((other) => !added.includes(other));
  routes = position === 'first' ? [...added, ...others] : [...others, ...added];
  openScopes();
}

export function removeRoutes(removed: readonly Route[]): void {
  noticeCleanAll();
  if (!routes.some((route) => removed.includes(route))) return;
  routes = routes.filter((other) => !removed.includes(other));

  const needed = neededScopes();
  const unneeded = [...scopes].filter(([origin]) => !needed.has(origin));
  const ours = [...scopes.values()].reduce((sum, scope) => sum + scope.size, 0);
  // Only cleanAll makes nock forget an origin, and that must not cost anyone else a mock.
  if (unneeded.length > 0 && installedNock().nock.activeMocks().length === ours) cleanAll();
  else {
    for (const [origin, scope] of unneeded) {
      scope.close(false);
      scopes.delete(origin);
      if (origin !== ANY_PATTERN) remembered.add(origin);
    }
  }
  openScopes();
}

/** Clears every nock mock in the process, but for those of a QueryMock. */
export function clearRoutes(): void {
  noticeCleanAll();
  routes = routes.filter((route) => route.isQueryMock);
  cleanAll();
  openScopes();
}

/** Whether nock would look for one of our routes for this URL. */
export function isMockedOrigin(url: URL): boolean {
  if (routes.length === 0) return false;
  noticeCleanAll();
  const key = originKey(url);
  const isOn = installedNock().nock.isActive() && process.env.NOCK_OFF !== 'true';
  return isOn && routes.some((route) => servesOrigin(route, key));
}

export const routesAt = (url: URL): Route[] => routes.filter((route) => servesUrl(route, url));

function hasRival(url: URL, method: string): boolean {
  const isRival = (key: string) =>
    !isOurKey(key) && couldMatch(key, method, originKey(url), url.pathname);
  return installedNock().nock.activeMocks().some(isRival);
}

/** Who in nock may take a request to a mocked origin. Nothing for any other origin. */
export function takerOf(url: URL, method: string): 'a route' | 'the user' | 'nobody' | undefined {
  if (!isMockedOrigin(url)) return undefined;
  if (routesAt(url).some((it) => method === 'OPTIONS' || servesMethod(it, method)))
    return 'a route';
  return hasRival(url, method) ? 'the user' : 'nobody';
}

/** The routes that nock would hand this request to, if those are a QueryMock's and no one else's. */
export function routesBehindNock(url: URL, method: string): readonly Route[] | undefined {
  if (!methods.includes(method) || !isMockedOrigin(url)) return undefined;
  const here = routesAt(url);
  if (here.length === 0 || here.some((route) => !route.isQueryMock)) return undefined;
  return hasRival(url, method) ? undefined : here;
}

export function interceptorOf({ origin, method = 'POST' }: Route): Interceptor | undefined {
  return scopes.get(typeof origin === 'string' ? origin : ANY_PATTERN)?.interceptorFor(method);
}

function cleanAll(): void {
  installedNock().nock.cleanAll();
  forgetScopes();
}

function noticeCleanAll(): void {
  const [scope] = scopes.values();
  if (scope?.size !== 0) return;
  routes = [];
  forgetScopes();
}

function forgetScopes(): void {
  for (const scope of scopes.values()) scope.close(true);
  spare = new Map([...scopes].filter(([, scope]) => scope.isUntouched));
  scopes.clear();
  remembered.clear();
}

const patternFits = (key: string) =>
  routes.some((route) => typeof route.origin !== 'string' && servesOrigin(route, key));

function neededScopes(): Set<string> {
  const origins = routes.map(({ origin }) => (typeof origin === 'string' ? origin : ANY_PATTERN));
  return new Set([...origins, ...[...remembered].filter(patternFits)]);
}

function openScopes(): void {
  for (const origin of neededScopes()) {
    if (scopes.has(origin)) continue;
    scopes.set(origin, (spare.get(origin) ?? new OriginScope(origin, patternFits)).open());
    spare.delete(origin);
  }
  for (const scope of scopes.values()) scope.routes = routes;
}
