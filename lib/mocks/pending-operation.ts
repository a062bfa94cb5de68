import type { Incoming } from '../protocol/operation';
import type { Failed } from '../protocol/outcome';
import type { GraphQLRecord } from '../calls/graphql-recorder';
import type { Lifetime } from '../timing/lifetime';
import type { Print } from '../messages/print-warning';
import type { Dictionary } from '../values/kinds';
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
  print: Print;
}

/** Fails the operation, and keeps the error for `verify()`, since clients swallow errors. */
export function fail({ state, request }: PendingOperation, error: Error, status?: number): Failed {
  state.report(error, state.keepFor(request));
  return { kind: 'failed', error, status };
}
