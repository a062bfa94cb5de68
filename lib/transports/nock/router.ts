// Keeps nock's scopes in step with our routes. nock's state is global, so this is too.
import type { Interceptor } from 'nock';
import { ANY_PATTERN, Door } from './origin-scope';
import { activateNock, installedNock } from './load';
import { type Route, servesOrigin } from '../route';

let routes: readonly Route[] = [];
const doors = new Map<string, Door>();
/** Origins that nock goes on blocking after their door closed, and so hides from a RegExp. */
const remembered = new Set<string>();

/** Adds a route, moves it, or puts it back after a `nock.cleanAll()`. */
export function addRoute(route: Route, position: 'first' | 'last' = 'last'): void {
  activateNock();
  noticeCleanAll();
  if (routes[0] === route) return;
  const others = routes.filter((other) => other !== route);
  routes = position === 'first' ? [route, ...others] : [...others, route];
  openDoors();
}

export function removeRoute(route: Route): void {
  noticeCleanAll();
  if (!routes.includes(route)) return;
  routes = routes.filter((other) => other !== route);

  const needed = neededDoors();
  const unneeded = [...doors].filter(([origin]) => !needed.has(origin));
  const ours = [...doors.values()].reduce((sum, door) => sum + door.size, 0);
  // Only cleanAll makes nock forget an origin, and that must not cost anyone else a mock.
  if (unneeded.length > 0 && installedNock().nock.activeMocks().length === ours) cleanAll();
  else {
    for (const [origin, door] of unneeded) {
      door.close(false);
      doors.delete(origin);
      if (origin !== ANY_PATTERN) remembered.add(origin);
    }
  }
  openDoors();
}

/** Clears every nock mock in the process, but for the routes that outlive that. */
export function clearRoutes(): void {
  noticeCleanAll();
  routes = routes.filter((route) => route.outlivesCleanAll);
  cleanAll();
  openDoors();
}

export function interceptorOf({ origin, method = 'POST' }: Route): Interceptor | undefined {
  return doors.get(typeof origin === 'string' ? origin : ANY_PATTERN)?.interceptors.get(method);
}

function cleanAll(): void {
  installedNock().nock.cleanAll();
  forgetDoors();
}

function noticeCleanAll(): void {
  const [door] = doors.values();
  if (door?.size !== 0) return;
  routes = [];
  forgetDoors();
}

function forgetDoors(): void {
  for (const door of doors.values()) door.close(true);
  doors.clear();
  remembered.clear();
}

const patternFits = (key: string) =>
  routes.some((route) => typeof route.origin !== 'string' && servesOrigin(route, key));

function neededDoors(): Set<string> {
  const origins = routes.map(({ origin }) => (typeof origin === 'string' ? origin : ANY_PATTERN));
  return new Set([...origins, ...[...remembered].filter(patternFits)]);
}

function openDoors(): void {
  for (const origin of neededDoors()) {
    if (!doors.has(origin)) doors.set(origin, new Door(origin, patternFits));
  }
  for (const door of doors.values()) door.routes = routes;
}
