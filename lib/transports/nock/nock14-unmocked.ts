// nock 14 sends even an unmocked request through an agent of its own, and takes only a synchronous
// `createConnection` from the app's. That breaks agent-base, proxy agents, tunnels and pooling. So a
// request that nock has nothing for does not enter it.
import http from 'node:http';
import https from 'node:https';
import { isFunction, isObject } from '../../values/kinds';
import { type HttpCall, nocksClientRequest, nodesClientRequest, readCall } from '../node/http-call';
import { loaded } from './load';
import { mswNow } from './msw/arbiter';
import { takerOf } from './router';

type Target = Pick<HttpCall, 'url' | 'method'>;

const PASSED = new Error('nock passed the request on');
const tripwire = {
  get addRequest(): never {
    throw PASSED;
  },
};

/**
 * Whether to send this past nock: nock would only pass it on, or would refuse what a neighbour that
 * lies beneath it may answer.
 */
export function skipsNock14(request: Target, hasStubBeneath = false): boolean {
  if (loaded?.major !== 14 || !loaded.nock.isActive()) return false;
  const msw = mswNow();
  if (msw === 'shared') return false;
  const taker = takerOf(request.url, request.method);
  if (!taker) return isPassedOn(request);
  return taker === 'nobody' && (hasStubBeneath || msw !== undefined);
}

/** If so, nock's listeners are told as usual. */
function isPassedOn({ url, method }: Target): boolean {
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
  loaded?.nock.emitter.emit('no match', { ...options, host, protocol, href, pathname, search });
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

/** Mends the class that nock 14 puts in place of `http.ClientRequest`. */
export function mendClientRequest(): void {
  const [nocks, nodes] = [nocksClientRequest(), nodesClientRequest()];
  if (nocks === nodes) return;
  // Node's requests are not of the subclass, so `instanceof` would miss them. msw 3 goes by that.
  Object.defineProperty(nocks, Symbol.hasInstance, {
    configurable: true,
    value(this: { prototype: object }, candidate: object) {
      const { prototype } = this.prototype === nocks.prototype ? nodes : this;
      return Object.prototype.isPrototypeOf.call(prototype, candidate);
    },
  });
  http.ClientRequest = new Proxy(http.ClientRequest, {
    construct(target, args: unknown[], subclass): object {
      const call = readCall('http', args);
      // With `proto`, it is nock's own, for a request that it has taken.
      const skips = call && !('proto' in call.options) && !mswNow() && skipsNock14(call);
      return Reflect.construct(skips ? nodes : target, args, subclass) as object;
    },
  });
}
