// What can be known of the user's own nock interceptors without sending a request.
import type Nock from 'nock';
import { harmlessly } from '../../messages/harmlessly';
import { undoAfterFile } from '../../platform/node-sandbox';
import { matchesText } from '../../values/differences';
import { isFunction, isRegExp } from '../../values/kinds';
import { patch } from '../patches';
import { isOurKey, keyNamesScope, nockOrigin } from './origin-scope';

/** The private members of a scope. */
interface ScopeInside {
  basePath?: string | RegExp;
  scopeOptions?: { filteringScope?: (origin: string) => boolean };
  transformPathFunction?: unknown;
  add?: (this: ScopeInside, key: string, ...rest: unknown[]) => unknown;
}

/** nock keeps one list of interceptors for each origin as it was given, and tries only the first that fits. */
export interface UserInterceptor {
  /** Whether nock lists it ahead of ours, and whether it was made after ours. Both may hold for a key. */
  isEarlier: boolean;
  isLater: boolean;
  /** Whether it is in the same list as ours. */
  sharesOurList: boolean;
  /** False if nock does not show enough to be sure that it is for this origin. */
  isCertain: boolean;
  couldMatch(method: string, url: URL): boolean;
}

export class UserInterceptors {
  readonly #nock: typeof Nock;
  /** The latest scope for each key, as a key does not show a scope's filters. */
  readonly #scopes = new Map<string, ScopeInside>();
  readonly #keysSinceOurs = new Set<string>();
  /** Most suites have none, and listing nock's mocks for each request is slow. */
  #mayHaveAny: boolean;
  /** Without the private members, any interceptor could match any request. */
  readonly #canSeeScopes: boolean;

  constructor(nock: typeof Nock) {
    this.#nock = nock;
    const scope = nock('http://localhost') as ScopeInside;
    this.#canSeeScopes =
      isFunction(scope.add) &&
      ['basePath', 'scopeOptions', 'transformPathFunction'].every((name) => name in scope);
    this.#mayHaveAny = !this.#canSeeScopes || nock.activeMocks().length > 0;
    if (!this.#canSeeScopes) return;
    const note = (key: string, owner: ScopeInside) => {
      if (!isOurKey(key)) {
        this.#mayHaveAny = true;
        this.#keysSinceOurs.add(key);
        this.#scopes.set(key, owner);
      } else if (this.#keysSinceOurs.size > 0) this.#keysSinceOurs.clear();
    };
    const undo = patch(Object.getPrototypeOf(scope) as ScopeInside, 'add', (add) => {
      return function (key, ...rest) {
        note(key, this);
        return add?.call(this, key, ...rest);
      };
    });
    undoAfterFile(undo);
  }

  /** Lists the interceptors that may be for an origin. `ourScope` names our scope for it. */
  at(originKey: string, ourScope: string): UserInterceptor[] {
    const found: UserInterceptor[] = [];
    let isEarlier = true;
    for (const key of this.#mayHaveAny ? this.#nock.activeMocks() : []) {
      if (isOurKey(key)) isEarlier &&= !keyNamesScope(key, ourScope);
      else {
        const read = this.#read(key, nockOrigin(originKey), nockOrigin(ourScope));
        const isLater = !isEarlier || this.#keysSinceOurs.has(key);
        if (read) found.push({ ...read, isEarlier, isLater });
      }
    }
    return found;
  }

  /** A key is a method, a space, an origin and a path. */
  #read(key: string, origin: string, ourScope: string) {
    const scope = this.#scopes.get(key);
    const [, ownMethod, written] = /^(\S+) (https?:\/\/[^/]+)?/.exec(key) ?? [];
    const base = scope?.basePath ?? written;
    const sharesOurList = base === ourScope;
    const isCertain =
      (isRegExp(base) ? matchesText(base, origin) : base === origin) ||
      !!scope?.scopeOptions?.filteringScope?.(origin);
    if (!isCertain && base && this.#canSeeScopes) return undefined;

    const ownPath = key.slice(`${ownMethod ?? ''} ${String(base)}`.length);
    const isPlain = this.#canSeeScopes && base && !scope?.transformPathFunction;
    const couldMatch = (method: string, url: URL) =>
      ownMethod === method && (!isPlain || couldBeFor(ownPath, url));
    return { sharesOurList, isCertain, couldMatch };
  }
}

/** nock writes a RegExp or a function after a slash. A function could match any path. */
function couldBeFor(written: string, { pathname, search }: URL): boolean {
  if (written === pathname) return true;
  if (/^(\/[\w.~%:@-]+)*\/?$/.test(written)) return false;
  const [, source, flags] = /^[\w./~%:@-]*?\/\/(.+)\/([a-z]*)$/s.exec(written) ?? [];
  const pattern = source && harmlessly(() => new RegExp(source, flags));
  return !pattern || [pathname, pathname + search].some((it) => matchesText(pattern, it));
}
