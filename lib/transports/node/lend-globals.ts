// Jest's jsdom hides fetch and what it is made of. Importing this lends Node's, and replaces nothing.
import { errorIn, isSandboxed, outerGlobal as outer } from '../../platform/node-sandbox';
import { resolveUrl } from '../../values/url';
import { type FetchInput, isRequest, readHeaders } from '../web/request';
import { encodeBody } from '../web/request-body';
import { asFetched, responses } from '../web/response';

// No more than clients need: with `setImmediate` or `MessageChannel`, React would schedule otherwise.
const lendable = {
  fetch: () => lentFetch,
  Request: lentRequest,
  Response: () => outer.Response,
  Headers: () => outer.Headers,
  ReadableStream: () => outer.ReadableStream,
  WritableStream: () => outer.WritableStream,
  TransformStream: () => outer.TransformStream,
  TextEncoder: () => outer.TextEncoder,
  TextDecoder: () => outer.TextDecoder,
};

const missing = isSandboxed
  ? Object.entries(lendable).filter(([name]) => !Reflect.get(globalThis, name))
  : [];
/** Without them, nock could not have been loaded in this file. */
export const hadWebGlobals = missing.every(
  ([name]) => name === 'WritableStream' || name === 'TextDecoder',
);

for (const [name, make] of missing) {
  Object.defineProperty(globalThis, name, { value: make(), writable: true, configurable: true });
}
if (!hadWebGlobals) responses.streamed = (body, init) => new outer.Response(body, init);

export async function lentFetch(input: FetchInput, init?: RequestInit): Promise<Response> {
  try {
    return asFetched(await outer.fetch(nativeInput(input), nativeInit(input, init)));
  } catch (error) {
    // Jest takes some errors of Node's realm for no error at all.
    throw error instanceof outer.Error ? errorIn(globalThis, error) : error;
  }
}

function lentRequest() {
  return class Request extends outer.Request {
    constructor(input: FetchInput, init?: RequestInit) {
      super(nativeInput(input), nativeInit(input, init));
    }
  };
}

function nativeInput(input: FetchInput): string | Request {
  return isRequest(input) ? input : (resolveUrl(String(input))?.href ?? String(input));
}

/** Node refuses, or misreads, jsdom's AbortSignal, Headers, FormData, Blob and URLSearchParams. */
function nativeInit(input: FetchInput, given?: RequestInit): RequestInit {
  // Its fields are getters, which a spread would miss.
  if (given instanceof outer.Request) return given;
  const init = { ...given };
  const { signal, body } = init;
  if (signal && !(signal instanceof outer.AbortSignal)) init.signal = nativeSignal(signal);
  if (init.headers) init.headers = readHeaders(init.headers);
  if ([FormData, Blob, URLSearchParams].some((kind) => body instanceof kind)) {
    const { type, bytes } = encodeBody(body);
    const headers = readHeaders(init.headers ?? (isRequest(input) ? input.headers : {}));
    if (type) headers['content-type'] ??= type;
    const stream = new outer.ReadableStream({
      async pull(controller) {
        controller.enqueue(await bytes);
        controller.close();
      },
    });
    Object.assign(init, {
      headers,
      body: ArrayBuffer.isView(bytes) ? bytes : stream,
      duplex: 'half',
    });
  }
  return init;
}

function nativeSignal(signal: AbortSignal): AbortSignal {
  const controller = new outer.AbortController();
  const abort = () => controller.abort(signal.reason);
  if (signal.aborted) abort();
  else signal.addEventListener('abort', abort, { once: true });
  return controller.signal;
}
