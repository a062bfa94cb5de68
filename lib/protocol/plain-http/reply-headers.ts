import type { Rule } from '../../messages/options';
import { isArray, isObject } from '../../values/kinds';
import type { ReplyHeaders } from './messages';

export type HeadersInput = Record<string, string | number | readonly string[]>;

const isName = (name: string) => /^[\w!#$%&'*+.^`|~-]+$/.test(name);
const isValue = (value: unknown) =>
  typeof value === 'number' ||
  (typeof value === 'string' && /^[\t\x20-\x7e\x80-\xff]*$/.test(value));

export const headersRule: Rule = [
  'an object of header names and one-line Latin-1 values',
  (headers) =>
    isObject(headers) &&
    Object.entries(headers).every(
      ([name, value]) => isName(name) && (isArray(value) ? value.every(isValue) : isValue(value)),
    ),
];

export function toReplyHeaders(headers?: HeadersInput): ReplyHeaders {
  if (!headers) return {};
  return Object.fromEntries(
    Object.entries(headers).map(([name, value]) => [
      name.toLowerCase(),
      typeof value === 'object' ? value.map(String) : String(value),
    ]),
  );
}
