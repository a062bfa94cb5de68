// What a browser does with a reply before the app sees it.
import { platform } from '../../platform';
import { readBytes } from '../../protocol/plain-http/body';
import type { PlainReply, PlainRequest } from '../../protocol/plain-http/messages';
import { fetchFailure } from '../../protocol/plain-http/network-error';
import { resolveUrl } from '../../values/url';

const MOST_REDIRECTS = 20;
export const redirectStatuses: ReadonlySet<number> = new Set([301, 302, 303, 307, 308]);

/** The next request, after `count` earlier redirects: https://fetch.spec.whatwg.org/#http-redirect-fetch */
export function redirected(
  request: PlainRequest,
  { status, headers: { location } }: PlainReply,
  count: number,
): PlainRequest {
  if (count === MOST_REDIRECTS) throw fetchFailure(new Error('redirect count exceeded'));
  const url = resolveUrl(String(location), request.url.href);
  if (!url?.protocol.startsWith('http')) throw fetchFailure(new Error('invalid redirect URL'));

  const asGet =
    status === 303 ? request.method !== 'HEAD' : status < 303 && request.method === 'POST';
  const leavesOrigin = url.origin !== request.url.origin;
  const isKept = ([name]: [string, string]) =>
    !(asGet && name.startsWith('content-')) &&
    !(leavesOrigin && /^((proxy-)?authorization|cookie|host)$/.test(name));
  const headers = Object.fromEntries(Object.entries(request.headers).filter(isKept));
  return { ...request, url, headers, ...(asGet && { method: 'GET', body: new Uint8Array() }) };
}

export async function decompressed(reply: PlainReply, request: PlainRequest): Promise<PlainReply> {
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
