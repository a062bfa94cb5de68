import type { Interceptor, Scope } from 'nock';
import type { Respond } from '../../protocol/plain-http/messages';
import type { Adapter } from './adapter';
import { noteArrival, noteEntry } from './arrivals';
import { unfakeNextTickOnce } from './fake-timers';
import { installedNock } from './load';
import { nock14 } from './nock14';
import { nock15 } from './nock15';
import { dispatch, type Route, servesMethod, servesOrigin, servesPath } from '../route';

export const methods = ['POST', 'GET', 'OPTIONS', 'PUT', 'PATCH', 'DELETE', 'HEAD'];

const KEY_ENDING = '(querymock)';
export const isOurKey = (key: string): boolean => key.endsWith(KEY_ENDING);

export const installedAdapter = (): Adapter => (installedNock().major === 14 ? nock14 : nock15);

/** Stands for the scope that all RegExp origins share. */
export const ANY_PATTERN = 'querymock: RegExp origins';

/**
 * One nock scope that leads to our routes. nock consults only the first origin that fits a
 * request, so routes cannot be its interceptors: a RegExp origin would hide a string one.
 */
export class OriginScope {
  readonly #scope: Scope;
  readonly #interceptors = new Map<string, Interceptor>();
  /** Left as it was once the scope has closed, for the requests that are already inside. */
  routes: readonly Route[] = [];
  /** Set while it is open. */
  #undo: (() => void) | undefined;
  /** No request has entered it and no user holds a part of it, so it can be opened again. */
  isUntouched = true;

  constructor(origin: string, patternFits: (key: string) => boolean) {
    const isPatterns = origin === ANY_PATTERN;
    const base = isPatterns ? Object.assign(new RegExp(origin), { test: patternFits }) : origin;

    // The only hook that nock calls before it schedules a request. It filters nothing.
    const filteringScope = (key: string) => {
      this.isUntouched = false;
      if (this.#undo && (isPatterns ? patternFits(key) : key === origin)) {
        unfakeNextTickOnce();
        noteEntry();
      }
      return false;
    };
    this.#scope = installedNock().nock(base, { filteringScope }).persist();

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
      // nock puts the function's text in the key that it lists.
      leadsSomewhere.toString = () => KEY_ENDING;
      this.#interceptors.set(method, this.#scope.intercept(leadsSomewhere, method).optionally());
    }
  }

  open(): this {
    const adapter = installedAdapter();
    this.#undo = adapter.prepare(this.#scope);
    for (const interceptor of this.#interceptors.values())
      adapter.reply(interceptor, this.#respond);
    return this;
  }

  readonly #respond: Respond = (request) => {
    noteArrival();
    return dispatch(this.routes, request);
  };

  interceptorFor(method: string): Interceptor | undefined {
    this.isUntouched = false;
    return this.#interceptors.get(method);
  }

  /** How many of nock's active mocks are this scope's: none after `nock.cleanAll()`. */
  get size(): number {
    return this.#scope.activeMocks().length;
  }

  /** `alreadyForgotten` after `nock.cleanAll()`, which leaves arriving requests their interceptors. */
  close(alreadyForgotten: boolean): void {
    this.#undo?.();
    this.#undo = undefined;
    if (alreadyForgotten) return;
    const { nock } = installedNock();
    for (const interceptor of this.#interceptors.values()) nock.removeInterceptor(interceptor);
  }
}
