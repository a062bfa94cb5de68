import { withoutText } from '../documents/parse';
import type { MockState } from '../mocks/state';
import type { PlainRequest } from '../protocol/plain-http/messages';
import type { Incoming } from '../protocol/operation';
import type { Dictionary } from '../values/kinds';

/**
 * The operation behind an unknown id, if a mock answers it by name or it is sent on. A schema
 * needs the text, and an id that is missing from a given `persistedQueries` is a mistake to report.
 */
export function byNameAlone(
  { settings, registry, recording }: MockState,
  body: Dictionary,
  request: PlainRequest,
): Incoming | undefined {
  const name = typeof body.operationName === 'string' ? body.operationName : '';
  const hasTexts = Object.keys(settings.persistedQueries ?? {}).length > 0;
  if (settings.fake || hasTexts) return undefined;

  const variables = (body.variables ?? {}) as Dictionary;
  const mocks = name ? registry.aimedAt(withoutText(name, 'query'), variables) : [];
  if (mocks.length === 0 && !(recording?.mayForward ?? settings.passthrough)) return undefined;
  // Relay ends a name with its kind.
  const kind =
    mocks.find(({ target }) => target.kind)?.target.kind ??
    (name.endsWith('Mutation') ? 'mutation' : 'query');
  return { request, body, variables, operation: withoutText(name, kind) };
}
