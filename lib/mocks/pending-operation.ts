import type { Incoming } from '../protocol/operation';
import type { Failed } from '../protocol/outcome';
import type { GraphQLRecord } from '../calls/graphql-recorder';
import type { Lifetime } from '../timing/lifetime';
import type { MockState } from './state';

/** One operation on its way to a reply. */
export interface PendingOperation extends Incoming {
  state: MockState;
  record: GraphQLRecord;
  batched: boolean;
  untilReset: Lifetime;
  untilCleanup: Lifetime;
}

/** Fails the operation, and keeps the error for `verify()`, since clients swallow errors. */
export function fail({ state, request }: PendingOperation, error: Error, status?: number): Failed {
  state.report(error, state.keepFor(request));
  return { kind: 'failed', error, status };
}
