// Whether one of the user's own nock interceptors could take a request.
import type Nock from 'nock';

interface ScopeInside {
  scopeOptions?: { filteringScope?: unknown };
  transformPathFunction?: unknown;
  add: (this: ScopeInside, key: string, ...rest: unknown[]) => unknown;
}

/** The latest scope for each key. Its filters may let it take a request to any origin or path. */
const scopes = new Map<string, ScopeInside>();

/** nock lists an interceptor only by a key that does not show its filters. Returns what undoes it. */
export function watchScopes(nock: typeof Nock): () => void {
  const prototype = Object.getPrototypeOf(nock('http://localhost')) as ScopeInside;
  const { add } = prototype;
  prototype.add = function (key, ...rest) {
    scopes.set(key, this);
    return add.call(this, key, ...rest);
  };
  return () => (prototype.add = add);
}

/** `key` is as `nock.activeMocks()` gives it. A pattern or a function in it counts as a match. */
export function couldMatch(key: string, method: string, origin: string, path: string): boolean {
  const scope = scopes.get(key);
  if (scope?.scopeOptions?.filteringScope) return true;
  const [, ownMethod, ownOrigin, ownPath = ''] = /^(\S+) (https?:\/\/[^/]+)(.*)/s.exec(key) ?? [];
  // nock consults only the first origin that fits, whatever the method and path.
  if (ownOrigin === undefined) return true;
  if (ownOrigin !== origin.replace(/[[\]]/g, '') || ownMethod !== method) return false;
  if (scope?.transformPathFunction) return true;
  return ownPath === path || !/^(\/[\w.~%:@-]+)*\/?$/.test(ownPath);
}
