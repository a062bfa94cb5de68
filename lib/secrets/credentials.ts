import { BoundedCache } from '../values/bounded-cache';
import { toWords } from '../values/words';

export const isCredential = (name: string): boolean =>
  /authorization|cookie|(api|access|private)[-_]?key|^(x-)?credentials?$|token|secret|password|session|^x-auth|^auth($|[-_]|entication)|jwt|[-_]key$|^key$|signature/i.test(
    name,
  );

export function withoutCredentials<T>(entries: Iterable<[string, T]>): [string, T][] {
  return [...entries].filter(([name]) => !isCredential(name));
}

/** Shorter values would match innocent text. */
export const isDistinct = (secret: string): boolean => secret.length >= 6;

/** Unlike a password such as "password", which may be in other calls by chance. */
export const isToken = (secret: string): boolean =>
  secret.length >= 16 || (secret.length >= 8 && /\d/.test(secret));

/** The values that a request's headers and URL hold as credentials, whole and in their parts. */
export function credentialsIn(headers: Record<string, string>, search: string): string[] {
  const found: string[] = [];
  for (const [name, value] of [...Object.entries(headers), ...new URLSearchParams(search)]) {
    if (!isCredential(name) || name.startsWith('sec-')) continue;
    if (name.endsWith('cookie')) found.push(...value.split(';').flatMap(secretOfCookie));
    else found.push(value, value.replace(/^\S+\s+/, ''));
  }
  return found.filter(isDistinct).flatMap(spellings);
}

/** A cookie such as `lang=english` holds no secret, and its value may well be in the data. */
export function secretOfCookie(pair: string): string[] {
  const value = pair.slice(pair.indexOf('=') + 1).trim();
  const name = pair.slice(0, Math.max(0, pair.indexOf('=')));
  const isSecret =
    value.length >= 12 || isCredential(name) || /sid|sess|auth|[cx]srf|login/i.test(name);
  return isSecret && isDistinct(value) ? [value] : [];
}

/** A service may echo a value with its URL encoding undone, or added. */
function spellings(value: string): string[] {
  try {
    return [value, encodeURIComponent(value), decodeURIComponent(value)];
  } catch {
    return [value];
  }
}

const secretWord = /(password|passwd|passphrase|secret)s?( |$)/;
const secretEnding =
  /(token|jwt|(^| )(authorization|cookie|otp|cvv|cvc)|(api|access|private) ?key|session ?(id|key))s?$/;
/** What is about a secret, and what pages through a list. */
const harmless =
  / (at|date|count|type|length)$|(^| )(next|prev|previous|page|continuation|pagination) ?token$/;

const secretKeys = new BoundedCache<boolean>({ entries: 5000, characters: 200_000 });

/** Whether a variable, an argument or a field holds a secret, going by the words of its name. */
export function isSecretKey(key: string): boolean {
  return secretKeys.obtain(key, () => {
    const words = toWords(key)
      .replace(/[\W\d]+/g, ' ')
      .trim();
    return (secretWord.test(words) || secretEnding.test(words)) && !harmless.test(words);
  });
}
