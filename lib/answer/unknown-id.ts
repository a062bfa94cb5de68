// An operation that came as an id or a hash which `persistedQueries` lacks.
import { type Operation, withoutText } from '../documents/parse';
import type { MockState } from '../mocks/state';
import type { Incoming } from '../protocol/operation';
import { persistedIdOf, UnknownHash, UnknownId } from '../protocol/persisted';
import type { PlainRequest } from '../protocol/plain-http/messages';
import type { Dictionary } from '../values/kinds';

/** Nothing if the error stands. */
export function despiteUnknownId(
  error: unknown,
  state: MockState,
  body: Dictionary,
  request: PlainRequest,
): Incoming | undefined {
  if (!(error instanceof UnknownId || error instanceof UnknownHash)) return undefined;
  const id = persistedIdOf(body) as string;
  const name = typeof body.operationName === 'string' ? body.operationName : '';
  const variables = (body.variables ?? {}) as Dictionary;

  // After an unknown hash the client sends the text, which is better than the name.
  const operation =
    byId(state, id, variables) ??
    (error instanceof UnknownId ? byName(state, name, variables) : undefined);
  // A schema needs the text.
  if (!operation || (state.settings.fake && operation.document.text === '')) return undefined;
  state.persisted.unanswered.delete(id.toLowerCase());
  return { request, body, variables, operation };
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

const mocksNamed = ({ registry }: MockState, name: string, variables: Dictionary) =>
  name ? registry.aimedAt(withoutText(name, 'query'), variables) : [];
