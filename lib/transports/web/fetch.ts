import { platform } from '../../platform';
import type { Endpoint } from '../../protocol/endpoint';
import { type Feed, headerPairs, type PlainReply, type PlainRequest } from '../../protocol/http';
import { Lifetime } from '../../timing/lifetime';

type Input = string | URL | Request;

const withoutBody = new Set([204, 205, 304]);

/** A `fetch` that goes straight to the endpoint. It uses no timers, so fake clocks do not matter. */
export function createFetch(endpoint: Endpoint): typeof fetch {
  return async (input, init = {}) => {
    const signal = init.signal ?? (isRequest(input) ? input.signal : undefined);
    if (signal?.aborted) throw signal.reason;
    const client = new Lifetime();

    return new Promise<Response>((resolve, reject) => {
      const fail = (error: unknown) => {
        // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- an abort reason can be anything
        reject(error);
        client.end();
      };
      const abort = () => fail(signal?.reason);
      signal?.addEventListener('abort', abort);
      client.onEnd(() => signal?.removeEventListener('abort', abort));

      const answer = async () => {
        const request = readSimple(input, init, client) ?? (await readAny(input, init, client));
        return toResponse(await endpoint.handle(request), request, signal);
      };
      answer().then(resolve, fail);
    });
  };
}

const isRequest = (input: Input): input is Request =>
  typeof input === 'object' && 'method' in input;

/** A relative URL is fine, as an app in a browser often has one. */
function toUrl(input: string | URL): URL {
  const page = (globalThis as { location?: { href: string } }).location?.href;
  return new URL(input, page?.startsWith('http') ? page : 'http://localhost');
}

/** happy-dom's Headers keep the case that they were given. */
function readHeaders(headers: Headers): Record<string, string> {
  return Object.fromEntries(Array.from(headers, ([name, value]) => [name.toLowerCase(), value]));
}

/** The usual case, without the cost of a Request and its stream. */
function readSimple(input: Input, init: RequestInit, client: Lifetime): PlainRequest | undefined {
  const { body, method = 'GET' } = init;
  const isText = typeof body === 'string' && method.toUpperCase() === 'POST';
  if (isRequest(input) || !(isText || body === undefined)) return undefined;
  const headers = readHeaders(new Headers(init.headers));
  if (isText) headers['content-type'] ??= 'text/plain;charset=UTF-8';
  const bytes = platform.toBytes(body ?? '');
  return { method: method.toUpperCase(), url: toUrl(input), headers, body: bytes, client };
}

async function readAny(input: Input, init: RequestInit, client: Lifetime): Promise<PlainRequest> {
  // Without the signal: Node's Request refuses jsdom's.
  const request = new Request(isRequest(input) ? input : toUrl(input), { ...init, signal: null });
  return fromWebRequest(request, client);
}

export async function fromWebRequest(request: Request, client: Lifetime): Promise<PlainRequest> {
  const { method, url, headers } = request;
  const body = new Uint8Array(await request.arrayBuffer());
  return { method, url: new URL(url), headers: readHeaders(headers), body, client };
}

function toResponse(reply: PlainReply, { url, client }: PlainRequest, signal?: AbortSignal) {
  const { status, body } = reply;
  const headers = headerPairs(reply.headers);
  if (typeof body !== 'function') client.end();
  const content = typeof body === 'function' ? toWebStream(body, client, signal) : wholeBody(body);
  const response = new Response(withoutBody.has(status) ? null : content, { status, headers });
  return Object.defineProperty(response, 'url', { value: url.href });
}

/** A Response ends its own stream in a microtask, which sinon's fake timers freeze. */
function wholeBody(body: string | Uint8Array) {
  if (!('clock' in queueMicrotask)) return body;
  return new ReadableStream<Uint8Array>({
    start(controller) {
      controller.enqueue(platform.toBytes(body));
      controller.close();
    },
  });
}

function toWebStream(feed: Feed<string>, client: Lifetime, signal?: AbortSignal) {
  let open = true;
  return new ReadableStream<Uint8Array>({
    start(controller) {
      const finish = (close: () => void) => {
        if (open) close();
        open = false;
        client.end();
      };
      const fail = (error: unknown) => finish(() => controller.error(error));
      client.onEnd(() => signal?.aborted && fail(signal.reason));
      feed({
        next: (text) => open && controller.enqueue(platform.toBytes(text)),
        end: () =>
          finish(() => (signal?.aborted ? controller.error(signal.reason) : controller.close())),
        fail,
      });
    },
    cancel() {
      open = false;
      client.end();
    },
  });
}
