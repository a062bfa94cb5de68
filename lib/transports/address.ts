import { checkOptions, checkValue, rules, usageError } from '../messages/options';
import { show } from '../messages/show';
import { isObject, isRegExp } from '../values/kinds';
import { originKey, type Route } from './route';

/** Several URLs at once. A RegExp path is tested without the query string. */
export interface UrlPattern {
  origin: string | RegExp;
  path: string | RegExp;
}

export type Address = Pick<Route, 'origin' | 'path'>;

export function parseHttpUrl(owner: string, value: unknown): URL {
  const text = value instanceof URL ? value.href : value;
  if (typeof text === 'string' && /^https?:\/\//i.test(text) && URL.canParse(text))
    return new URL(text);
  const example = '"https://api.example.com/graphql"';
  throw usageError(
    owner,
    `the URL must be absolute http(s), such as ${example}, but it is ${show(value)}.`,
  );
}

export function toAddress(owner: string, target: unknown): Address {
  if (!isObject(target) || target instanceof URL || isRegExp(target)) {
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

export function describeAddress({ origin, path }: Address): string {
  if (typeof origin !== 'string') return `${String(origin)} ${String(path)}`;
  return new URL(origin).origin + (typeof path === 'string' ? path : ` ${String(path)}`);
}
