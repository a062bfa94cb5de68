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
import { clockOf } from './sinon';

const withoutBody = new Set([204, 205, 304]);

export function toResponse(
  reply: PlainReply,
  request: PlainRequest,
  signal?: AbortSignal,
): Response {
  const { status, body } = reply;
  const { url, method, client } = request;
  const init = { status, statusText: statusText(status), headers: headerPairs(reply.headers) };
  const fields = { url: url.href, type: 'basic' } as const;
  const hasBody = !withoutBody.has(status) && method !== 'HEAD';
  if (hasBody && typeof body === 'function') {
    const Class = isPolyfill() ? platform.runtime.Response : Response;
    return asFetched(new Class(toWebStream(body, client, signal), init), fields);
  }
  client.end();
  return asFetched(
    new Response(hasBody ? wholeBody(body as string | Uint8Array, signal) : null, init),
    fields,
  );
}

/** A polyfill's Response takes no stream. */
const isPolyfill = () => !('formData' in Response.prototype && 'body' in Response.prototype);

/**
 * Sets what only fetch can set on a Response. Under Jest, it also makes `json()` give objects of
 * the test's realm, as Node's fail `toStrictEqual`.
 */
export function asFetched(response: Response, fields: Partial<Response> = {}): Response {
  const clone = response.clone.bind(response);
  const own = { ...fields, clone: () => asFetched(clone(), fields) };
  if (!((response as unknown) instanceof Object)) {
    own.json = async () => JSON.parse(await response.text()) as unknown;
  }
  for (const [name, value] of Object.entries(own)) {
    Object.defineProperty(response, name, { value, configurable: true, writable: true });
  }
  return response;
}

/** An abort fails the reading of the body, though all of it has come. */
function wholeBody(body: string | Uint8Array, signal: AbortSignal | undefined) {
  if (isPolyfill()) return asTextIfAny(body);
  // Bytes, since a Response would give text a content type that the reply does not have.
  const bytes = platform.toBytes(body);
  // A Response ends its own stream in a microtask, which sinon's fake timers freeze.
  if (!signal && !clockOf(queueMicrotask)) return bytes;
  return new ReadableStream<Uint8Array>(
    {
      pull(controller) {
        if (signal?.aborted) controller.error(signal.reason);
        else {
          if (bytes.length > 0) controller.enqueue(bytes);
          controller.close();
        }
      },
    },
    { highWaterMark: 0 },
  );
}

/** whatwg-fetch reads bytes as Latin-1. */
function asTextIfAny(body: string | Uint8Array) {
  try {
    return toText(body, true);
  } catch {
    return body;
  }
}

function toWebStream(feed: Feed<string>, client: Lifetime, signal?: AbortSignal) {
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
        next: (text) => open && controller.enqueue(platform.toBytes(text)),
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
