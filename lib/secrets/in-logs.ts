// A test's own output hides only credentials, so that its diffs and the mock to paste stay whole.
import { isBranch } from '../values/differences';
import { type Dictionary, isArray, isDate } from '../values/kinds';

export const HIDDEN = '[hidden]';

interface Request {
  headers: Record<string, string>;
}

const isCredentialKey = (key: string) => /^(proxy-)?authorization$|^cookie$/i.test(key);

/** The credentials in a request's headers. Short ones would match innocent text, and stay. */
function secretsOf({ headers }: Request): string[] {
  const tokens = [headers.authorization, headers['proxy-authorization']].map((value) =>
    value?.replace(/^\S+\s+/, ''),
  );
  const cookies = headers.cookie?.split(';').map((pair) => pair.slice(pair.indexOf('=') + 1));
  return [...tokens, ...(cookies ?? [])].filter((it): it is string => (it?.length ?? 0) >= 6);
}

export function withoutSecrets(text: string, request: Request): string {
  return secretsOf(request).reduce((rest, secret) => rest.replaceAll(secret, HIDDEN), text);
}

/** A copy fit for a CI log: apps also pass their token as a variable. */
export function hideSecrets(value: unknown, request: Request): unknown {
  const secrets = secretsOf(request);
  const hide = (item: unknown): unknown => {
    if (typeof item === 'string') return secrets.some((it) => item.includes(it)) ? HIDDEN : item;
    if (isArray(item)) return item.map(hide);
    if (!isBranch(item) || isDate(item)) return item;
    return Object.fromEntries(
      Object.entries(item).map(([key, it]) => [
        key,
        isCredentialKey(key) && it !== undefined ? HIDDEN : hide(it),
      ]),
    );
  };
  return hide(value);
}

/** The same for a value whose key may make it a secret. */
export const hideSecretAt = (key: string, value: unknown, request: Request): unknown =>
  (hideSecrets({ [key]: value }, request) as Dictionary)[key];
