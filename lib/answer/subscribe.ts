import { accepted } from '../protocol/plain-http/accept';
import type { Feed } from '../protocol/plain-http/messages';
import { toNetworkError } from '../protocol/plain-http/network-error';
import type { Outcome } from '../protocol/outcome';
import { toReplyHeaders } from '../protocol/plain-http/reply-headers';
import { operationLabel } from '../calls/graphql-recorder';
import { andThen, attempt, isPromise, type MaybeAsync } from '../timing/maybe-async';
import { copy } from '../values/copy';
import type { Dictionary } from '../values/kinds';
import type { Subscribers, SubscriptionEvent } from '../mocks/subscribers';
import { type PendingOperation, fail } from '../mocks/pending-operation';
import { QueryMockError } from '../messages/query-mock-error';
import type { Responder } from '../mocks/mock';
import { checkReply } from '../explain/fixtures/check-reply';
import { requestFinding } from '../explain/miss-finding';
import { platform } from '../platform';
import { rewrite } from './finish';
import { resultOf, toWire } from './result';

/** A result, or the way in which the subscription ends. */
type Item = Dictionary | 'complete' | 'disconnect';

/** Connects a client to a subscription mock. */
export function subscribe(
  pending: PendingOperation,
  responder: Responder,
  subscribers: Subscribers,
): Outcome {
  const { request, record, untilReset } = pending;
  if (pending.batched || !(accepted(request).events ?? request.headers.upgrade)) {
    return refuse(pending);
  }

  // Subscribes now, not when the transport starts reading, so that no event falls in between.
  const waiting: Item[] = [];
  let emit = (item: Item): unknown => waiting.push(item);
  let open = true;
  let previous: MaybeAsync<unknown>;
  let count = 0;
  let latest: Dictionary | undefined;

  const toItem = (event: SubscriptionEvent): MaybeAsync<Item> => {
    if (event.type === 'complete' || event.type === 'disconnect') return event.type;
    if (event.type === 'error') return { errors: toWire(event.errors, 'errors', responder) };
    const result = resultOf(pending, responder, event.data, { isFixture: true, event: count++ });
    const rewritten = andThen(result, (body) => rewrite(pending, responder, body));
    return andThen(rewritten, (body) => {
      platform.observer?.replied(pending, responder, body);
      checkReply(pending, responder, body, event.data);
      return body;
    });
  };
  const broken = (error: unknown): Dictionary => ({
    errors: [{ message: fail(pending, error as Error).error.message }],
  });
  const send = (item: Item) => {
    if (typeof item === 'string') close(item);
    else {
      if (open) emit((latest = item));
      if (!('data' in item)) close();
    }
  };
  const subscriber = (event: SubscriptionEvent) => {
    if (event.type !== 'next') subscribers.unsubscribe(subscriber);
    const item = attempt(() => toItem(event), broken);
    // An async resolver must not let a later event overtake.
    previous = isPromise(previous) ? previous.then(() => item).then(send) : andThen(item, send);
  };
  const stops: (() => void)[] = [];
  const close = (ending: Item = 'complete') => {
    if (!open) return;
    open = false;
    subscribers.unsubscribe(subscriber);
    stops.forEach((stop) => stop());
    emit(ending);
  };

  record.status = 200;
  record.response = () => copy(latest);
  pending.state.settings.onOperation?.(record);
  stops.push(request.client.onEnd(close), untilReset.onEnd(close));
  if (request.client.ended || untilReset.ended) stops.forEach((stop) => stop());
  else subscribers.subscribe(subscriber);

  const feed: Feed<Dictionary> = (sink) => {
    emit = (item) => {
      if (item === 'complete') sink.end();
      else if (item === 'disconnect') sink.fail(toNetworkError(true));
      else sink.next(item);
    };
    waiting.splice(0).forEach(emit);
  };
  return { kind: 'events', headers: toReplyHeaders(responder.config.responseHeaders), feed };
}

function refuse(pending: PendingOperation): Outcome {
  const { record, batched } = pending;
  const message =
    `The ${operationLabel(record)} came ${batched ? 'in a batch' : 'from a client that accepts no stream'}. ` +
    'Send it alone with "accept: text/event-stream" or "accept: multipart/mixed", ' +
    'or over a WebSocket.';
  const finding = requestFinding('refused', message, record.operationName);
  pending.state.report(new QueryMockError(message), finding, { call: pending });
  record.status = 406;
  record.response = () => ({ errors: [{ message }] });
  return { kind: 'rejected', status: 406, errors: [{ message }] };
}
