import { toText } from '../values/bytes';
import { stringifyLike } from '../values/exact-json';
import type { Dictionary } from '../values/kinds';
import type { IncrementalFormat } from './plain-http/accept';
import type { Feed, ReplyHeaders } from './plain-http/messages';

/** What became of one operation, before it is put in a wire form. */
export type Outcome = Result | Events | Parts | Rejected | Failed;

export interface Result {
  kind: 'result';
  status: number;
  headers: ReplyHeaders;
  /** JSON text, unless `raw`. */
  body: string | Uint8Array;
  /** The body is a handler's own text or bytes. */
  raw?: boolean;
}

export interface Events {
  kind: 'events';
  headers: ReplyHeaders;
  /** A result without `data` is the subscription's fatal error. */
  feed: Feed<Dictionary>;
}

export interface Parts {
  kind: 'parts';
  headers: ReplyHeaders;
  format: IncrementalFormat;
  feed: Feed<Dictionary>;
}

/** The operation was never run. */
export interface Rejected {
  kind: 'rejected';
  /** Left out for GraphQL's request errors, whose status depends on the Accept header. */
  status?: number;
  headers?: ReplyHeaders;
  errors: readonly { message: string }[];
}

/** A miss or a broken mock: the test's mistake, which reaches the client as an exception. */
export interface Failed {
  kind: 'failed';
  /** Used where only a reply can reach the client. */
  status?: number;
  error: Error;
}

export function errorsOf(outcome: Rejected | Failed): readonly { message: string }[] {
  return outcome.kind === 'failed' ? [{ message: outcome.error.message }] : outcome.errors;
}

/** A result as JSON text, for the forms that can carry nothing else. */
export function resultJson({ body, raw, status }: Result): string {
  const text = toText(body);
  if (!raw) return text;
  try {
    return stringifyLike(JSON.parse(text), text);
  } catch {
    return JSON.stringify({ errors: [{ message: `Status ${status}: ${text}` }] });
  }
}
