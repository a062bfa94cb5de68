import { accepted } from '../protocol/accept';
import type { Feed } from '../protocol/http';
import type { Outcome } from '../protocol/outcome';
import { toReplyHeaders } from '../protocol/reply-headers';
import { operationLabel } from '../calls/graphql-recorder';
import { andThen, attempt, isPromise, type MaybeAsync } from '../timing/maybe-async';
import { copy } from '../values/copy';
import type { Dictionary } from '../values/kinds';
import type { Subscribers, SubscriptionEvent } from '../mocks/subscribers';
import { type PendingOperation, fail } from '../mocks/pending-operation';
import { QueryMockError } from '../messages/query-mock-error';
import type { Responder } from '../mocks/mock';
import { rewrite } from './reply';
import { resultOf, toWire } from './result';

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
  const waiting: (Dictionary | 'end')[] = [];
  let emit = (item: Dictionary | 'end'): unknown => waiting.push(item);
  let previous: MaybeAsync<unknown>;
  let count = 0;
  let latest: Dictionary | undefined;

  const toResult = (
    event: Exclude<SubscriptionEvent, { type: 'complete' }>,
  ): MaybeAsync<Dictionary> => {
    if (event.type === 'error') return { errors: toWire(event.errors, 'errors', responder) };
    const result = resultOf(pending, responder, event.data, { isFixture: true, event: count++ });
    return andThen(result, (body) => rewrite(pending, responder, body));
  };
  const broken = (error: unknown): Dictionary => ({
    errors: [{ message: fail(pending, error as Error).error.message }],
  });
  const send = (result: Dictionary | undefined) => {
    if (result) emit((latest = result));
    if (!result || !('data' in result)) close();
  };
  const subscriber = (event: SubscriptionEvent) => {
    if (event.type !== 'next') subscribers.unsubscribe(subscriber);
    const result = event.type === 'complete' ? undefined : attempt(() => toResult(event), broken);
    // An async resolver must not let a later event overtake.
    previous = isPromise(previous) ? previous.then(() => result).then(send) : andThen(result, send);
  };
  const stops: (() => void)[] = [];
  const close = () => {
    subscribers.unsubscribe(subscriber);
    stops.forEach((stop) => stop());
    emit('end');
    emit = () => undefined;
  };

  record.status = 200;
  record.response = () => copy(latest);
  pending.state.settings.onOperation?.(record);
  if (!request.client.ended && !untilReset.ended) subscribers.subscribe(subscriber);
  if (!waiting.includes('end')) stops.push(request.client.onEnd(close), untilReset.onEnd(close));

  const feed: Feed<Dictionary> = (sink) => {
    const write = (item: Dictionary | 'end') => (item === 'end' ? sink.end() : sink.next(item));
    if (!waiting.includes('end')) emit = write;
    waiting.splice(0).forEach(write);
  };
  return { kind: 'events', headers: toReplyHeaders(responder.config.responseHeaders), feed };
}

function refuse(pending: PendingOperation): Outcome {
  const { record, batched } = pending;
  const message =
    `The ${operationLabel(record)} came ${batched ? 'in a batch' : 'from a client that accepts no stream'}. ` +
    'Send it alone with "accept: text/event-stream" or "accept: multipart/mixed", ' +
    'or over graphql-ws to queryMock.listen().';
  fail(pending, new QueryMockError(message));
  record.status = 406;
  record.response = () => ({ errors: [{ message }] });
  return { kind: 'rejected', status: 406, errors: [{ message }] };
}
