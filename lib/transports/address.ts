import { checkOptions, checkValue, rules, usageError } from '../messages/options';
import { show } from '../messages/show';
import { isArray, isObject, isRegExp } from '../values/kinds';
import { resolveUrl } from '../values/url';
import { originKey, type Route } from './route';

/** Several URLs at once. A RegExp path is tested without the query string. */
export interface UrlPattern {
  origin: string | RegExp;
  path: string | RegExp;
}

/** A URL, a path at the page's origin, a pattern, or several of those. */
export type Urls = string | URL | UrlPattern | readonly (string | URL | UrlPattern)[];

export interface Address extends Pick<Route, 'origin' | 'path'> {
  /** It was given as `ws:` or `wss:`. Otherwise it stands for both HTTP and its WebSocket twin. */
  socketsOnly?: boolean;
}

/** Not `instanceof`: jsdom has a URL class of its own. */
const isUrl = (value: unknown): value is URL =>
  value instanceof URL || Object.prototype.toString.call(value) === '[object URL]';

/** Checks what `setup` or `route` was given. `anyOrigin` is for a path that belongs to no one page. */
export function toAddresses(owner: string, urls: unknown, anyOrigin = false): Address[] {
  const targets = isArray(urls) ? urls : [urls];
  if (targets.length === 0) throw usageError(owner, 'the array is empty. Give at least one URL.');
  return targets.map((target) => {
    const text = isUrl(target) ? target.href : target;
    if (isObject(text) && !isRegExp(text)) return toAddress(owner, text);
    const url =
      typeof text === 'string' && /^(\/|(http|ws)s?:\/\/)/i.test(text) && resolveUrl(text);
    if (!url) {
      const example = '"https://api.example.com/graphql", or a path such as "/graphql"';
      throw usageError(
        owner,
        `the URL must be absolute http(s) or ws(s), such as ${example}, but it is ${show(text)}.`,
      );
    }
    const origin = anyOrigin && /^\/(?!\/)/.test(text) ? /^/ : originKey(url);
    return { origin, path: url.pathname, socketsOnly: url.protocol.startsWith('ws') };
  });
}

export function parseHttpUrl(owner: string, value: unknown): URL {
  const text = isUrl(value) ? value.href : value;
  const url = typeof text === 'string' && /^https?:\/\//i.test(text) && resolveUrl(text);
  if (url) return url;
  const example = '"https://api.example.com/graphql"';
  throw usageError(
    owner,
    `the URL must be absolute http(s), such as ${example}, but it is ${show(value)}.`,
  );
}

export function toAddress(owner: string, target: unknown): Address {
  if (!isObject(target) || isUrl(target) || isRegExp(target)) {
    const url = parseHttpUrl(owner, target);
    return { origin: originKey(url), path: url.pathname };
  }
  checkOptions(owner, target, { origin: rules.pattern, path: rules.pattern });
  const { origin, path } = target as unknown as UrlPattern;
  checkValue(owner, 'the path', path, rules.pattern);
  const base = isRegExp(origin) ? undefined : parseHttpUrl(owner, origin);
  const prefix = base?.pathname.replace(/\/$/, '') ?? '';
  if (typeof path === 'string' && (path.includes('?') || !(prefix || path.startsWith('/')))) {
    const rule = 'must start with "/" and have no query string, as any query matches';
    throw usageError(owner, `the path ${rule}, but it is ${show(path)}.`);
  }
  return {
    origin: base ? originKey(base) : origin,
    // Through URL, so that it is encoded as a request's path is.
    path: isRegExp(path) ? path : new URL(`http://localhost${prefix}${path}`).pathname,
  };
}

export function describeAddress({ origin, path, socketsOnly }: Address): string {
  if (typeof origin !== 'string') return `${String(origin)} ${String(path)}`;
  const base = new URL(socketsOnly ? origin.replace('http', 'ws') : origin).origin;
  return base + (typeof path === 'string' ? path : ` ${String(path)}`);
}
