import { insertInOrder } from '../calls/call-log';
import { operationLabel } from '../calls/graphql-recorder';
import type * as misses from '../explain/miss';
import { missFinding } from '../explain/miss-finding';
import { harmlessly } from '../messages/harmlessly';
import { noteUnseen } from '../messages/note-unseen';
import { QueryMockError } from '../messages/query-mock-error';
import type { Finding } from '../mocks/finding';
import type { PendingOperation } from '../mocks/pending-operation';
import { platform } from '../platform';
import type { Failed } from '../protocol/outcome';

/** What the request fails with, and the same as a finding. */
export interface Reason {
  error: Error;
  finding: Finding;
  /** Values of the test's that the explanation may show. */
  compared?: unknown;
}

const explainMiss = (pending: PendingOperation) =>
  (require('../explain/miss') as typeof misses).explainMiss(pending);

function unexplained({ record, operation }: PendingOperation): Reason {
  const error = new QueryMockError(`No mock for ${operationLabel(record)}.`);
  return { error, finding: missFinding(operation, { code: 'no-mock' }, error.message) };
}

/** Notes that nothing answers the operation, and why. */
export function miss(
  pending: PendingOperation,
  explain: (pending: PendingOperation) => Reason = explainMiss,
): Failed {
  const { state, record, request } = pending;
  const reason = harmlessly(() => explain(pending), noteUnseen) ?? unexplained(pending);
  const outcome = { kind: 'failed', error: reason.error } as const;
  insertInOrder(state.misses, { ...record, reason: reason.error.message }, state.keepFor(request));
  platform.observer?.answered(pending, outcome);
  complain(pending, reason);
  return outcome;
}

export function complain(pending: PendingOperation, { error, finding, compared }: Reason): void {
  const { state, link } = pending;
  const print = finding.code === 'invalid-operation' ? link?.print : link?.printMiss;
  state.complain(error, finding, { call: pending, compared }, print);
}
