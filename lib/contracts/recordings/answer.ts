// A reply of the real service as a file holds it, and back.
import type { ServiceReply } from '../../protocol/plain-http/messages';
import { toReplyHeaders } from '../../protocol/plain-http/reply-headers';
import { holdsLongInteger, stringifyLike } from '../../values/exact-json';
import { parseJsonOrText } from '../../values/json';
import { isObject } from '../../values/kinds';
import type { Contract } from '../contract';

export type Answer = Contract['response'];

/** Of the headers, only a failure's unusual media type is kept: it decides what a client throws. */
export function answerFrom({ status, headers, text }: ServiceReply): Answer {
  const type = headers['content-type']
    ?.toString()
    .replace(/\s*;.*/, '')
    .toLowerCase();
  const isTelling = status >= 300 && type && type !== 'application/json';
  return {
    statusCode: status,
    ...(isTelling && { headers: { 'content-type': type } }),
    body: text,
  };
}

export function replyFrom({ statusCode, headers, body = '' }: Answer): ServiceReply {
  const text = typeof body === 'string' ? body : JSON.stringify(body);
  return { status: statusCode, headers: toReplyHeaders(headers), text };
}

/** Whether a parsed body is GraphQL. */
export const isResult = (body: unknown): boolean =>
  isObject(body) && ('data' in body || 'errors' in body);

export const bodyOf = ({ body }: Answer): unknown =>
  typeof body === 'string' ? parseJsonOrText(body) : body;

/** With a body that was made from its own. That is JSON text if a reader would round its integers. */
export function withBody(answer: Answer, body: unknown): Answer {
  const { body: source } = answer;
  if (typeof source !== 'string' || !isObject(body)) return { ...answer, body };
  const text = stringifyLike(body, source);
  return { ...answer, body: holdsLongInteger(text) ? text : body };
}
