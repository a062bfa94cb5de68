// Node's fetch takes a proxy only from the `undici` package, so it is given a way by node:http.
import http from 'node:http';
import https from 'node:https';
import { isIP } from 'node:net';
import { unescape } from 'node:querystring';
import tls from 'node:tls';
import { urlToHttpOptions } from 'node:url';
import type { DispatchOptions, Handler } from '../undici/options';
import { relayByHttp } from '../undici/relay';

export function dispatcherVia(proxy: URL, signal: AbortSignal): RequestInit['dispatcher'] {
  const { hostname, port } = urlToHttpOptions(new URL(proxy.origin));
  const user = unescape(`${proxy.username}:${proxy.password}`);
  const credentials = user !== ':' && {
    'proxy-authorization': `Basic ${Buffer.from(user).toString('base64')}`,
  };
  const toProxy = (options: http.RequestOptions, host: string) =>
    (proxy.protocol === 'https:' ? https : http).request({
      ...options,
      hostname,
      port,
      signal,
      agent: false,
      // Otherwise the proxy's certificate is checked against the Host header.
      servername: serverName(hostname),
      headers: { ...(options.headers as http.OutgoingHttpHeaders), host, ...credentials },
    });

  function open(url: URL, options: http.RequestOptions): http.ClientRequest {
    if (url.protocol === 'http:') {
      return toProxy({ ...options, path: url.origin + String(options.path) }, url.host);
    }
    const target = `${url.hostname}:${url.port || '443'}`;
    const host = options.hostname ?? undefined;
    return https.request({
      ...options,
      defaultPort: 443,
      createConnection(_, done: (error: Error | null, socket: never) => void) {
        const finish = done as (error: Error | null, socket?: tls.TLSSocket) => void;
        const tunnel = toProxy({ method: 'CONNECT', path: target }, target).on('error', finish);
        tunnel.end().once('connect', ({ statusCode = 0 }, socket) => {
          if (statusCode >= 200 && statusCode < 300) {
            const secure = tls.connect({ socket, host, servername: serverName(host) });
            signal.addEventListener('abort', () => secure.destroy());
            // Handed over any sooner, it is at times hung up on in Node 24.
            secure.on('error', finish).once('secureConnect', () => finish(null, secure));
          } else {
            socket.destroy();
            finish(new Error(`the proxy answered ${statusCode}`));
          }
        });
        return undefined;
      },
    });
  }

  const dispatch = (options: DispatchOptions, handler: Handler) => {
    relayByHttp(new URL(String(options.origin) + String(options.path)), options, handler, { open });
    return true;
  };
  return { dispatch } as never;
}

const serverName = (host?: string | null) => (host && !isIP(host) ? host : '');
