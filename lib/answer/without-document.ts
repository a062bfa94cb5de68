// An operation that came with no document to read: as an id that is not in `persistedQueries`, or as a placeholder.
import { GraphQLError } from '../documents/graphql';
import { type Operation, withoutText } from '../documents/parse';
import { printOnce } from '../messages/print-warning';
import { show } from '../messages/show';
import type { Mock } from '../mocks/mock';
import type { MockState } from '../mocks/state';
import type { Incoming } from '../protocol/operation';
import { persistedIdOf, UnknownHash, UnknownId } from '../protocol/persisted';
import type { PlainRequest } from '../protocol/plain-http/messages';
import type { Dictionary } from '../values/kinds';

/** Nothing if `error`, from reading the body, stands. */
export function withoutDocument(
  error: unknown,
  state: MockState,
  body: Dictionary,
  request: PlainRequest,
): Incoming | undefined {
  const isPersisted = error instanceof UnknownId || error instanceof UnknownHash;
  if (!isPersisted && !(error instanceof GraphQLError)) return undefined;
  const variables = (body.variables ?? {}) as Dictionary;
  const operation = isPersisted
    ? persisted(state, body, variables, error instanceof UnknownHash)
    : placeholder(state, body.query, variables);
  return operation && { request, body, variables, operation };
}

function persisted(state: MockState, body: Dictionary, variables: Dictionary, isHash: boolean) {
  const id = persistedIdOf(body) as string;
  const name = typeof body.operationName === 'string' ? body.operationName : '';
  // After an unknown hash the client sends the text, which is better than the name.
  const operation =
    byId(state, id, variables) ?? (isHash ? undefined : byName(state, name, variables));
  // A schema needs the text.
  if (!operation || (state.settings.fake && operation.document.text === '')) return undefined;
  state.persisted.unanswered.delete(id.toLowerCase());
  return operation;
}

/** A test of a client's retries or headers may send a mere word, which a mock can have as its name. */
export const isPlaceholder = (query: unknown): query is string =>
  typeof query === 'string' && !query.includes('{');

function placeholder(state: MockState, query: unknown, variables: Dictionary) {
  if (!isPlaceholder(query) || state.settings.fake) return undefined;
  if (!mocksNamed(state, query, variables).some(({ target }) => target.key === query))
    return undefined;
  state.warn(
    `The document ${show(query)} is not GraphQL. The mock of that name answers it, but no server would.`,
    printOnce,
  );
  return named(state, query, variables);
}

/** Relay's artifacts and HAR files know their ids. */
function byId(state: MockState, id: string, variables: Dictionary): Operation | undefined {
  const target = state.registry.targetWithId(id);
  const recorded = state.recording?.operationWithId?.(id);
  if (target?.operation) return target.operation;
  if (recorded?.document.text) return recorded;
  const name = target ? String(target.key) : recorded?.name;
  return name === undefined ? undefined : named(state, name, variables);
}

/** If a mock answers it or it is sent on. An id that a given `persistedQueries` lacks is a mistake. */
function byName(state: MockState, name: string, variables: Dictionary): Operation | undefined {
  const { settings, recording } = state;
  if (Object.keys(settings.persistedQueries).length > 0) return undefined;
  const isAnswered =
    mocksNamed(state, name, variables).length > 0 ||
    (recording?.mayForward ?? settings.passthrough);
  return isAnswered ? named(state, name, variables) : undefined;
}

function named(state: MockState, name: string, variables: Dictionary): Operation {
  const { kind } =
    mocksNamed(state, name, variables).find(({ target }) => target.kind)?.target ?? {};
  // Relay ends a name with its kind.
  return withoutText(name, kind ?? (name.endsWith('Mutation') ? 'mutation' : 'query'));
}

export const mocksNamed = (
  { registry }: MockState,
  name: unknown,
  variables: Dictionary,
): Mock[] =>
  name && typeof name === 'string' ? registry.aimedAt(withoutText(name, 'query'), variables) : [];
