// Jest's jsdom hides fetch and what it is made of. Node's own are added in their place.
import { errorIn, isSandboxed, outerGlobal as outer } from '../../platform/node-sandbox';
import { resolveUrl } from '../../values/url';
import { define } from '../patches';
import { type FetchInput, isRequest, readHeaders } from '../web/request';
import { encodeBody } from '../web/request-body';
import { asFetched } from '../web/response';

// No more than clients need: with `setImmediate` or `MessageChannel`, React would schedule otherwise.
const webGlobals = {
  fetch: () => sandboxFetch,
  Request: sandboxRequest,
  Response: () => outer.Response,
  Headers: () => outer.Headers,
  ReadableStream: () => outer.ReadableStream,
  WritableStream: () => outer.WritableStream,
  TransformStream: () => outer.TransformStream,
  TextEncoder: () => outer.TextEncoder,
  TextDecoder: () => outer.TextDecoder,
};

/** Returns whether the test file already had all the globals that nock needs in order to load in it. */
export function addMissingWebGlobals(): boolean {
  if (!isSandboxed) return true;
  const missing = Object.entries(webGlobals).filter(([name]) => !Reflect.get(globalThis, name));
  for (const [name, make] of missing) define(globalThis, name, make());
  return missing.every(([name]) => name === 'WritableStream' || name === 'TextDecoder');
}

/**
 * Whether it is the fetch of Node, Deno or Bun. Only Jest leaves another reference to compare it with,
 * so elsewhere it is known by the signature that the standard gives it.
 */
export function isRuntimeFetch(candidate: typeof fetch): boolean {
  if (isSandboxed && candidate === outer.fetch) return true;
  return candidate.name === 'fetch' && candidate.length === 1 && !(Symbol.toStringTag in candidate);
}

/** Whether it stands in for the runtime's fetch: a polyfill's, happy-dom's, or the one added above. */
export const isPolyfill = (candidate: typeof fetch): boolean =>
  candidate === sandboxFetch ||
  'polyfill' in candidate ||
  ('happyDOM' in globalThis && candidate.name.startsWith('bound '));

async function sandboxFetch(input: FetchInput, init?: RequestInit): Promise<Response> {
  try {
    return asFetched(await outer.fetch(nativeInput(input), nativeInit(input, init)));
  } catch (error) {
    // Jest takes some errors of Node's realm for no error at all.
    throw error instanceof outer.Error ? errorIn(globalThis, error) : error;
  }
}

function sandboxRequest() {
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
