import type { Interceptor, Scope } from 'nock';
import type { PlainReply, PlainRequest } from '../../protocol/plain-http/messages';
import { noteUnderWay } from '../../timing/under-way';
import { type Route, servesMethod, servesOrigin, servesPath, twoTurns } from '../route';
import { unfakeNextTickOnce } from './fake-timers';
import type { InstalledNock } from './load';
import { isOffer } from './offer';

export const methods = ['POST', 'GET', 'OPTIONS', 'PUT', 'PATCH', 'DELETE', 'HEAD'];

/** The name of the scope that all RegExp origins share. Any other is named by its origin. */
export const ANY_PATTERN = 'querymock: RegExp origins';

/** nock writes an IPv6 address without its brackets. */
export const nockOrigin = (origin: string): string => origin.replace(/[[\]]/g, '');

const KEY_ENDING = '(querymock)';
export const isOurKey = (key: string): boolean => key.endsWith(KEY_ENDING);
export const keyNamesScope = (key: string, name: string): boolean =>
  key.endsWith(` ${nockOrigin(name)}/${KEY_ENDING}`);

export type Answer = (routes: readonly Route[], request: PlainRequest) => Promise<PlainReply>;

/**
 * One nock scope that leads to our routes. nock consults only the first origin that fits a
 * request, so routes cannot be its interceptors: a RegExp origin would hide a string one.
 */
export class OriginScope {
  readonly #nock: InstalledNock;
  readonly #answer: Answer;
  readonly #scope: Scope;
  readonly #interceptors = new Map<string, Interceptor>();
  /** Left as it was once the scope has closed, for the requests that are already inside. */
  routes: readonly Route[] = [];
  /** Set while it is open. */
  #undo: (() => void) | undefined;
  /** No request has entered it and no user holds a part of it, so it can be opened again. */
  isUntouched = true;

  /** `fits` says whether nock is to look here for an origin. */
  constructor(
    nock: InstalledNock,
    name: string,
    fits: (origin: string) => boolean,
    answer: Answer,
  ) {
    this.#nock = nock;
    this.#answer = answer;
    // As a RegExp, it can give way to a later one of the user's. nock files it by its text, so the
    // user's interceptors for the same origin still join its list.
    const text = nockOrigin(name);
    const base = new RegExp(name === ANY_PATTERN ? '' : text);
    Object.assign(base, { test: fits, toString: () => text });

    // The only hook that nock calls before it schedules a request. It filters nothing.
    const filteringScope = (origin: string) => {
      this.isUntouched = false;
      if (this.#undo && (name === ANY_PATTERN ? fits(origin) : origin === text)) {
        unfakeNextTickOnce();
        noteUnderWay(twoTurns);
      }
      return false;
    };
    this.#scope = nock.api(base, { filteringScope }).persist();

    for (const method of methods) {
      // Other paths are left to the user's own interceptors, or to nock's "no match".
      const hasRoute = (target: string) => {
        const [path = ''] = target.split('?', 1);
        const serves = (route: Route) =>
          servesOrigin(route, name) &&
          servesPath(route, path) &&
          (method === 'OPTIONS' || servesMethod(route, method));
        return !isOffer(path) && (name === ANY_PATTERN || this.routes.some(serves));
      };
      // nock puts the function's text in the key that it lists.
      hasRoute.toString = () => KEY_ENDING;
      this.#interceptors.set(method, this.#scope.intercept(hasRoute, method).optionally());
    }
  }

  open(): this {
    const { adapter } = this.#nock;
    this.#undo = adapter.prepare(this.#scope);
    const respond = (request: PlainRequest) => this.#answer(this.routes, request);
    for (const interceptor of this.#interceptors.values()) adapter.reply(interceptor, respond);
    return this;
  }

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
    for (const it of this.#interceptors.values()) this.#nock.api.removeInterceptor(it);
  }
}
