// The class that nock 14 puts in place of `http.ClientRequest`. It answers from the interceptors of a
// request's origin, which it knows by the option `proto`, and hands any other request to Node's class.
import http from 'node:http';
import type Nock from 'nock';
import { harmlessly } from '../../messages/harmlessly';
import type { PlainRequest } from '../../protocol/plain-http/messages';
import { memoize } from '../../values/memo';
import { addressOf, type HttpCall, nativeClientRequest } from '../node-http/call';
import { define } from '../patches';
import type { NockCopy } from './adapter';

export const unsupportedNockError = ({ version }: NockCopy): Error =>
  new Error(
    `querymock cannot send this request through nock ${version}, whose insides have changed. ` +
      'Update querymock, or install nock 14.0.17.',
  );

/** Returns nock's class without the Proxies around it, or nothing while nock is switched off. */
export function nockClientRequest(): typeof http.ClientRequest | undefined {
  const Class = http.ClientRequest.prototype.constructor as typeof http.ClientRequest;
  if (Class === nativeClientRequest()) return undefined;
  // Node's requests are not of the subclass, so `instanceof` would miss them. msw 3 goes by that.
  if (!Object.hasOwn(Class, Symbol.hasInstance)) {
    define(Class, Symbol.hasInstance, function (this: { prototype: object }, candidate: object) {
      const { prototype } = this.prototype === Class.prototype ? nativeClientRequest() : this;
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

/** Returns nothing if nock hands the request to Node's class, which the agent then stops. */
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

/** The probe: a scope's filter is shown the origin that nock makes of a trial request. */
const readsProtoOption = memoize((nock: typeof Nock) => {
  let origin = 'https:';
  const filteringScope = (asked: string) => !(origin = asked);
  const trial = nock('http://querymock.invalid', { filteringScope }).get('/').optionally();
  trial.reply(200);
  const Class = nockClientRequest();
  if (Class) openInNock(Class, { proto: 'https', hostname: 'querymock.invalid' });
  nock.removeInterceptor(trial);
  return Class !== undefined && origin.startsWith('https:');
});

/** Nothing if nock has no list of interceptors for the origin. */
export function offer(copy: NockCopy, nock: typeof Nock, request: PlainRequest) {
  const { url, method, headers, body } = request;
  const Class = nockClientRequest();
  if (!Class || !readsProtoOption(nock)) throw unsupportedNockError(copy);
  const outgoing = openInNock(Class, { ...optionsFor(url, method), headers });
  // Only now does nock match inside `end`, where what the user's matcher throws can be caught.
  return outgoing?.once('socket', () => {
    try {
      outgoing.end(Buffer.from(body));
    } catch (error) {
      outgoing.emit('error', error);
    }
  });
}

/** nock tells neither its origins nor its net connect rule, so its class is tried. */
export function passesOn(nock: typeof Nock, url: URL, method: string): boolean {
  const [Class, options] = [nockClientRequest(), optionsFor(url, method)];
  if (!Class || !harmlessly(() => readsProtoOption(nock) && !openInNock(Class, options)))
    return false;
  const { protocol, href, pathname, search } = url;
  const host = `${options.hostname}:${options.port}`;
  nock.emitter.emit('no match', { ...options, host, protocol, href, pathname, search });
  return true;
}

export const isOwnCall = ({ options }: HttpCall): boolean => 'proto' in options;

/** With another `proto` nock finds no scope, and connects unless `disableNetConnect()` forbids that. */
export function connectBypassingScopes({
  options,
  callback,
}: HttpCall): http.ClientRequest | undefined {
  const [Class, unscoped] = [nockClientRequest(), { ...options, proto: 'ws' }];
  return Class && options.createConnection && new Class(unscoped, callback);
}
