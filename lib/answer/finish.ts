// The last steps of every reply.
import type { ServerResponse } from '../calls/graphql-recorder';
import { badReply, guarded } from '../messages/query-mock-error';
import { show } from '../messages/show';
import type { Responder } from '../mocks/mock';
import type { PendingOperation } from '../mocks/pending-operation';
import { platform } from '../platform';
import type { Result } from '../protocol/outcome';
import { type HeadersInput, toReplyHeaders } from '../protocol/plain-http/reply-headers';
import { andThen } from '../timing/maybe-async';
import { copy } from '../values/copy';
import { type Dictionary, isBytes, isObject } from '../values/kinds';
import { toWire } from './result';

/** Applies `changeServerResponse`. */
export function rewrite({ state }: PendingOperation, responder: Responder, body: Dictionary) {
  const { config } = responder;
  const change = config.changeServerResponse ?? state.settings.changeServerResponse;
  if (!change) return body;
  const run = () => change(config, body as unknown as ServerResponse);
  return andThen(guarded(responder, 'changeServerResponse', run), (changed: unknown) => {
    if (isObject(changed)) return toWire(changed, 'response', responder) as Dictionary;
    throw badReply(responder, `changeServerResponse must return the body, not ${show(changed)}.`);
  });
}

/** Notes the reply in the call's record. `json` is the body's text, where that is at hand. */
export function finish(
  pending: PendingOperation,
  responder: Responder,
  status: number,
  body: unknown,
  ownHeaders?: HeadersInput,
  json?: string,
): Result {
  const { record } = pending;
  const { config } = responder;
  const headers = { ...toReplyHeaders(config.responseHeaders), ...toReplyHeaders(ownHeaders) };
  const raw = typeof body === 'string' || isBytes(body);
  const sent = raw ? body : (json ?? JSON.stringify(body));
  record.status = status;
  record.response = rereader(sent, raw);
  if (status < 300) platform.observer?.replied(pending, responder, body);
  return { kind: 'result', status, headers, body: sent, raw };
}

/** Its own function, so that a record keeps the text alive and nothing else. */
function rereader(sent: string | Uint8Array, raw: boolean): () => unknown {
  return () => (raw ? copy(sent) : (JSON.parse(sent as string) as unknown));
}
