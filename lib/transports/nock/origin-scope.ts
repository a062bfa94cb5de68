import type { Interceptor, Scope } from 'nock';
import { noteArrival, noteEntry } from './arrivals';
import { unfakeNextTickOnce } from './fake-timers';
import { installedNock } from './load';
import { nock14 } from './nock14';
import { nock15 } from './nock15';
import { dispatch, type Route, servesMethod, servesOrigin, servesPath } from '../route';

const methods = ['POST', 'GET', 'OPTIONS', 'PUT', 'PATCH', 'DELETE', 'HEAD'];

/** Stands for the scope that all RegExp origins share. */
export const ANY_PATTERN = 'querymock: RegExp origins';

/**
 * One nock scope that leads to our routes. nock consults only the first origin that fits a
 * request, so routes cannot be its interceptors: a RegExp origin would hide a string one.
 */
export class OriginScope {
  readonly #scope: Scope;
  readonly interceptors = new Map<string, Interceptor>();
  /** Left as it was once the scope has closed, for the requests that are already inside. */
  routes: readonly Route[] = [];
  readonly #undo: () => void;
  #open = true;

  constructor(origin: string, patternFits: (key: string) => boolean) {
    const { nock, major } = installedNock();
    const adapter = major === 14 ? nock14 : nock15;
    const isPatterns = origin === ANY_PATTERN;
    const base = isPatterns ? Object.assign(new RegExp(origin), { test: patternFits }) : origin;

    // The only hook that nock calls before it schedules a request. It filters nothing.
    const filteringScope = (key: string) => {
      if (this.#open && (isPatterns ? patternFits(key) : key === origin)) {
        unfakeNextTickOnce();
        noteEntry();
      }
      return false;
    };
    this.#scope = nock(base, { filteringScope }).persist();
    this.#undo = adapter.prepare(this.#scope);

    for (const method of methods) {
      // Other paths are left to the user's own interceptors, or to nock's "no match".
      const leadsSomewhere = (target: string) => {
        const [path = ''] = target.split('?', 1);
        const serves = (route: Route) =>
          servesOrigin(route, origin) &&
          servesPath(route, path) &&
          (method === 'OPTIONS' || servesMethod(route, method));
        return isPatterns || this.routes.some(serves);
      };
      const interceptor = this.#scope.intercept(leadsSomewhere, method).optionally();
      adapter.reply(interceptor, (request) => {
        noteArrival();
        return dispatch(this.routes, request);
      });
      this.interceptors.set(method, interceptor);
    }
  }

  /** How many of nock's active mocks are this scope's: none after `nock.cleanAll()`. */
  get size(): number {
    return this.#scope.activeMocks().length;
  }

  /** `alreadyForgotten` after `nock.cleanAll()`, which leaves arriving requests their interceptors. */
  close(alreadyForgotten: boolean): void {
    this.#open = false;
    this.#undo();
    if (alreadyForgotten) return;
    const { nock } = installedNock();
    for (const interceptor of this.interceptors.values()) nock.removeInterceptor(interceptor);
  }
}
