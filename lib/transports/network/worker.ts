import { parentPort } from 'node:worker_threads';
import { resolveUrl } from '../../values/url';
import { unreachable } from '../unreachable';
import { dispatcherVia } from './proxy';
import type { NetworkReply, RoutedRequest } from './send';

const MOST_REDIRECTS = 5;
const MOST_BYTES = 50 * 1024 * 1024;

async function send(
  request: RoutedRequest,
  signal: AbortSignal,
  redirects = 0,
): Promise<NetworkReply> {
  const { url, method, headers, body } = request;
  const proxy = request.proxy && resolveUrl(request.proxy.address);
  if (request.proxy && !proxy?.protocol.startsWith('http')) {
    return {
      failure: `${request.proxy.variable} is not the URL of an http(s) proxy. Correct it, or add ${new URL(url).hostname} to NO_PROXY.`,
    };
  }
  const via = proxy && { dispatcher: dispatcherVia(proxy, signal) };
  const response = await fetch(url, { method, headers, body, signal, redirect: 'manual', ...via });
  const { status } = response;
  const location = response.headers.get('location');
  if (!request.followRedirects || location === null || status < 300 || status >= 400) {
    const text = await readText(response);
    if (text === undefined) return { failure: 'The reply is larger than 50 MB.' };
    const cookies = response.headers.getSetCookie();
    return { status, headers: Object.fromEntries(response.headers), cookies, text };
  }

  await response.body?.cancel();
  const target = new URL(location, url);
  if (target.origin !== new URL(url).origin) {
    return {
      failure: `The ${request.called} redirects (status ${status}) to another origin, ${target.origin}. That is not followed: use it as the base URL if you trust it.`,
    };
  }
  if (redirects === MOST_REDIRECTS)
    return { failure: `The ${request.called} redirects more than ${MOST_REDIRECTS} times.` };
  const asGet =
    status === 303 || (status <= 302 && method === 'POST')
      ? { method: 'GET', body: undefined }
      : {};
  return send({ ...request, ...asGet, url: target.href }, signal, redirects + 1);
}

async function readText({ body }: Response): Promise<string | undefined> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of (body ?? []) as AsyncIterable<Uint8Array>) {
    if ((size += chunk.length) > MOST_BYTES) return undefined;
    chunks.push(chunk);
  }
  return new TextDecoder().decode(Buffer.concat(chunks));
}

function explain(error: Error, request: RoutedRequest): NetworkReply {
  const { url, timeout, called, proxy } = request;
  if (error.name === 'TimeoutError') {
    return { failure: `The ${request.called} did not answer within the timeout of ${timeout} ms.` };
  }
  const { message, code } = (error.cause ?? error) as NodeJS.ErrnoException;
  const alsoCheck =
    proxy &&
    `the proxy at ${new URL(proxy.address).origin} (${proxy.variable}), or add the host to NO_PROXY`;
  return { failure: unreachable(new URL(url), message || String(code), { called, alsoCheck }) };
}

parentPort?.on('message', ([id, request]: [number, RoutedRequest]) => {
  void send(request, AbortSignal.timeout(request.timeout))
    .catch((error: unknown) => explain(error as Error, request))
    // As text, so that the reply is an object of the receiver's realm.
    .then((reply) => parentPort?.postMessage(JSON.stringify([id, reply])));
});
