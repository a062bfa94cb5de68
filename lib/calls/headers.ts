import { read } from '../values/kinds';

/** Keys are lower case. A header that was asked for but not sent holds `undefined`. */
export type RecordedHeaders = Record<string, string | undefined>;

export function pickHeaders(headers: Record<string, string>, names: string[]): RecordedHeaders {
  const keys = names.map((name) => name.toLowerCase());
  return Object.fromEntries(keys.map((key) => [key, read(headers, key) as string | undefined]));
}

export function namedOrAll(headers: Record<string, string>, names: string[]): RecordedHeaders {
  return names.length > 0 ? pickHeaders(headers, names) : { ...headers };
}

/** Equal to a plain object with lower-case keys, but `headers['Authorization']` works too. */
export function ignoringCase(headers: Record<string, string>): Record<string, string> {
  const spelling = (target: object, key: string | symbol) =>
    typeof key === 'string' && !(key in target) ? key.toLowerCase() : key;
  return new Proxy(
    { ...headers },
    {
      get: (target, key): unknown => Reflect.get(target, spelling(target, key)),
      has: (target, key) => spelling(target, key) in target,
    },
  );
}
