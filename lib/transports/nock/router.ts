// Our routes, and the nock scopes that are kept in step with them.
import type { Interceptor } from 'nock';
import { originKey, type Route, servesMethod, servesOrigin, servesPath } from '../route';
import type { InstalledNock } from './load';
import { ANY_PATTERN, type Answer, methods, nockOrigin, OriginScope } from './origin-scope';
import { UserInterceptors } from './user-interceptors';

/** What there is for a request to a mocked origin. */
export interface Found {
  /** The routes for its URL. There are none if it is for another path, or no route takes its method. */
  routes: readonly Route[];
  hasEarlierInterceptor: boolean;
  hasLaterInterceptor: boolean;
  /** Whether nock may look in a list of the user's in place of ours. */
  mayHideOurScope: boolean;
}

const scopeNameOf = ({ origin }: Route) => (typeof origin === 'string' ? origin : ANY_PATTERN);

export class Router {
  readonly #nock: InstalledNock;
  readonly #answer: Answer;
  readonly #users: UserInterceptors;
  #routes: readonly Route[] = [];
  #scopes = new Map<string, OriginScope>();
  /** The last test's scopes. Making one costs as much as the rest of a test on the direct lane. */
  #spare = new Map<string, OriginScope>();
  /** Origins that nock goes on blocking after their scope closed, and so hides from a RegExp. */
  #remembered: string[] = [];

  constructor(nock: InstalledNock, answer: Answer) {
    this.#nock = nock;
    this.#answer = answer;
    this.#users = new UserInterceptors(nock.api);
  }

  hasAll(routes: readonly Route[]): boolean {
    return routes.every((route) => this.#routes.includes(route));
  }

  /** Adds routes, moves them, or puts them back after a `nock.cleanAll()`. */
  add(added: readonly Route[], position: 'first' | 'last'): void {
    this.#noticeCleanAll();
    if (added.every((route, index) => this.#routes[index] === route)) return;
    const others = this.#routes.filter((other) => !added.includes(other));
    this.#routes = position === 'first' ? [...added, ...others] : [...others, ...added];
    this.#openScopes();
  }

  remove(removed: readonly Route[]): void {
    this.#noticeCleanAll();
    if (!this.#routes.some((route) => removed.includes(route))) return;
    this.#routes = this.#routes.filter((other) => !removed.includes(other));

    const needed = this.#neededScopes();
    const unneeded = [...this.#scopes].filter(([name]) => !needed.includes(name));
    // Only cleanAll makes nock forget an origin, and that must not cost anyone else a mock.
    const ours = [...this.#scopes.values()].reduce((sum, scope) => sum + scope.size, 0);
    if (unneeded.length > 0 && this.#nock.api.activeMocks().length === ours) this.#cleanAll();
    else {
      for (const [name, scope] of unneeded) {
        scope.close(false);
        this.#scopes.delete(name);
        if (name !== ANY_PATTERN && !this.#remembered.includes(name)) this.#remembered.push(name);
      }
    }
    this.#openScopes();
  }

  /** Clears every nock mock in the process, but for those of a QueryMock. */
  clear(): void {
    this.#noticeCleanAll();
    this.#routes = this.#routes.filter((route) => route.isQueryMock);
    this.#cleanAll();
    this.#openScopes();
  }

  /** Returns nothing unless the URL's origin is mocked and nock is switched on. */
  lookUp(url: URL, method: string): Found | undefined {
    if (this.#routes.length === 0) return undefined;
    this.#noticeCleanAll();
    const origin = originKey(url);
    const atOrigin = this.#routesAt(origin);
    if (atOrigin.length === 0 || !this.#nock.api.isActive() || process.env.NOCK_OFF === 'true')
      return undefined;

    const routes = atOrigin.filter((route) => servesPath(route, url.pathname));
    const isServed =
      methods.includes(method) &&
      routes.some((route) => method === 'OPTIONS' || servesMethod(route, method));
    const theirs = this.#users.at(origin, this.#scopes.has(origin) ? origin : ANY_PATTERN);
    const rivals = theirs.filter((it) => it.couldMatch(method, url));
    return {
      routes: isServed ? routes : [],
      hasEarlierInterceptor: rivals.some((it) => it.isEarlier),
      hasLaterInterceptor: rivals.some((it) => it.isLater),
      mayHideOurScope: theirs.some((it) => !it.sharesOurList),
    };
  }

  interceptorOf(route: Route): Interceptor | undefined {
    return this.#scopes.get(scopeNameOf(route))?.interceptorFor(route.method ?? 'POST');
  }

  #routesAt(origin: string): Route[] {
    return this.#routes.filter((route) => servesOrigin(route, origin));
  }

  #hasPatternFor(origin: string): boolean {
    return this.#routesAt(origin).some((route) => typeof route.origin !== 'string');
  }

  /**
   * Whether nock is to look in our scope for an origin. It tries only one scope, so ours gives way to
   * one of the user's with a RegExp or a filter. The direct lane still reaches a QueryMock.
   */
  #fits(name: string, asked: string): boolean {
    if (name === ANY_PATTERN ? !this.#hasPatternFor(asked) : asked !== nockOrigin(name))
      return false;
    const origin = name === ANY_PATTERN ? asked : name;
    const theirs = this.#users.at(origin, name).filter((it) => it.isCertain);
    if (theirs.length === 0 || theirs.some((it) => it.sharesOurList)) return true;
    return this.#routesAt(origin).some((route) => !route.isQueryMock);
  }

  #cleanAll(): void {
    this.#nock.api.cleanAll();
    this.#forgetScopes();
  }

  #noticeCleanAll(): void {
    if (this.#scopes.values().next().value?.size !== 0) return;
    this.#routes = [];
    this.#forgetScopes();
  }

  #forgetScopes(): void {
    for (const scope of this.#scopes.values()) scope.close(true);
    this.#spare = this.#scopes;
    this.#scopes = new Map();
    this.#remembered = [];
  }

  #neededScopes(): string[] {
    const hidden = this.#remembered.filter((origin) => this.#hasPatternFor(origin));
    return this.#routes.map(scopeNameOf).concat(hidden);
  }

  #openScopes(): void {
    for (const name of this.#neededScopes()) {
      if (this.#scopes.has(name)) continue;
      const spare = this.#spare.get(name);
      const scope = spare?.isUntouched
        ? spare
        : new OriginScope(this.#nock, name, (origin) => this.#fits(name, origin), this.#answer);
      this.#scopes.set(name, scope.open());
      this.#spare.delete(name);
    }
    for (const scope of this.#scopes.values()) scope.routes = this.#routes;
  }
}
