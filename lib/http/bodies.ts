import { parse as parseMediaType } from 'content-type';
import { platform } from '../platform';
import { readBytes } from '../protocol/plain-http/body';
import type { PlainReply, PlainRequest } from '../protocol/plain-http/messages';
import { defaultLimits } from '../protocol/limits';
import { type HeadersInput, toReplyHeaders } from '../protocol/plain-http/reply-headers';
import { toText } from '../values/bytes';
import { nestsDeeperThan, parseJsonOrText, toJson } from '../values/json';
import { isBytes } from '../values/kinds';
import { parseQueryString } from '../values/query-string';

export const mediaType = (header = ''): string => parseMediaType(header).type;
export const isForm = (header?: string): boolean =>
  mediaType(header) === 'application/x-www-form-urlencoded';

/** JSON whatever its content type, else a form, else text, else bytes. */
export function parseBody(request: PlainRequest): unknown {
  let bytes = request.body;
  try {
    // Plain HTTP mocks run only on Node, which decompresses at once.
    bytes = readBytes(request, defaultLimits.bodyBytes) as Uint8Array;
  } catch {
    // What cannot be decompressed is recorded as it came.
  }
  const contentType = request.headers['content-type'];
  const isBinary =
    /^(image\/(?!svg)|audio\/|video\/|application\/(octet-stream|pdf|zip|(x-)?protobuf))/.test(
      mediaType(contentType),
    );
  let text;
  try {
    text = toText(bytes, true);
  } catch {
    return bytes;
  }
  const parsed = parseText(text, contentType);
  return isBinary && typeof parsed === 'string' && bytes.length > 0 ? bytes : parsed;
}

export function parseText(text: string, contentType?: string): unknown {
  const parsed = parseJsonOrText(text);
  // Deeper than that, copying it for an accessor would overflow the stack.
  if (parsed !== text) return nestsDeeperThan(parsed, 1000) ? text : parsed;
  return text !== '' && isForm(contentType) ? parseQueryString(text) : text;
}

/** A reply, and its body as the record gives it back. */
export interface HttpReply extends PlainReply {
  sent: unknown;
}

/** Text and bytes go as they are, with no headers; anything else goes as JSON. */
export function toHttpReply(status: number, body: unknown, given?: HeadersInput): HttpReply {
  const headers = toReplyHeaders(given);
  if (body === undefined || body === null || typeof body === 'string' || isBytes(body)) {
    const sent = isBytes(body) ? platform.toBytes(body) : (body ?? '');
    return { status, headers, body: sent, sent };
  }
  const sent = toJson(body, 'body');
  return {
    status,
    headers: { 'content-type': 'application/json', ...headers },
    body: JSON.stringify(sent),
    sent,
  };
}
