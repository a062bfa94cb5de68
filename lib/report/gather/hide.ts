// Finds all that may hold the secrets that a finding shows. Loaded with the first finding.
import type { MockedResponse } from '../../mocks/apollo/types';
import type { Mock } from '../../mocks/mock';
import type { PendingOperation } from '../../mocks/pending-operation';
import type { Source } from '../../mocks/state';
import { credentialsIn } from '../../secrets/credentials';
import { hider } from '../../secrets/in-reports';

const valuesOf = ({ config, response }: Mock) =>
  response ? (response as MockedResponse).request.variables : [config.variables, config.args];

export function hiderFor(source: Source<PendingOperation>): (text: string) => string {
  const { call, mock, body, request = call?.request } = source;
  // An explanation shows how the values of the mocks that are aimed at the call differ from its own.
  const aimed = call
    ? [...call.state.registry.aimedAt(call.operation, call.variables), ...(call.link?.mocks ?? [])]
    : [];
  const mocks = [...(mock ? [mock] : []), ...aimed];
  const unnamed = call?.state.registry.visible.filter(({ target }) => target.by === 'content');
  const operations = [call, ...[...mocks, ...(unnamed ?? [])].map(({ target }) => target)];
  const { query } = Object(call ? undefined : body) as { query?: unknown };
  return hider({
    unparsed: typeof query === 'string' ? query : undefined,
    credentials: request ? credentialsIn(request.headers, request.url.search) : [],
    documents: operations.flatMap((it) => it?.operation?.document ?? []),
    values: [call?.variables, call?.body.extensions, body, mocks.map(valuesOf), source.compared],
  });
}
