// The ways to send a request by node:http, hooked alike in a test's process and in an app's server.
import http from 'node:http';
import https from 'node:https';
import { syncBuiltinESMExports } from 'node:module';
import { patch, type Undo } from '../patches';
import { type HttpCall, readCall } from './call';

export const senders = [
  { module: http, scheme: 'http', name: 'request' },
  { module: http, scheme: 'http', name: 'get' },
  { module: https as unknown as typeof http, scheme: 'https', name: 'request' },
  { module: https as unknown as typeof http, scheme: 'https', name: 'get' },
] as const;

/** The function or the class that was called. */
export interface Sender {
  scheme: string;
  name: 'request' | 'get' | 'ClientRequest';
  /** The one that the hook replaced. */
  next: object;
  /** Sends the request on, by default by `next` and as it was given. */
  send: (changes: { by?: object; options?: http.RequestOptions }) => http.ClientRequest;
}

/** Returns nothing to leave a request alone. */
type Take = (call: HttpCall, sender: Sender) => http.ClientRequest | undefined;

export class HttpPatches {
  readonly #undo = new WeakMap<object, Undo>();

  areOnTop(): boolean {
    return senders.every(({ module, name }) => this.#undo.has(module[name]));
  }

  apply(take: Take, withClass = true): void {
    const all = [...senders, { module: http, scheme: 'http', name: 'ClientRequest' } as const];
    for (const { module, scheme, name } of withClass ? all : senders) {
      if (this.#undo.has(module[name])) continue;
      const undo = patch(module, name, (next) => hook(next, scheme, name, take));
      this.#undo.set(module[name], undo);
    }
    // Otherwise `import { request } from 'node:http'` keeps the function that was replaced.
    syncBuiltinESMExports();
  }

  /** Returns false, and does nothing, if something else has been put on top. */
  remove(): boolean {
    if (!this.areOnTop()) return false;
    for (const { module, name } of senders) this.#undo.get(module[name])?.();
    this.#undo.get(http.ClientRequest)?.();
    return true;
  }
}

function hook<T extends object>(next: T, scheme: string, name: Sender['name'], take: Take): T {
  function intercept(args: unknown[], invoke: (by: never, args: unknown[]) => unknown): object {
    const call = readCall(scheme, args);
    const send: Sender['send'] = ({ by = next, options }) =>
      invoke(by as never, options ? [options, call?.callback] : args) as http.ClientRequest;
    const taken = call && take(call, { scheme, name, next, send });
    if (taken && name === 'get' && !taken.writableEnded) taken.end();
    return taken ?? send({});
  }
  const hooked: T = new Proxy(
    next,
    name === 'ClientRequest'
      ? {
          construct(_, args: unknown[], subclass) {
            const made = intercept(args, (by, given) => Reflect.construct(by, given, subclass));
            if (subclass !== hooked) Object.setPrototypeOf(made, subclass.prototype as object);
            return made;
          },
        }
      : {
          apply: (_, self, args) => intercept(args, (by, given) => Reflect.apply(by, self, given)),
        },
  );
  return hooked;
}
