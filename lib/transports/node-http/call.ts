// One reading of the many ways to call `http.request`.
import http from 'node:http';
import { urlToHttpOptions } from 'node:url';
import { headerList } from '../../protocol/plain-http/messages';
import { isFunction, isObject } from '../../values/kinds';
import { resolveUrl } from '../../values/url';

export interface HttpCall {
  /** Of the resource, also if the request is addressed to a proxy. */
  url: URL;
  method: string;
  options: http.RequestOptions;
  callback: ((response: http.IncomingMessage) => void) | undefined;
}

/** Node's own test, which a URL of jsdom's passes too. */
const isUrl = (value: unknown): value is URL =>
  isObject(value) && Boolean(value.href) && value.auth === undefined && value.path === undefined;

/** Nothing for arguments that make no URL, which are for Node to refuse. */
export function readCall(scheme: string, args: readonly unknown[]): HttpCall | undefined {
  const [first, second] = args;
  const given = typeof first === 'string' ? resolveUrl(first, 'about:blank') : first;
  if (!isObject(given)) return undefined;
  const options: http.RequestOptions = isUrl(given)
    ? { ...urlToHttpOptions(given), ...(isObject(second) && second) }
    : { ...given };

  const host = [options.hostname, options.host].find(Boolean) ?? 'localhost';
  const name = /:.*:/.test(host) && !host.startsWith('[') ? `[${host}]` : host;
  const port = options.port ? `:${options.port}` : '';
  const path = options.path ?? '/';
  const protocol = options.protocol ?? `${scheme}:`;
  const base = `${protocol}//${port ? name.replace(/:\d+$/, '') : name}${port}`;
  const url = resolveUrl(
    /^https?:\/\//i.test(path) ? path : base + (/^[/?]/.test(path) ? path : '/'),
  );
  const method = (options.method ?? 'GET').toUpperCase();
  return url && { url, method, options, callback: args.find(isFunction) };
}

export const addressOf = ({ protocol, hostname, port, pathname, search }: URL) => ({
  hostname: hostname.replace(/^\[|\]$/g, ''),
  port: Number(port) || (protocol === 'https:' ? 443 : 80),
  path: pathname + search,
});

export function headerOf({ options }: HttpCall, name: string): string | undefined {
  const [, value] = headerList(options.headers).find(([it]) => it.toLowerCase() === name) ?? [];
  return value === undefined ? undefined : [value].flat().map(String).join();
}

/** Node's own class, from behind the subclass that nock 14 puts in its place. */
export const nativeClientRequest = (): typeof http.ClientRequest =>
  (nativeClass ??= findNativeClass());
let nativeClass: typeof http.ClientRequest | undefined;

function findNativeClass(): typeof http.ClientRequest {
  let prototype: object = http.ClientRequest.prototype;
  while (Object.getPrototypeOf(prototype) instanceof http.OutgoingMessage) {
    prototype = Object.getPrototypeOf(prototype) as object;
  }
  return prototype.constructor as typeof http.ClientRequest;
}
