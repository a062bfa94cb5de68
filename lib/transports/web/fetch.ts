// fetch, answered straight from the core. It uses no timers, so fake clocks do not matter.
import type { Endpoint } from '../../protocol/endpoint';
import type { PlainReply, PlainRequest } from '../../protocol/plain-http/messages';
import { fetchFailure, forFetch } from '../../protocol/plain-http/network-error';
import { Lifetime } from '../../timing/lifetime';
import { isPromise } from '../../timing/maybe-async';
import type { Lane } from '../route';
import { decompressed, redirected, redirectStatuses } from './as-a-client';
import { type FetchInput, isRequest, readRequest, urlOf } from './request';
import { asFetched, toResponse } from './response';

export interface FetchCall {
  input: FetchInput;
  init: RequestInit | null | undefined;
  url: URL;
  /** Sends the request that a redirect leads to. */
  follow: typeof fetch;
}

/** How many redirects led to the request with these options. */
const redirects = new WeakMap<object, number>();

/** A `fetch` that answers every URL from the endpoint. */
export function createFetch(endpoint: Endpoint): typeof fetch {
  const lane: Lane = { respond: (it) => endpoint.handle(it), bodyLimit: endpoint.limits.bodyBytes };
  const follow: typeof fetch = (input, init) => {
    const url = urlOf(input);
    if (url) return answerFetch({ input, init, url, follow }, lane);
    return Promise.reject(new TypeError(`Failed to parse URL from ${input as string}`));
  };
  return follow;
}

export function answerFetch(call: FetchCall, { respond, bodyLimit }: Lane): Promise<Response> {
  const { input, url } = call;
  const init = call.init ?? {};
  const base = isRequest(input) ? input : undefined;
  const signal = (init.signal === undefined ? base?.signal : init.signal) ?? undefined;
  const client = new Lifetime();

  async function answer(): Promise<Response> {
    const reading = readRequest(input, init, url, client, bodyLimit);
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

async function redirect(
  { init, follow }: FetchCall,
  request: PlainRequest,
  reply: PlainReply,
  signal: AbortSignal | undefined,
): Promise<Response> {
  request.client.end();
  const count = (init && redirects.get(init)) ?? 0;
  const { url, method, headers, body } = redirected(request, reply, count);
  const next: RequestInit = {
    ...init,
    method,
    headers,
    body: body.length > 0 ? body : null,
    signal,
  };
  redirects.set(next, count + 1);
  return asFetched(await follow(url.href, next), { redirected: true });
}
