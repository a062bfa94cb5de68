import { operationName } from '../documents/name';
import { breakageOf } from '../messages/query-mock-error';
import type { Incoming } from '../protocol/operation';
import type { Failed } from '../protocol/outcome';
import type { GraphQLRecord } from '../calls/graphql-recorder';
import type { Lifetime } from '../timing/lifetime';
import type { Print } from '../messages/print-warning';
import type { Dictionary } from '../values/kinds';
import type { Finding } from './finding';
import type { Mock } from './mock';
import type { MockState } from './state';

/** One operation on its way to a reply. */
export interface PendingOperation extends Incoming {
  state: MockState;
  record: GraphQLRecord;
  batched: boolean;
  untilReset: Lifetime;
  untilCleanup: Lifetime;
  link?: Link;
}

/** What is known of an operation that came through a MockLink. */
export interface Link {
  /** Those of its own array. */
  mocks: readonly Mock[];
  /** As the app gave them, before JSON. */
  variables: Dictionary;
  /** Where the installed Apollo takes a predicate on variables. */
  predicate: 'variables' | 'variableMatcher';
  /** The options of a mock that the installed Apollo does not have. */
  unsupported: readonly string[];
  print: Print;
  /** Also says what the app gets. */
  printMiss: Print;
}

/** Fails the operation, and keeps the error for `verify()`, since clients swallow errors. */
export function fail(pending: PendingOperation, error: Error, status?: number): Failed {
  pending.state.report(error, cannotReply(pending, error), { call: pending });
  return { kind: 'failed', error, status };
}

function cannotReply(pending: PendingOperation, error: Error): Finding {
  const operation = operationName(pending.operation);
  const { problem, path } = breakageOf(error) ?? { problem: error.message };
  return {
    code: 'cannot-reply',
    operation,
    subjects: path ? [path.filter((key) => typeof key === 'string').join('.')] : [],
    path,
    summary: `In "${operation}", the mock cannot reply: ${problem.split('\n', 1).join()}`,
    remedy: 'Correct the mock.',
    message: error.message,
  };
}
