// Our hooks on node:http, which see a request before nock does.
import type http from 'node:http';
import { types } from 'node:util';
import { beneathNock, senders } from '../nock/activation';
import { passesNock14, sendUnpatched } from '../nock/nock14-unmocked';
import { readCall } from './http-call';
import { answerHandshake } from './sockets';

const hidden = new WeakMap<object, typeof http.request>();

/** Returns whether anything changed. */
export function hookHttp(): boolean {
  const unhooked = senders.filter(({ module, name }) => !hidden.has(module[name]));
  for (const { scheme, module, name } of unhooked) {
    const next = module[name];
    // nock's patch is a Proxy. A spy is not, and must see each request before the hook beneath it.
    const isOnNock = types.isProxy(next);
    const ended = (outgoing?: http.ClientRequest) => (name === 'get' ? outgoing?.end() : outgoing);
    const hook = new Proxy(next, {
      apply(_, self, args: unknown[]): unknown {
        const call = readCall(scheme, args);
        const answered = call && ended(answerHandshake(call));
        if (answered) return answered;
        if (!call || !isOnNock || !passesNock14(call)) return Reflect.apply(next, self, args);
        const beneath = beneathNock.get(next);
        return beneath ? Reflect.apply(beneath, self, args) : ended(sendUnpatched(scheme, call));
      },
    });
    hidden.set(hook, next);
    module[name] = hook;
  }
  return unhooked.length > 0;
}

/** Returns false, and does nothing, if something else has been put on top of ours. */
export function unhookHttp(): boolean {
  if (!senders.every(({ module, name }) => hidden.has(module[name]))) return false;
  for (const { module, name } of senders) module[name] = hidden.get(module[name]) ?? module[name];
  return true;
}
