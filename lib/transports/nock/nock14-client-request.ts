// The class that nock 14 puts in place of `http.ClientRequest`. It answers from the interceptors of a
// request's origin, which it knows by the option `proto`, and hands any other request to Node's class.
import http from 'node:http';
import type Nock from 'nock';
import type { PlainRequest } from '../../protocol/plain-http/messages';
import { addressOf, type HttpCall, nodesClientRequest } from '../node-http/call';
import { define } from '../patches';

/** Without the Proxies around it. Nothing while it is not in place. */
export function nocksClientRequest(): typeof http.ClientRequest | undefined {
  const Class = http.ClientRequest.prototype.constructor as typeof http.ClientRequest;
  if (Class === nodesClientRequest()) return undefined;
  // Node's requests are not of the subclass, so `instanceof` would miss them. msw 3 goes by that.
  if (!Object.hasOwn(Class, Symbol.hasInstance)) {
    define(Class, Symbol.hasInstance, function (this: { prototype: object }, candidate: object) {
      const { prototype } = this.prototype === Class.prototype ? nodesClientRequest() : this;
      return Object.prototype.isPrototypeOf.call(prototype, candidate);
    });
  }
  return Class;
}

const optionsFor = (url: URL, method: string) => ({
  ...addressOf(url),
  proto: url.protocol.slice(0, -1),
  method,
});

/** Nothing if nock hands it to Node's class, which is stopped as it looks at the agent. */
function openInNock(Class: typeof http.ClientRequest, options: object) {
  const stop = new Error('nock passed the request on');
  const agent = {
    get addRequest(): never {
      throw stop;
    },
  };
  try {
    return new Class({ ...options, agent: agent as never }).on('error', () => undefined);
  } catch (error) {
    if (error === stop) return undefined;
    throw error;
  }
}

export function offer({ url, method, headers, body }: PlainRequest) {
  const Class = nocksClientRequest();
  return (
    Class && openInNock(Class, { ...optionsFor(url, method), headers })?.end(Buffer.from(body))
  );
}

/** nock tells neither its origins nor its net connect rule, so its class is tried. */
export function passesOn(nock: typeof Nock, url: URL, method: string): boolean {
  const [Class, options] = [nocksClientRequest(), optionsFor(url, method)];
  try {
    if (!Class || openInNock(Class, options)) return false;
  } catch {
    return false;
  }
  const { protocol, href, pathname, search } = url;
  const host = `${options.hostname}:${options.port}`;
  nock.emitter.emit('no match', { ...options, host, protocol, href, pathname, search });
  return true;
}

export const isOwnCall = ({ options }: HttpCall): boolean => 'proto' in options;

/** With another `proto` nock finds no scope, and connects unless `disableNetConnect()` forbids that. */
export function connectPastScopes({ options, callback }: HttpCall): http.ClientRequest | undefined {
  const [Class, unscoped] = [nocksClientRequest(), { ...options, proto: 'ws' }];
  return Class && options.createConnection && new Class(unscoped, callback);
}
