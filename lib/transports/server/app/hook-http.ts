// Takes the calls that a visit makes by node:http and node:https.
import http from 'node:http';
import https from 'node:https';
import { syncBuiltinESMExports } from 'node:module';
import { urlToHttpOptions } from 'node:url';
import { isFunction } from '../../../values/kinds';
import { resolveUrl } from '../../../values/url';
import { headerList, withMarker } from './headers';
import { agentFor } from './tunnel';
import { currentVisit, type Visit } from './visits';

export function hookHttp(): void {
  for (const [protocol, module] of [
    ['http:', http],
    ['https:', https],
  ] as const) {
    for (const name of ['request', 'get'] as const) {
      module[name] = new Proxy(module[name], {
        apply(send, self, args: unknown[]): unknown {
          const visit = currentVisit();
          const changed = visit && redirect(visit, protocol, toOptions(args));
          return Reflect.apply(send, self, changed ? [changed, args.find(isFunction)] : args);
        },
      });
    }
  }
  syncBuiltinESMExports();
}

/** Node takes a URL, options, or a URL and the options that override it. */
function toOptions([first, second]: unknown[]): http.RequestOptions {
  const url = typeof first === 'string' ? resolveUrl(first, 'about:blank') : first;
  if (!(url instanceof URL)) return { ...(url as object) };
  return { ...urlToHttpOptions(url), ...(second as object) };
}

/** The options to send with instead, if the call concerns the test. */
function redirect(
  visit: Visit,
  scheme: string,
  options: http.RequestOptions,
): http.RequestOptions | undefined {
  const protocol = options.protocol ?? scheme;
  const path = options.path ?? '/';
  const host = options.hostname ?? options.host ?? 'localhost';
  const name = host.includes(':') && !host.startsWith('[') ? `[${host}]` : host;
  // A request to a proxy has the whole URL for its path.
  const isDirect = path.startsWith('/');
  const text = isDirect ? `${protocol}//${name}:${options.port ?? ''}${path}` : path;
  const url = resolveUrl(text, 'about:blank');
  if (!url || options.socketPath || options.method === 'CONNECT') return undefined;

  const isSocket = headerList(options.headers).some(([key]) => key.toLowerCase() === 'upgrade');
  const marker = visit.markerFor(url, isSocket);
  if (marker) {
    const agent = agentFor(marker, url, protocol);
    return { ...options, agent, path: isDirect ? path : url.pathname + url.search };
  }
  if (!isDirect || isSocket || !visit.isOwn(url)) return undefined;
  return { ...options, headers: withMarker(options.headers, visit.header) };
}
