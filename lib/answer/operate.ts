// From one operation's JSON to its outcome.
import { GraphQLError } from '../documents/graphql';
import { describeGraphQLError } from '../documents/parse';
import { requestFinding } from '../explain/miss-finding';
import { QueryMockError } from '../messages/query-mock-error';
import { messageOf, show } from '../messages/show';
import type { MockState } from '../mocks/state';
import { type Incoming, readOperation } from '../protocol/operation';
import type { Outcome } from '../protocol/outcome';
import { notFound, persistedIdOf, UnknownHash, UnknownId } from '../protocol/persisted';
import { type PlainRequest, Refusal } from '../protocol/plain-http/messages';
import { withoutSecrets } from '../secrets/in-logs';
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
  let hint = '';
  if (error instanceof Refusal) {
    outcome = { ...outcome, status: error.status, headers: error.headers };
  } else if (error instanceof UnknownId) {
    outcome = { kind: 'rejected', errors: [notFound, ...outcome.errors] };
    const dropped = state.dropped.findLast(({ target }) => target.id === persistedIdOf(body));
    if (dropped)
      hint = ` Its mock at ${dropped.site()} was dropped by the last setup() or reset().`;
  } else if (error instanceof GraphQLError) {
    outcome = { kind: 'rejected', errors: [error.toJSON()] };
    if (isPlaceholder(body.query) && !state.settings.fake)
      hint = ' If that is a placeholder, give it to a mock as its "name".';
  }
  const finding = refusalOf(error, request, body, 'was refused');
  finding.message += hint;
  state.report(new QueryMockError(finding.message), finding, { request, body });
  return outcome;
}

export function report(state: MockState, problem: string, request: PlainRequest): void {
  const finding = requestFinding('refused', withoutSecrets(problem, request));
  state.report(new QueryMockError(finding.message), finding, { request });
}

/** `fate` completes "A POST to /graphql". */
export function refusalOf(error: unknown, request: PlainRequest, body: Dictionary, fate: string) {
  const { operationName, query } = body;
  const heading = /\b(?:query|mutation|subscription)\s+(\w+)\s*[({@]/;
  const names = [operationName, typeof query === 'string' && heading.exec(query)?.[1]];
  const name = names.find((it) => typeof it === 'string');
  const isOfDocument = error instanceof GraphQLError;
  const reason = isOfDocument ? describeGraphQLError(error) : messageOf(error);
  const problem = isOfDocument ? `${reason} The document is ${show(query, 200)}.` : reason;
  const message = `A ${request.method} to ${request.url.pathname} ${fate}. ${problem}`;
  const [told, cause] = [message, reason].map((it) => withoutSecrets(it, request));
  return requestFinding('refused', told as string, name, cause);
}
