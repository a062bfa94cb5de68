import type { GraphQLRecord } from '../calls/graphql-recorder';
import type { Operation } from '../documents/parse';
import type { Warn } from '../messages/print-warning';
import type { ServiceReply } from '../protocol/plain-http/messages';
import type { Incoming } from '../protocol/operation';
import type { MaybeAsync } from '../timing/maybe-async';
import type { Dictionary } from '../values/kinds';
import type { PersistedTexts } from './options/config';

export interface Call extends Incoming {
  record: GraphQLRecord;
  state: { warn: Warn; settings: { persistedQueries: PersistedTexts } };
}

/** Gives a reply. `forward` asks the real service. */
export type Source = (forward: () => Promise<ServiceReply>) => MaybeAsync<ServiceReply>;

/** One test's use of a file of recordings. */
export interface Recording {
  /** The file, for messages. */
  readonly name: string;
  /** False in replay. */
  readonly mayForward: boolean;
  /** Where the reply to a call that no mock took is to come from. Nothing makes it a miss. */
  sourceFor(call: Call): Source | undefined;
  /** `operation` and `variables` have `hidden` in place of what the file would not hold. */
  explainMiss(
    call: Call,
    hidden: string,
  ): { headline: string; details: string[]; operation: Operation; variables: Dictionary };
  /** The fields that the call selects, and its recording with the same arguments lacks. Nothing if it has none. */
  fieldsGained(call: Call): string[] | undefined;
  /** The operation that was sent with this persisted id. Its text may be unknown. */
  operationWithId?(id: string): Operation | undefined;
  /** The same file from its start, for an isolated test. */
  anew(): Recording;
}
