// Our hooks on node:http, which see a request before nock does.
import type http from 'node:http';
import { types } from 'node:util';
import { beneathNock, senders } from '../nock/activation';
import { isNextTickFrozen } from '../nock/fake-timers';
import { mswNow } from '../nock/msw/arbiter';
import { mendClientRequest, sendUnpatched, skipsNock14 } from '../nock/nock14-unmocked';
import { routesBehindNock } from '../nock/router';
import { type HttpCall, nocksClientRequest, readCall } from './http-call';
import type * as lane from './http-lane';
import { answerHandshake } from './sockets';

const hidden = new WeakMap<object, typeof http.request>();
/** nock 14 makes a new class each time that it is switched on. */
let lastClass: unknown;

function answerOnLane(call: HttpCall): http.ClientRequest | undefined {
  const routes = routesBehindNock(call.url, call.method);
  // Node's streams would stall, where nock says why.
  if (!routes || isNextTickFrozen()) return undefined;
  return (require('./http-lane') as typeof lane).answerInMemory(call, routes);
}

/** Returns whether anything changed. */
export function hookHttp(): boolean {
  const unhooked = senders.filter(({ module, name }) => !hidden.has(module[name]));
  if (unhooked.length === 0) return false;
  // Otherwise it goes on top of a spy or the like, which must see each request before the hook beneath.
  const isInnermost = lastClass !== nocksClientRequest();
  lastClass = nocksClientRequest();
  if (isInnermost) mendClientRequest();

  for (const { scheme, module, name } of unhooked) {
    const next = module[name];
    const ended = (outgoing?: http.ClientRequest) => (name === 'get' ? outgoing?.end() : outgoing);
    const pastNock = (call: HttpCall, self: unknown, args: unknown[]): unknown => {
      const beneath = beneathNock.get(next);
      if (beneath) return skipsNock14(call) ? Reflect.apply(beneath, self, args) : undefined;
      // nock's patch is a Proxy.
      const skips = types.isProxy(next) && !mswNow() && skipsNock14(call);
      return skips ? ended(sendUnpatched(scheme, call)) : undefined;
    };
    const hook = new Proxy(next, {
      apply(_, self, args: unknown[]): unknown {
        const call = readCall(scheme, args);
        let outgoing: unknown = call && ended(answerHandshake(call));
        if (call && isInnermost)
          outgoing ??= ended(answerOnLane(call)) ?? pastNock(call, self, args);
        return outgoing ?? Reflect.apply(next, self, args);
      },
    });
    hidden.set(hook, next);
    module[name] = hook;
  }
  return true;
}

/** Returns false, and does nothing, if something else has been put on top of ours. */
export function unhookHttp(): boolean {
  if (!senders.every(({ module, name }) => hidden.has(module[name]))) return false;
  for (const { module, name } of senders) module[name] = hidden.get(module[name]) ?? module[name];
  return true;
}
