import type { Operation } from '../documents/parse';
import { rootFieldNames } from '../documents/selection';
import { warnIfPassedOver } from '../explain/fixtures/recorded';
import { harmlessly } from '../messages/harmlessly';
import { noteUnseen } from '../messages/note-unseen';
import type { Responder } from '../mocks/mock';
import type { PendingOperation } from '../mocks/pending-operation';

export const autoMock: Responder = { config: {}, describe: () => 'fake schema' };
const realService: Responder = { config: { passthrough: true }, describe: () => 'real service' };

/** What answers an operation that no mock took. Nothing makes it a miss. */
export function responderWithoutMock(pending: PendingOperation): Responder | undefined {
  const { settings, recording } = pending.state;
  if (settings.fake && isIntrospection(pending.operation)) return autoMock;
  const source = recording?.sourceFor(pending);
  if (source) return { config: {}, source, describe: () => 'recording' };
  if (settings.autoMock) {
    if (recording) harmlessly(() => warnIfPassedOver(pending), noteUnseen);
    return autoMock;
  }
  // A replay never reaches the network.
  return settings.passthrough && !recording ? realService : undefined;
}

/** GraphiQL asks for the schema, and a gateway for a subgraph's `_service`. Neither needs a mock. */
function isIntrospection(operation: Operation): boolean {
  const fields = rootFieldNames(operation).filter((name) => name !== '__typename');
  return fields.length > 0 && fields.every((name) => name.startsWith('__') || name === '_service');
}
