import type { PlainRequest } from '../../protocol/plain-http/messages';
import type { Lifetime } from '../../timing/lifetime';
import { andThen, type MaybeAsync } from '../../timing/maybe-async';
import { isPlainObject } from '../../values/kinds';
import { resolveUrl } from '../../values/url';
import { encodeBody, readMessage } from './request-body';
import { formOf } from './whatwg-fetch';

export type FetchInput = string | URL | Request;

export const isRequest = (input: unknown): input is Request =>
  typeof input === 'object' && input !== null && 'method' in input;

export const methodOf = (input: FetchInput, init?: RequestInit | null): string =>
  (init?.method ?? (isRequest(input) ? input.method : 'GET')).toUpperCase();

/** A relative URL is fine, as an app in a browser often has one. */
export function urlOf(input: FetchInput): URL | undefined {
  const text = isRequest(input) ? input.url : String(input);
  return resolveUrl(text.includes('#') ? text.slice(0, text.indexOf('#')) : text);
}

// Headers would neither change nor refuse these.
const tidyName = /^[a-z\d-]+$/;
const tidyValue = /^(?:[!-~](?:[ -~]*[!-~])?)?$/;

export function readHeaders(given: RequestInit['headers']): Record<string, string> {
  const headers: Record<string, string> = {};
  // The usual case, without the cost of a Headers.
  const isTidy =
    isPlainObject(given) &&
    Object.keys(given).every((key) => {
      const name = key.toLowerCase();
      const value = given[key];
      if (typeof value !== 'string' || name in headers) return false;
      headers[name] = value;
      return tidyName.test(name) && tidyValue.test(value);
    });
  if (isTidy || !given) return headers;
  // As pairs, which any Headers class takes from any other. happy-dom's keeps the case of names.
  const pairs = (Symbol.iterator in given ? [...given] : given) as [string, string][];
  return Object.fromEntries(
    Array.from(new Headers(pairs), ([name, it]) => [name.toLowerCase(), it]),
  );
}

/** @throws a TypeError for what fetch refuses to send. */
export function readRequest(
  input: FetchInput,
  init: RequestInit,
  url: URL,
  client: Lifetime,
  bodyLimit = Infinity,
): MaybeAsync<PlainRequest> {
  const base = isRequest(input) ? input : undefined;
  const method = methodOf(input, init);
  const headers = readHeaders(init.headers ?? base?.headers);
  const given = init.body ?? (base && formOf(base));
  if (given !== undefined && (method === 'GET' || method === 'HEAD')) {
    throw new TypeError('Request with GET/HEAD method cannot have body.');
  }
  if (url.username || url.password) {
    throw new TypeError('Request cannot be constructed from a URL that includes credentials.');
  }
  const { type, bytes } =
    base && given === undefined
      ? { type: undefined, bytes: readMessage(base, bodyLimit) }
      : encodeBody(given, bodyLimit);
  if (type) headers['content-type'] ??= type;
  return andThen(bytes, (body: Uint8Array) => ({ method, url, headers, body, client }));
}
