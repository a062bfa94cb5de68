// All that reads the private members of nock's interceptors, which are the same in nock 14 and 15.
import type { Site } from '../../messages/call-site';
import { harmlessly } from '../../messages/harmlessly';
import { headerList } from '../../protocol/plain-http/messages';
import { isPromise } from '../../timing/maybe-async';
import { define, patch } from '../../transports/patches';
import { isArray, isBytes, isFunction, isRegExp } from '../../values/kinds';
import { matchesText } from '../../values/differences';

type ReplyFunction = (...args: unknown[]) => unknown;

export interface Interceptor {
  /** The method, a space, the origin and the path. */
  _key?: string;
  scope?: {
    basePath?: unknown;
    keyedInterceptors?: Partial<Record<string, Interceptor[]>>;
  };
  uri?: unknown;
  options?: { allowUnmocked?: boolean };
  statusCode?: number | null;
  headers?: object;
  body?: unknown;
  errorMessage?: unknown;
  delayConnectionInMs?: number;
  delayBodyInMs?: number;
  replyFunction?: ReplyFunction;
  fullReplyFunction?: ReplyFunction;
}

/** An interceptor that was made while nock was watched. */
export interface Declared {
  interceptor: Interceptor;
  site: Site;
  /** What it matches the request's body by. */
  body: unknown;
  /** The operations that it has answered, in the test that it last answered in. */
  answered?: { state: object; names: Set<string | undefined> };
}

export interface Reply {
  status: number;
  body: Uint8Array | string | Promise<Uint8Array | undefined> | undefined;
  encoding: string;
}

export const isWaiting = (it: Interceptor): boolean =>
  !!it.scope?.keyedInterceptors?.[it._key ?? '']?.includes(it);

export const isDelayed = (it: Interceptor): boolean =>
  !!(it.delayConnectionInMs || it.delayBodyInMs);

/** By its method, origin and path. A function could match any path. */
export function couldBeFor({ _key: key = '', scope, uri }: Interceptor, method: string, url: URL) {
  const origin = `${url.protocol}//${url.hostname}:${url.port || (url.protocol === 'http:' ? 80 : 443)}`;
  const base = scope?.basePath;
  if (!key.startsWith(`${method} `)) return false;
  if (isRegExp(base) ? !matchesText(base, origin) : base !== origin) return false;
  if (typeof uri === 'string') return key.split('?', 1).join().endsWith(url.pathname);
  return !isRegExp(uri) || matchesText(uri, url.pathname + url.search);
}

/**
 * Call it on the scope's `request` event, after which nock reads these members at once. The listener
 * gets nothing for a network error. Returns false if the interceptor does not show its reply.
 * `callbackAt` is the place of the callback among a reply function's parameters.
 */
export function tapReply(
  interceptor: Interceptor,
  callbackAt: number,
  listener: (reply?: Reply) => void,
): boolean {
  const { errorMessage, statusCode, headers, body } = interceptor;
  const key = (['replyFunction', 'fullReplyFunction'] as const).find((it) => interceptor[it]);
  if (errorMessage !== undefined) listener();
  else if (key) {
    tapFunction(interceptor, key, callbackAt, (error, made) => {
      const [status, given, own] = key === 'replyFunction' ? [statusCode, made] : [made].flat();
      const encoding = encodingIn(own) || encodingIn(headers);
      const isReply = !error && typeof status === 'number';
      // What JSON cannot carry is for nock to fail on.
      listener(
        isReply ? harmlessly(() => ({ status, body: bytesOf(given), encoding })) : undefined,
      );
    });
  } else if (typeof statusCode === 'number' && 'body' in interceptor) {
    const encoding = encodingIn(headers);
    // nock takes an encoded body as buffers, or as their hex.
    const chunks = encoding && !isStream(body) ? [body].flat() : undefined;
    const joined = chunks && Buffer.concat(chunks.map((it) => Buffer.from(it as string, 'hex')));
    listener({ status: statusCode, body: joined ?? bytesOf(body), encoding });
  } else return false;
  return true;
}

function tapFunction(
  interceptor: Interceptor,
  key: 'replyFunction' | 'fullReplyFunction',
  callbackAt: number,
  listener: (error: unknown, made?: unknown) => void,
): void {
  const undo = patch(interceptor, key, (own) => {
    const original = own as ReplyFunction;
    function tapped(this: unknown, ...args: unknown[]): unknown {
      undo();
      const callback = original.length === callbackAt + 1 && args[callbackAt];
      if (isFunction(callback)) {
        args[callbackAt] = (error: unknown, made: unknown) => {
          listener(error, made);
          return callback(error, made);
        };
      }
      let made;
      try {
        made = original.apply(this, args);
      } catch (error) {
        listener(true);
        throw error;
      }
      if (callback) return made;
      if (!isPromise(made)) listener(false, made);
      else
        made.then(
          (it) => listener(false, it),
          () => listener(true),
        );
      return made;
    }
    // nock goes by it to tell a function that takes a callback.
    define(tapped, 'length', original.length);
    return tapped;
  });
  // nock may fail before it calls the function.
  void Promise.resolve().then(undo);
}

function encodingIn(headers: unknown): string {
  const all = headerList(Object(headers) as object);
  const [, value] = all.find(([name]) => /^content-encoding$/i.test(name)) ?? [];
  return typeof value === 'string' ? value : '';
}

const isStream = (value: unknown): value is NodeJS.ReadableStream =>
  isFunction((Object(value) as { setEncoding?: unknown }).setEncoding) &&
  !isBytes(value) &&
  !isArray(value);

function bytesOf(body: unknown = ''): Reply['body'] {
  if (typeof body === 'string' || isBytes(body)) return body;
  if (!isStream(body)) return JSON.stringify(body);
  // Not by a listener, which would start the stream before nock does.
  const chunks: Uint8Array[] = [];
  return new Promise((resolve) => {
    patch(body, 'emit', (emit) => (name: string | symbol, ...args: unknown[]) => {
      if (name === 'data') chunks.push(Buffer.from(args[0] as string));
      if (name === 'end') resolve(Buffer.concat(chunks));
      if (name === 'error' || name === 'close') resolve(undefined);
      return emit.call(body, name, ...args);
    });
  });
}
