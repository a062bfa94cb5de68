import { Readable } from 'node:stream';
import type { Interceptor, Scope } from 'nock';
import type { Feed, PlainReply, PlainRequest } from '../../protocol/http';

export type Respond = (request: PlainRequest) => Promise<PlainReply>;

/** What differs between nock's major versions. */
export interface Adapter {
  /** Returns what undoes it. */
  prepare(scope: Scope): () => void;
  reply(interceptor: Interceptor, respond: Respond): void;
}

/** nock streams a Node stream chunk by chunk, but not a web stream. */
export function emptyStream(): Readable {
  return new Readable({ read: () => undefined }).on('error', () => undefined);
}

export function pour(feed: Feed<string>, stream: Readable): void {
  feed({
    next: (text) => stream.push(text),
    end: () => stream.push(null),
    fail: (error) => stream.destroy(error),
  });
}
