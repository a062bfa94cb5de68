// Keeps nock's scopes in step with our routes. nock's state is global, so this is too.
import type { Interceptor } from 'nock';
import { ANY_PATTERN, OriginScope } from './origin-scope';
import { activateNock, installedNock } from './load';
import { type Route, servesOrigin } from '../route';

let routes: readonly Route[] = [];
const scopes = new Map<string, OriginScope>();
/** Origins that nock goes on blocking after their scope closed, and so hides from a RegExp. */
const remembered = new Set<string>();

/** Adds routes, moves them, or puts them back after a `nock.cleanAll()`. */
export function addRoutes(added: readonly Route[], position: 'first' | 'last' = 'last'): void {
  activateNock();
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

export function interceptorOf({ origin, method = 'POST' }: Route): Interceptor | undefined {
  return scopes.get(typeof origin === 'string' ? origin : ANY_PATTERN)?.interceptors.get(method);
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
    if (!scopes.has(origin)) scopes.set(origin, new OriginScope(origin, patternFits));
  }
  for (const scope of scopes.values()) scope.routes = routes;
}
