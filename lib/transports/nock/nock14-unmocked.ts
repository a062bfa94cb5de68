// nock 14 sends even an unmocked request through an agent of its own, and takes only a synchronous
// `createConnection` from the app's. That breaks agent-base, proxy agents, tunnels and pooling. So a
// request that nock has nothing for does not enter it.
import type http from 'node:http';
import https from 'node:https';
import { isFunction, isObject } from '../../values/kinds';
import { type HttpCall, nocksClientRequest, nodesClientRequest } from '../node/http-call';
import { mswListens } from './interceptors';
import { loaded } from './load';
import { isMockedOrigin } from './router';

const PASSED = new Error('nock passed the request on');
const tripwire = {
  get addRequest(): never {
    throw PASSED;
  },
};

/** Whether nock would only pass this request on. If so, its listeners are told as usual. */
export function passesNock14({ url, method }: Pick<HttpCall, 'url' | 'method'>): boolean {
  if (loaded?.major !== 14 || !loaded.nock.isActive()) return false;
  if (isMockedOrigin(url) || mswListens()) return false;
  const { protocol, href, pathname, search } = url;
  const options = {
    proto: protocol.slice(0, -1),
    hostname: url.hostname.replace(/^\[|\]$/g, ''),
    port: Number(url.port) || (protocol === 'https:' ? 443 : 80),
    path: pathname + search,
    method,
  };
  try {
    // nock tells neither its origins nor its net connect rule. Its class hands Node what it leaves
    // alone, and Node looks at the agent first.
    new (nocksClientRequest())({ ...options, agent: tripwire as never }).on('error', () => null);
    return false;
  } catch (error) {
    if (error !== PASSED) return false;
  }
  const host = `${options.hostname}:${options.port}`;
  loaded.nock.emitter.emit('no match', { ...options, host, protocol, href, pathname, search });
  return true;
}

/** As `https.request` would, for a nock that was loaded before us and keeps that function to itself. */
export function sendUnpatched(scheme: string, { options, callback }: HttpCall): http.ClientRequest {
  if (scheme === 'http') return new (nodesClientRequest())(options, callback);
  // agent-base tells https by the stack, unless it is told.
  const told: http.RequestOptions & { secureEndpoint: true } = {
    _defaultAgent: https.globalAgent,
    ...options,
    secureEndpoint: true,
  };
  const agent = options.agent ?? (options.createConnection ? undefined : https.globalAgent);
  if (isObject(agent) && !(agent instanceof https.Agent)) {
    told.agent = new Proxy(agent as http.Agent, {
      get(target, key): unknown {
        if (key === 'protocol') return 'https:';
        if (key === 'defaultPort') return 443;
        const value: unknown = Reflect.get(target, key);
        return isFunction(value) ? value.bind(target) : value;
      },
    });
  }
  return new (nodesClientRequest())(told, callback);
}
