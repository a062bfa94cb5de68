// fetch, answered straight from the core. It uses no timers, so fake clocks do not matter.
import { readBytes } from '../../protocol/body';
import type { Endpoint } from '../../protocol/endpoint';
import type { PlainReply, PlainRequest, Respond } from '../../protocol/http';
import { fetchFailure, forFetch } from '../../protocol/network-error';
import { Lifetime } from '../../timing/lifetime';
import { isPromise } from '../../timing/maybe-async';
import { platform } from '../../platform';
import { resolveUrl } from '../../values/url';
import { type FetchInput, isRequest, readRequest, urlOf } from './request';
import { asFetched, toResponse } from './response';

export interface FetchCall {
  input: FetchInput;
  init: RequestInit | null | undefined;
  url: URL;
  /** Sends the request that a redirect leads to. */
  follow: typeof fetch;
}

const MOST_REDIRECTS = 20;
const redirectStatuses = new Set([301, 302, 303, 307, 308]);
/** How many redirects led to the request with these options. */
const redirects = new WeakMap<object, number>();

/** A `fetch` that answers every URL from the endpoint. */
export function createFetch(endpoint: Endpoint): typeof fetch {
  const respond: Respond = (request) => endpoint.handle(request);
  const follow: typeof fetch = (input, init) => {
    const url = urlOf(input);
    if (url) return answerFetch({ input, init, url, follow }, respond);
    return Promise.reject(new TypeError(`Failed to parse URL from ${input as string}`));
  };
  return follow;
}

export function answerFetch(call: FetchCall, respond: Respond): Promise<Response> {
  const { input, url } = call;
  const init = call.init ?? {};
  const base = isRequest(input) ? input : undefined;
  const signal = (init.signal === undefined ? base?.signal : init.signal) ?? undefined;
  const client = new Lifetime();

  async function answer(): Promise<Response> {
    const reading = readRequest(input, init, url, client);
    const request = isPromise(reading) ? await reading : reading;
    let reply = await respond(request);

    const mode = init.redirect ?? base?.redirect ?? 'follow';
    if (redirectStatuses.has(reply.status) && mode !== 'manual') {
      if (mode === 'error') throw fetchFailure(new Error('unexpected redirect'));
      if (reply.headers.location !== undefined) return redirect(call, request, reply, signal);
    }
    if (reply.headers['content-encoding']) reply = await decompressed(reply, request);
    return toResponse(reply, request, signal);
  }

  return new Promise((resolve, reject) => {
    const fail = (error: unknown) => {
      // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- an abort reason can be anything
      reject(forFetch(error));
      client.end();
    };
    if (signal) {
      const abort = () => fail(signal.reason);
      if (signal.aborted) return abort();
      signal.addEventListener('abort', abort);
      client.onEnd(() => signal.removeEventListener('abort', abort));
    }
    answer().then(resolve, fail);
  });
}

/** https://fetch.spec.whatwg.org/#http-redirect-fetch */
async function redirect(
  { init, follow }: FetchCall,
  request: PlainRequest,
  { status, headers: { location } }: PlainReply,
  signal: AbortSignal | undefined,
): Promise<Response> {
  request.client.end();
  const count = (init && redirects.get(init)) ?? 0;
  if (count === MOST_REDIRECTS) throw fetchFailure(new Error('redirect count exceeded'));
  const target = resolveUrl(String(location), request.url.href);
  if (!target?.protocol.startsWith('http')) throw fetchFailure(new Error('invalid redirect URL'));

  const asGet =
    status === 303 ? request.method !== 'HEAD' : status < 303 && request.method === 'POST';
  const leavesOrigin = target.origin !== request.url.origin;
  const isKept = ([name]: [string, string]) =>
    !(asGet && name.startsWith('content-')) &&
    !(leavesOrigin && /^((proxy-)?authorization|cookie|host)$/.test(name));
  const next: RequestInit = {
    ...init,
    method: asGet ? 'GET' : request.method,
    headers: Object.entries(request.headers).filter(isKept),
    body: asGet || request.body.length === 0 ? null : request.body,
    signal,
  };
  redirects.set(next, count + 1);
  return asFetched(await follow(target.href, next), { redirected: true });
}

async function decompressed(reply: PlainReply, request: PlainRequest): Promise<PlainReply> {
  const encoding = String(reply.headers['content-encoding']);
  // fetch leaves a body alone if it does not know its encoding.
  const isKnown = /^(\s*((x-)?gzip|deflate|br)\s*(,|$))+$/i.test(encoding);
  if (typeof reply.body === 'function' || reply.body.length === 0 || !isKnown) return reply;
  const packed = {
    ...request,
    headers: { 'content-encoding': encoding },
    body: platform.toBytes(reply.body),
  };
  try {
    return { ...reply, body: await readBytes(packed, Infinity) };
  } catch (error) {
    throw fetchFailure(error);
  }
}
