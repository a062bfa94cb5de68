// From one operation's JSON to its outcome.
import { GraphQLError } from '../documents/graphql';
import { describeGraphQLError } from '../documents/parse';
import { withoutSecrets } from '../explain/secrets';
import { QueryMockError } from '../messages/query-mock-error';
import { messageOf, show } from '../messages/show';
import type { MockState } from '../mocks/state';
import { type Incoming, readOperation } from '../protocol/operation';
import type { Outcome } from '../protocol/outcome';
import { notFound, persistedIdOf, UnknownHash, UnknownId } from '../protocol/persisted';
import { type PlainRequest, Refusal } from '../protocol/plain-http/messages';
import { andThen, attempt, type MaybeAsync } from '../timing/maybe-async';
import { type Dictionary, isObject } from '../values/kinds';
import { answer, type Taken } from './answer-operation';
import { isPlaceholder, withoutDocument } from './without-document';

/** A part of a request that holds no operation to run. */
export interface Unreadable {
  error: unknown;
  body: Dictionary;
}

export function read(state: MockState, slot: unknown, request: PlainRequest) {
  return attempt<Incoming | Unreadable>(
    () => readOperation(slot, request, state.settings.limits, state.persisted),
    (error) => {
      const body = isObject(slot) ? slot : {};
      return withoutDocument(error, state, body, request) ?? { error, body };
    },
  );
}

export function settle(
  state: MockState,
  slot: Incoming | Unreadable,
  request: PlainRequest,
  batched: boolean,
  taken?: Taken,
): MaybeAsync<Outcome> {
  if ('error' in slot) return refuse(state, slot.error, request, slot.body);
  return answer(state, slot, batched, taken);
}

export function operate(state: MockState, body: unknown, request: PlainRequest, batched: boolean) {
  return andThen(read(state, body, request), (slot) => settle(state, slot, request, batched));
}

/** The outcome of a request that holds no operation to run. */
export function refuse(
  state: MockState,
  error: unknown,
  request: PlainRequest,
  body: Dictionary = {},
): Outcome {
  if (error instanceof UnknownHash) return { kind: 'rejected', status: 200, errors: [notFound] };

  let outcome: Outcome = { kind: 'rejected', status: 400, errors: [{ message: messageOf(error) }] };
  let problem = messageOf(error);
  if (error instanceof Refusal) {
    outcome = { ...outcome, status: error.status, headers: error.headers };
  } else if (error instanceof UnknownId) {
    outcome = { kind: 'rejected', errors: [notFound, ...outcome.errors] };
    const dropped = state.dropped.findLast(({ target }) => target.id === persistedIdOf(body));
    if (dropped)
      problem += ` Its mock at ${dropped.site()} was dropped by the last setup() or reset().`;
  } else if (error instanceof GraphQLError) {
    outcome = { kind: 'rejected', errors: [error.toJSON()] };
    problem = `${describeGraphQLError(error)} The document is ${show(body.query, 200)}.`;
    if (isPlaceholder(body.query) && !state.settings.fake)
      problem += ' If that is a placeholder, give it to a mock as its "name".';
  }
  report(state, `A ${request.method} to ${request.url.pathname} was refused. ${problem}`, request);
  return outcome;
}

export function report(state: MockState, problem: string, request: PlainRequest): void {
  state.report(new QueryMockError(withoutSecrets(problem, request)), state.keepFor(request));
}
