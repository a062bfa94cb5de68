// Whether one of the user's own nock interceptors could take a request.
import type Nock from 'nock';

interface ScopeInside {
  scopeOptions?: { filteringScope?: unknown };
  add: (this: ScopeInside, key: string, ...rest: unknown[]) => unknown;
}

/** The keys of interceptors with a `filteringScope`, which may take requests to any origin. */
const filtering = new Set<string>();

/** nock lists an interceptor only by a key that does not show this. Returns what undoes it. */
export function watchFilteringScopes(nock: typeof Nock): () => void {
  const prototype = Object.getPrototypeOf(nock('http://localhost')) as ScopeInside;
  const { add } = prototype;
  prototype.add = function (key, ...rest) {
    if (this.scopeOptions?.filteringScope) filtering.add(key);
    return add.call(this, key, ...rest);
  };
  return () => (prototype.add = add);
}

/** `key` is as `nock.activeMocks()` gives it. A pattern or a function in it counts as a match. */
export function couldMatch(key: string, method: string, origin: string, path: string): boolean {
  if (filtering.has(key)) return true;
  const [, ownMethod, ownOrigin, ownPath = ''] = /^(\S+) (https?:\/\/[^/]+)(.*)/s.exec(key) ?? [];
  // nock consults only the first origin that fits, whatever the method and path.
  if (ownOrigin === undefined) return true;
  if (ownOrigin !== origin.replace(/[[\]]/g, '') || ownMethod !== method) return false;
  return ownPath === path || !/^(\/[\w.~%:@-]+)*\/?$/.test(ownPath);
}
