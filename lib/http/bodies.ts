import { isUtf8 } from 'node:buffer';
import { parse as parseMediaType } from 'content-type';
import { readBytes } from '../protocol/body';
import type { PlainReply, PlainRequest } from '../protocol/http';
import { defaultLimits } from '../protocol/limits';
import { type HeadersInput, toReplyHeaders } from '../protocol/reply-headers';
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
    bytes = readBytes(request, defaultLimits.bodyBytes);
  } catch {
    // What cannot be decompressed is recorded as it came.
  }
  const contentType = request.headers['content-type'];
  const isBinary =
    /^(image\/(?!svg)|audio\/|video\/|application\/(octet-stream|pdf|zip|(x-)?protobuf))/.test(
      mediaType(contentType),
    );
  if (!isUtf8(bytes)) return bytes;
  const parsed = parseText(bytes.toString(), contentType);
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
    const sent = isBytes(body) ? Buffer.from(body) : (body ?? '');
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
