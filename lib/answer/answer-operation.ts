import { describeGraphQLError } from '../documents/parse';
import { few, indent, messageOf } from '../messages/show';
import { toNetworkError } from '../protocol/network-error';
import type { Incoming } from '../protocol/operation';
import type { Outcome } from '../protocol/outcome';
import { insertInOrder } from '../calls/call-log';
import { type GraphQLRecord, operationLabel } from '../calls/graphql-recorder';
import { isPromise } from '../timing/maybe-async';
import { deliver } from './deliver';
import { type PendingOperation, fail } from '../mocks/pending-operation';
import type * as misses from '../explain/miss';
import { QueryMockError } from '../messages/query-mock-error';
import type { Responder } from '../mocks/mock';
import { makeReply } from './reply';
import type { MockState } from '../mocks/state';
import { subscribe } from './subscribe';
import { autoMock, responderWithoutMock } from './unmocked';

/** Validates, selects, records and replies. Rejects only when the connection is to fail. */
export async function answer(state: MockState, incoming: Incoming, batched: boolean) {
  const { request, body, operation, variables } = incoming;
  const { fake, untilCleanup, onOperation } = state.settings;
  const record = toRecord(incoming, state.arrivals++);
  const keep = state.keepFor(request);
  // Spelt out, since a spread is the greatest cost of a cold request.
  const pending: PendingOperation = {
    request,
    body,
    operation,
    variables,
    state,
    record,
    batched,
    untilReset: state.lifetime,
    untilCleanup,
  };
  const done = state.running.begin(request.client);

  let responder: Responder | undefined, reply, wait;
  try {
    const errors = fake?.validate(operation, variables) ?? [];
    if (errors.length > 0) return invalid(pending, errors);

    const taken = state.registry.take(operation, variables);
    const mock = isPromise(taken) ? await taken : taken;
    responder = mock ?? responderWithoutMock(pending);
    if (!responder) return miss(pending);

    // No await from here to the reply's record: a test woken by the call then sees its response.
    state.log.add(record, keep);
    responder.log?.add(record, keep);
    if (responder.subscribers) return subscribe(pending, responder, responder.subscribers);
    wait = responder.delay?.(pending) ?? responder.config.delay;
    if (!responder.config.networkError && wait !== Infinity) {
      const made = makeReply(pending, responder, responder !== autoMock);
      reply = isPromise(made) ? await made : made;
    }
    onOperation?.(record);
    if (wait && wait !== Infinity) await delay(wait, pending);
  } catch (error) {
    record.status = record.response = undefined;
    const known = error instanceof QueryMockError;
    return fail(
      pending,
      known ? error : new QueryMockError(messageOf(error), { cause: error }),
      500,
    );
  } finally {
    done();
  }

  if (wait === Infinity) return new Promise<never>(() => undefined);
  try {
    await responder.held?.pass(0, [request.client, pending.untilReset]);
    if (!reply) throw toNetworkError(responder.config.networkError);
  } catch (error) {
    record.status = record.response = undefined;
    throw error;
  }
  return deliver(pending, responder, reply);
}

function toRecord({ request, operation, body }: Incoming, sequence: number): GraphQLRecord {
  const { origin, pathname, search } = request.url;
  return {
    sequence,
    operationName: operation.name,
    operation: operation.kind,
    query: operation.document.text,
    method: request.method,
    url: { origin, pathname, search },
    headers: request.headers,
    body,
    status: undefined,
    response: undefined,
  };
}

function invalid(pending: PendingOperation, errors: readonly { message: string }[]): Outcome {
  const list = indent(few(errors, 5, describeGraphQLError).join('\n'));
  const label = operationLabel(pending.record);
  fail(pending, new QueryMockError(`The ${label} is not valid for the schema:\n${list}`));
  return { kind: 'rejected', errors };
}

function miss(pending: PendingOperation): Outcome {
  const { state, record, request } = pending;
  const { explainMiss } = require('../explain/miss') as typeof misses;
  const error = explainMiss(pending);
  insertInOrder(state.misses, { ...record, reason: error.message }, state.keepFor(request));
  return fail(pending, error);
}

/** Uses the global timer, so that a test's fake clock controls it. */
function delay(milliseconds: number, { request, untilCleanup }: PendingOperation): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(() => {
      stops.forEach((stop) => stop());
      resolve();
    }, milliseconds);
    const stops = [request.client, untilCleanup].map((it) => it.onEnd(() => clearTimeout(timer)));
  });
}
