import { insertInOrder } from '../calls/call-log';
import { operationLabel } from '../calls/graphql-recorder';
import type * as misses from '../explain/miss';
import { harmlessly } from '../messages/harmlessly';
import { QueryMockError } from '../messages/query-mock-error';
import type { PendingOperation } from '../mocks/pending-operation';
import { platform } from '../platform';
import type { Failed } from '../protocol/outcome';

/** Notes that nothing answers the operation, and why. */
export function miss(pending: PendingOperation, reason?: Error): Failed {
  const { state, record, request } = pending;
  const error =
    reason ??
    harmlessly(() => (require('../explain/miss') as typeof misses).explainMiss(pending)) ??
    new QueryMockError(`No mock for ${operationLabel(record)}.`);
  insertInOrder(state.misses, { ...record, reason: error.message }, state.keepFor(request));
  platform.observer?.missed(pending, error);
  complain(pending, error);
  return { kind: 'failed', error };
}

/** Makes a problem or a warning of it, as `onMiss` says. */
export function complain({ state, request, link }: PendingOperation, error: Error): void {
  const { onMiss, isAttached, onProblem } = state.settings;
  if (onMiss === 'warn') return state.warn(error.message, link?.print);
  state.report(error, state.keepFor(request));
  // A link's client gets Apollo's own error, so the explanation might reach nobody.
  if (!isAttached && !onProblem) link?.print(error.message);
}
