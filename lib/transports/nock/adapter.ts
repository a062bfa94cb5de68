import { Readable } from 'node:stream';
import type { Interceptor, Scope } from 'nock';
import { platform } from '../../platform';
import type { Feed, PlainRequest, Respond } from '../../protocol/plain-http/messages';
import { forNock } from './load';

/** What differs between nock's major versions. */
export interface Adapter {
  /** Returns what undoes it. */
  prepare(scope: Scope): () => void;
  reply(interceptor: Interceptor, respond: Respond): void;
  /** A fetch as it would reach a route through this nock, for the direct lane to do the same. */
  asArrived(request: PlainRequest): PlainRequest;
  /** What a fetch through this nock rejects with when its reply fails. */
  fetchError(error: unknown): unknown;
}

/** nock streams a Node stream chunk by chunk, but not a web stream. */
export function emptyStream(): Readable {
  return new Readable({ read: () => undefined }).on('error', () => undefined);
}

export function pour(feed: Feed<string>, stream: Readable): void {
  feed({
    next: (text) => stream.push(text),
    end: () => stream.push(null),
    // Later, so that what was sent before it arrives.
    fail: (error) => void platform.nextTurn().then(() => stream.destroy(forNock(error) as Error)),
  });
}
