import { BoundedCache } from '../values/bounded-cache';

export const isCredential = (name: string): boolean =>
  /authorization|cookie|api[-_]?key|token|secret|password|session|^x-auth|[-_]key$|^key$|signature/i.test(
    name,
  );

export function withoutCredentials<T>(entries: Iterable<[string, T]>): [string, T][] {
  return [...entries].filter(([name]) => !isCredential(name));
}

/** Shorter values would match innocent text. */
export const isDistinct = (secret: string): boolean => secret.length >= 6;

/** The values that a request's headers and URL hold as credentials, whole and in their parts. */
export function credentialsIn(headers: Record<string, string>, search: string): string[] {
  const found: string[] = [];
  for (const [name, value] of [...Object.entries(headers), ...new URLSearchParams(search)]) {
    if (!isCredential(name) || name.startsWith('sec-')) continue;
    if (name.endsWith('cookie')) found.push(...value.split(';').map(cookieValue));
    else found.push(value, value.replace(/^\S+\s+/, ''));
  }
  return found.filter(isDistinct);
}

export const cookieValue = (pair: string): string => pair.slice(pair.indexOf('=') + 1).trim();

const secretWord = /(^| )(password|passwd|passphrase|secret)s?( |$)/;
const secretEnding =
  /(^| )(token|jwt|authorization|cookie|otp|cvv|cvc|(api|access|private) ?key|session (id|key))$/;
/** What is about a secret, and what pages through a list. */
const harmless =
  / (at|date|count|type|length)$|(^| )(next|prev|previous|page|continuation|pagination) token$/;

const secretKeys = new BoundedCache<boolean>({ entries: 5000, characters: 200_000 });

/** Whether a variable, an argument or a field holds a secret, going by the words of its name. */
export function isSecretKey(key: string): boolean {
  return secretKeys.obtain(key, () => {
    const words = key
      .replace(/([a-z\d])([A-Z])/g, '$1 $2')
      .replace(/[\W_\d]+/g, ' ')
      .trim()
      .toLowerCase();
    return (secretWord.test(words) || secretEnding.test(words)) && !harmless.test(words);
  });
}
