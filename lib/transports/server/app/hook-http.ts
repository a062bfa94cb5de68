// Takes the calls that a visit makes by node:http and node:https.
import http from 'node:http';
import https from 'node:https';
import { syncBuiltinESMExports } from 'node:module';
import { type HttpCall, readCall } from '../../node/http-call';
import { headerList, withMarker } from './headers';
import { agentFor } from './tunnel';
import { currentVisit, type Visit } from './visits';

export function hookHttp(): void {
  for (const [scheme, module] of Object.entries({ http, https })) {
    for (const name of ['request', 'get'] as const) {
      module[name] = new Proxy(module[name], {
        apply(send, self, args: unknown[]): unknown {
          const visit = currentVisit();
          const call = visit && readCall(scheme, args);
          const options = call && optionsFor(call, visit, `${scheme}:`);
          return Reflect.apply(send, self, options ? [options, call.callback] : args);
        },
      });
    }
  }
  syncBuiltinESMExports();
}

/** The options to send with instead, if the call concerns the test. */
function optionsFor(
  { url, method, options }: HttpCall,
  visit: Visit,
  protocol: string,
): http.RequestOptions | undefined {
  if (options.socketPath || method === 'CONNECT') return undefined;
  const isSocket = headerList(options.headers).some(([name]) => name.toLowerCase() === 'upgrade');
  const marker = visit.markerFor(url, isSocket);
  if (marker) {
    const agent = agentFor(marker, url, protocol);
    return { ...options, protocol, agent, path: url.pathname + url.search };
  }
  const isToProxy = /^https?:/i.test(options.path ?? '');
  if (isToProxy || isSocket || !visit.isOwn(url)) return undefined;
  return { ...options, headers: withMarker(options.headers, visit.header) };
}
