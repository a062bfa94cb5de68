import type { Feed, PlainReply, ReplyHeaders } from '../plain-http/messages';

// A delimiter starts with a line break and JSON text has none, so data cannot imitate it.
const DELIMITER = '\r\n--graphql';
const PART_HEAD = '\r\ncontent-type: application/json; charset=utf-8\r\n\r\n';

export function multipartReply(
  feed: Feed<string>,
  spec: string,
  headers: ReplyHeaders,
): PlainReply {
  return {
    status: 200,
    headers: { 'content-type': `multipart/mixed; boundary="graphql"; ${spec}`, ...headers },
    body: (sink) => {
      sink.next(DELIMITER);
      feed({
        ...sink,
        // The next delimiter goes with the part, as clients only hand on a part once they see it.
        next: (json) => sink.next(PART_HEAD + json + DELIMITER),
        end: () => {
          sink.next('--\r\n');
          sink.end();
        },
      });
    },
  };
}
