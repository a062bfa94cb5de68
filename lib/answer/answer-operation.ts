import { invalidFinding } from '../explain/miss-finding';
import { messageOf } from '../messages/show';
import { platform } from '../platform';
import { toNetworkError } from '../protocol/plain-http/network-error';
import type { Incoming } from '../protocol/operation';
import type { Outcome } from '../protocol/outcome';
import type { GraphQLRecord } from '../calls/graphql-recorder';
import { partsOf } from '../calls/call-log';
import { andThen, isPromise, type MaybeAsync } from '../timing/maybe-async';
import { deliver } from './deliver';
import { type PendingOperation, fail } from '../mocks/pending-operation';
import { miss } from './miss';
import { QueryMockError } from '../messages/query-mock-error';
import type { Responder } from '../mocks/mock';
import { makeReply } from './reply';
import type { MockState } from '../mocks/state';
import { subscribe } from './subscribe';
import { autoMock, responderWithoutMock } from './unmocked';

/** The mock that the registry has given for an operation, if any. */
export type Taken = MaybeAsync<Responder | undefined>;

/** Validates, selects, records and replies. Rejects only when the connection is to fail. */
export function answer(
  state: MockState,
  incoming: Incoming,
  batched: boolean,
  taken?: Taken,
): Promise<Outcome> {
  const pending = arrive(state, incoming, batched);
  const outcome = respond(pending, () => {
    const problem = whyInvalid(pending);
    if (!problem) return select(pending, taken);
    state.report(problem.error, problem.finding, { call: pending });
    return { kind: 'rejected', errors: problem.errors };
  });
  platform.observer?.answered(pending, outcome);
  return outcome;
}

export function arrive(state: MockState, incoming: Incoming, batched: boolean): PendingOperation {
  // Spelt out, since a spread is the greatest cost of a cold request.
  return {
    request: incoming.request,
    body: incoming.body,
    operation: incoming.operation,
    variables: incoming.variables,
    state,
    record: toRecord(incoming, state.arrivals++),
    batched,
    untilReset: state.lifetime,
    untilCleanup: state.settings.untilCleanup,
  };
}

/** What a server with the QueryMock's schema would refuse the operation for. */
export function whyInvalid({ state, operation, variables }: PendingOperation) {
  const errors = state.settings.fake?.validate(operation, variables) ?? [];
  if (errors.length === 0) return undefined;
  const finding = invalidFinding(operation, errors);
  return { errors, finding, error: new QueryMockError(finding.message) };
}

/** Finds what answers, and spends one of its uses. Nothing makes it a miss. */
export function select(
  pending: PendingOperation,
  taken: Taken = pending.state.registry.take(pending.operation, pending.variables),
): MaybeAsync<Responder | undefined> {
  return andThen(taken, (mock) => mock ?? responderWithoutMock(pending));
}

export function noteCall({ state, record, request }: PendingOperation, responder: Responder): void {
  const keep = state.keepFor(request);
  state.log.add(record, keep);
  responder.log?.add(record, keep);
}

/** Replies from what `choose` picks, unless that settles the outcome itself. */
export async function respond(
  pending: PendingOperation,
  choose: (pending: PendingOperation) => MaybeAsync<Responder | Outcome | undefined>,
): Promise<Outcome> {
  const { state, record, request } = pending;
  const done = state.running.begin(request.client);

  let responder: Responder, reply, wait;
  try {
    const choice = choose(pending);
    const chosen = isPromise(choice) ? await choice : choice;
    if (!chosen) return miss(pending);
    if ('kind' in chosen) return chosen;
    responder = chosen;

    // No await from here to the reply's record: a test woken by the call then sees its response.
    noteCall(pending, responder);
    if (responder.subscribers) return subscribe(pending, responder, responder.subscribers);
    wait = responder.delay?.(pending) ?? responder.config.delay;
    if (!responder.config.networkError && wait !== Infinity) {
      const made = makeReply(pending, responder, responder !== autoMock);
      reply = isPromise(made) ? await made : made;
    }
    state.settings.onOperation?.(record);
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
    if (responder.held) await responder.held.pass(0, [request.client, pending.untilReset]);
    if (!reply) throw toNetworkError(responder.config.networkError);
  } catch (error) {
    record.status = record.response = undefined;
    throw error;
  }
  return deliver(pending, responder, reply);
}

function toRecord({ request, operation, body }: Incoming, sequence: number): GraphQLRecord {
  return {
    sequence,
    operationName: operation.name,
    operation: operation.kind,
    query: operation.document.text,
    method: request.method,
    url: partsOf(request.url),
    headers: request.headers,
    body,
    status: undefined,
    response: undefined,
  };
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
