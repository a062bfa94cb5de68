import { platform } from '../../platform';
import {
  type Feed,
  headerPairs,
  type PlainReply,
  type PlainRequest,
} from '../../protocol/plain-http/messages';
import { forFetch } from '../../protocol/plain-http/network-error';
import { statusText } from '../../protocol/plain-http/status-text';
import type { Lifetime } from '../../timing/lifetime';
import { toText } from '../../values/bytes';
import { isError } from '../../values/kinds';
import { define } from '../patches';
import { takeText, withLazyBody } from './lazy-body';

const withoutBody = new Set([204, 205, 304]);
/** A byte-order mark, or half of a surrogate pair. */
const changedByDecoding = /^\uFEFF|\p{Surrogate}/u;

export function toResponse(
  reply: PlainReply,
  request: PlainRequest,
  signal?: AbortSignal,
): Response {
  const { status, body } = reply;
  const { url, method, client } = request;
  // Without the Proxy that nock puts around the class, which would double the cost.
  const Own = Response.prototype.constructor as typeof Response;
  const make = (content: ConstructorParameters<typeof Response>[0], Class = Own) => {
    const init = { status, statusText: statusText(status), headers: headerPairs(reply.headers) };
    return asFetched(new Class(content, init), { url: url.href, type: 'basic' });
  };
  const hasBody = !withoutBody.has(status) && method !== 'HEAD';
  const takesStreams = 'formData' in Own.prototype && 'body' in Own.prototype;
  if (hasBody && typeof body === 'function')
    return make(toWebStream(body, client, signal), takesStreams ? Own : platform.runtime.Response);
  client.end();
  if (!hasBody || typeof body === 'function') return make(null);
  if (!takesStreams) return make(asTextIfAny(body));

  const lazy = withLazyBody(Own, reply, url, {
    stream: () => wholeBody(body, signal),
    text() {
      const whole = toText(body);
      return signal?.aborted || changedByDecoding.test(whole) ? undefined : whole;
    },
  });
  if (!lazy) return make(wholeBody(body, signal));
  define(lazy, 'text', text);
  define(lazy, 'json', json);
  return (lazy as unknown) instanceof Object ? lazy : asFetched(lazy);
}

/** Sets what only fetch can set on a Response. Its methods still call those of its class. */
export function asFetched(response: Response, fields: Partial<Response> = {}): Response {
  for (const [name, value] of Object.entries(fields)) define(response, name, value);
  define(response, 'clone', clone);
  if (!((response as unknown) instanceof Object)) define(response, 'json', json);
  return response;
}

/** The method that one of ours hides. An app may have given the Response another prototype. */
function inherited<Name extends keyof Response>(
  from: Response,
  name: Name,
  ours: unknown,
): Response[Name] {
  const prototype = Object.getPrototypeOf(from) as Response;
  return prototype[name] === ours ? inherited(prototype, name, ours) : prototype[name];
}

function clone(this: Response): Response {
  const { url, type, redirected } = this;
  return asFetched(inherited(this, 'clone', clone).call(this), { url, type, redirected });
}

async function text(this: Response): Promise<string> {
  const method = inherited(this, 'text', text);
  return takeText(this, method) ?? method.call(this);
}

/** Under Jest, the objects of Node's realm would fail `toStrictEqual`. */
async function json(this: Response): Promise<unknown> {
  const method = inherited(this, 'json', json);
  const whole = takeText(this, method);
  if (whole !== undefined) return JSON.parse(whole);
  if ((this as unknown) instanceof Object) return method.call(this);
  try {
    return inThisRealm(await method.call(this));
  } catch (error) {
    throw isError(error) && error.name === 'SyntaxError' ? new SyntaxError(error.message) : error;
  }
}

function inThisRealm(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || value instanceof Object) return value;
  if (Array.isArray(value)) return Array.from(value, inThisRealm);
  return Object.fromEntries(Object.entries(value).map(([key, it]) => [key, inThisRealm(it)]));
}

/** A Response would give text a content type, and end its own stream in a microtask, which may be faked. */
function wholeBody(body: string | Uint8Array, signal: AbortSignal | undefined) {
  function send(controller: ReadableStreamDefaultController<Uint8Array>): void {
    // An abort fails the reading of the body, though all of it has come.
    if (signal?.aborted) return controller.error(signal.reason);
    // A copy, as a stream of bytes takes the buffer for itself.
    if (body.length > 0) controller.enqueue(new Uint8Array(platform.toBytes(body)));
    controller.close();
    (controller as Partial<ReadableByteStreamController>).byobRequest?.respond(0);
  }
  // Older Safaris have no streams of bytes.
  const type = 'ReadableByteStreamController' in platform.runtime ? 'bytes' : undefined;
  const source = signal ? { type, pull: send } : { type, start: send };
  return new ReadableStream<Uint8Array>(source as never, { highWaterMark: 0 });
}

/** whatwg-fetch reads bytes as Latin-1. */
function asTextIfAny(body: string | Uint8Array) {
  try {
    return toText(body, true);
  } catch {
    return body;
  }
}

function toWebStream(feed: Feed<string | Uint8Array>, client: Lifetime, signal?: AbortSignal) {
  let open = true;
  let failOnceRead: (() => void) | undefined;
  return new ReadableStream<Uint8Array>({
    start(controller) {
      const finish = (close: () => void) => {
        if (open) close();
        open = false;
        client.end();
      };
      client.onEnd(() => signal?.aborted && finish(() => controller.error(signal.reason)));
      feed({
        next: (piece) => open && controller.enqueue(platform.toBytes(piece)),
        end: () =>
          finish(() => (signal?.aborted ? controller.error(signal.reason) : controller.close())),
        fail: (error) =>
          finish(() => {
            // An error discards what the client has not read, which a network would deliver first.
            failOnceRead = () => controller.error(forFetch(error, 'terminated'));
            if (controller.desiredSize === 1) failOnceRead();
          }),
      });
    },
    pull: () => failOnceRead?.(),
    cancel() {
      open = false;
      client.end();
    },
  });
}
