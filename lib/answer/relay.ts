import { checkRecorded } from '../explain/fixtures/recorded';
import type { Responder } from '../mocks/mock';
import type { PendingOperation } from '../mocks/pending-operation';
import type { ServiceReply } from '../protocol/plain-http/messages';
import { toReplyHeaders } from '../protocol/plain-http/reply-headers';
import { andThen } from '../timing/maybe-async';
import { stringifyLike } from '../values/exact-json';
import { parseJsonOrText } from '../values/json';
import { isObject } from '../values/kinds';
import { finish, rewrite } from './finish';

/** Passes on what the real service sent, now or when it was recorded. */
export function relay(pending: PendingOperation, responder: Responder, reply: ServiceReply) {
  const { status, text } = reply;
  const headers = { ...reply.headers, ...toReplyHeaders(responder.config.responseHeaders) };
  const body = parseJsonOrText(text);
  if (!isObject(body)) return finish(pending, responder, status, text, headers);
  // The type follows what this client accepts.
  if (status < 300) Reflect.deleteProperty(headers, 'content-type');
  const changed = status < 400 ? rewrite(pending, responder, body) : body;
  return andThen(changed, (it) => {
    // Unchanged, it goes on with its numbers as they were written, but on one line, as an event must.
    const json = it === body ? text.replace(/[\r\n]\s*/g, '') : stringifyLike(it, text);
    const result = finish(pending, responder, status, it, headers, json);
    if (responder.source) checkRecorded(pending, it, result);
    return result;
  });
}
