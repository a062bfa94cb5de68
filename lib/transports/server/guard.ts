import type { IncomingHttpHeaders } from 'node:http';
import { isIP } from 'node:net';
import { usageError } from '../../messages/options';
import { show } from '../../messages/show';
import { resolveUrl } from '../../values/url';
import type { ListenOptions } from './options';

export const isLoopback = (name: string): boolean =>
  /^(localhost|.+\.localhost|127(\.\d+){3}|\[?::1\]?)$/.test(name);

const parse = (url: string) => resolveUrl(url, 'about:blank');

/**
 * Any web page can send requests to a local port, directly or by pointing its own host name there.
 * Returns a function that gives the reason to refuse a request, if there is one.
 */
export function createGuard({ host = '127.0.0.1', cors = [], allowedHosts = [] }: ListenOptions) {
  const origins = [cors].flat().map((origin) => {
    const normalized = origin === '*' || origin === 'null' ? origin : parse(origin)?.origin;
    if (normalized && (normalized !== 'null' || origin === 'null')) return normalized;
    throw usageError(
      'listen',
      `${show(origin)} is not an origin, such as "https://app.example.com".`,
    );
  });
  const names = [host, ...allowedHosts].map((name) => name.toLowerCase());

  const hostAllowed = (name: string) =>
    isLoopback(name) ||
    names.includes(name) ||
    names.includes('*') ||
    // Open to the network on purpose; and unlike a name, an address cannot be pointed elsewhere.
    (!isLoopback(host) && isIP(name.replace(/^\[|\]$/g, '')) !== 0);

  return ({
    host: hostHeader = '',
    origin,
    'sec-fetch-site': site,
    'sec-fetch-mode': mode,
  }: IncomingHttpHeaders) => {
    const own = /^[\w.:[\]-]+$/.test(hostHeader) ? parse(`http://${hostHeader}`) : undefined;
    if (!own || !hostAllowed(own.hostname)) {
      return `The Host ${show(hostHeader)} is not allowed. Allow it with --allow-host or listen({ allowedHosts }).`;
    }
    if (origins.includes('*')) return undefined;
    if (origin === undefined) {
      // An image or script tag on a foreign page sends no Origin.
      const embedded = site === 'cross-site' && mode !== 'navigate';
      return embedded ? 'A cross-site request must state its Origin.' : undefined;
    }
    const allowed =
      origins.includes(origin) ||
      origin === own.origin ||
      isLoopback(parse(origin)?.hostname ?? '');
    return allowed
      ? undefined
      : `The origin ${show(origin)} is not allowed. Allow it with --cors or listen({ cors }).`;
  };
}
