import { type GraphQLCall, toGraphQLCall } from '../calls/graphql-recorder';
import type { MissRecord, MockState } from './state';

export interface UnmatchedCall extends GraphQLCall {
  /** The explanation that the request failed with. */
  reason: string;
}

export type LoggedCall =
  (GraphQLCall & { outcome: 'answered' }) | (UnmatchedCall & { outcome: 'unmatched' });

/** @internal */
export function toUnmatchedCall(miss: MissRecord): UnmatchedCall {
  return { ...toGraphQLCall(miss), reason: miss.reason };
}

/** @internal */
export function history({ log, misses }: MockState): LoggedCall[] {
  return [...log.records, ...misses]
    .sort((one, other) => one.sequence - other.sequence)
    .map((record) =>
      'reason' in record
        ? { ...toUnmatchedCall(record as MissRecord), outcome: 'unmatched' }
        : { ...toGraphQLCall(record), outcome: 'answered' },
    );
}
