import type { Warn } from '../messages/print-warning';
import type { Lifetime } from '../timing/lifetime';
import type { PlainReply, PlainRequest } from './plain-http/messages';
import type { Limits } from './limits';
import type { Outcome } from './outcome';

/** The core, as the transports see it. A rejection means that the connection fails. */
export interface Endpoint {
  readonly limits: Limits;
  /** Ends at the next `cleanup`. */
  untilCleanup(): Lifetime;
  handle(request: PlainRequest): Promise<PlainReply>;
  /** Answers one operation that came by other means than an HTTP body. */
  operate(body: unknown, request: PlainRequest): Promise<Outcome>;
  /** Keeps a mistake in a connection, rather than in an operation, for `verify()`. */
  report(problem: string, request: PlainRequest): void;
  warn: Warn;
}
