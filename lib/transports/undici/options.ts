// A request, as undici hands it to a dispatcher.
import type { ParsedUrlQueryInput } from 'node:querystring';
import { resolveUrl } from '../../values/url';

export interface DispatchOptions {
  origin?: string | URL;
  servername?: string | null;
  path?: string;
  method?: string;
  query?: ParsedUrlQueryInput | null;
  headers?: object | null;
  body?: unknown;
  upgrade?: string | null;
  headersTimeout?: number | null | undefined;
  bodyTimeout?: number | null | undefined;
}

/** With the methods of undici 6 and 7, or those of 8, which take a controller first. */
export type Handler = Record<string, ((...args: unknown[]) => unknown) | undefined>;

/** There are two if the dns interceptor has put the host's address in place of its name. */
export function urlsOf({ origin, path, servername }: DispatchOptions): URL[] {
  const url = resolveUrl(String(origin).replace(/\/$/, '') + String(path), 'about:blank');
  if (!url) return [];
  if (!servername || !/^[\d.]+$|^\[/.test(url.hostname)) return [url];
  return [Object.assign(new URL(url), { hostname: servername }), url];
}
