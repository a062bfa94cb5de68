// graphql-sse's "distinct connections" mode. JSON text has no line breaks, so data cannot end an event.
import type { Feed, PlainReply, ReplyHeaders } from '../plain-http/messages';

export function eventStreamReply(feed: Feed<string>, headers?: ReplyHeaders): PlainReply {
  return {
    status: 200,
    headers: {
      'content-type': 'text/event-stream; charset=utf-8',
      'cache-control': 'no-cache',
      ...headers,
    },
    body: (sink) => {
      // A comment, so that the headers go out before the first event.
      sink.next(':\n\n');
      feed({
        ...sink,
        next: (json) => sink.next(`event: next\ndata: ${json}\n\n`),
        end: () => {
          sink.next('event: complete\ndata:\n\n');
          sink.end();
        },
      });
    },
  };
}
