// Takes the calls that a visit makes by node:http and node:https.
import { headerOf } from '../node-http/call';
import { HttpPatches } from '../node-http/patches';
import { withMarker } from './marker';
import { agentFor, receiveNetworkError } from './tunnel';
import { currentVisit } from './visits';

export function hookHttp(): void {
  new HttpPatches().apply((call, { name, scheme, send }) => {
    const { url, method, options } = call;
    const visit = currentVisit();
    if (!visit || options.socketPath || method === 'CONNECT') return undefined;
    const isSocket = headerOf(call, 'upgrade') !== undefined;
    const marker = visit.markerFor(url, isSocket);
    if (marker) {
      const protocol = name === 'ClientRequest' ? url.protocol : `${scheme}:`;
      const agent = agentFor(marker, url, protocol);
      const path = url.pathname + url.search;
      return receiveNetworkError(send({ options: { ...options, protocol, agent, path } }));
    }
    const isToProxy = /^https?:/i.test(options.path ?? '');
    if (isToProxy || isSocket || !visit.isOwn(url)) return undefined;
    return send({ options: { ...options, headers: withMarker(options.headers, visit.header) } });
  });
}
