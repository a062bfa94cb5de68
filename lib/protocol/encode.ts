import { toText } from '../values/bytes';
import { stringifyExact } from '../values/exact-json';
import type { Dictionary } from '../values/kinds';
import { accepted } from './plain-http/accept';
import { eventStreamReply } from './streams/event-stream';
import type { Feed, PlainReply, PlainRequest, ReplyHeaders } from './plain-http/messages';
import { multipartReply } from './streams/multipart';
import { errorsOf, type Outcome, type Result, resultJson } from './outcome';

/** @throws the error of a failed outcome, where an exception can reach the client. */
export function encode(outcome: Outcome, request: PlainRequest): PlainReply {
  const { single, events } = accepted(request);
  switch (outcome.kind) {
    case 'parts':
      return multipartReply(asJson(outcome.feed), outcome.format, outcome.headers);
    case 'events':
      if (events !== 'multipart/mixed')
        return eventStreamReply(asJson(outcome.feed), outcome.headers);
      return multipartReply(
        asJson(outcome.feed, (payload) => ({ payload })),
        'subscriptionSpec=1.0',
        outcome.headers,
      );
    case 'result':
      if (outcome.raw) return outcome;
      // With the GraphQL media type, clients would take an error status for GraphQL errors.
      if (outcome.status >= 300) return json(outcome, 'application/json');
      return single === 'text/event-stream' ? oneEvent(outcome) : json(outcome, single);
    default: {
      if (outcome.kind === 'failed' && !request.remote) throw outcome.error;
      const reply = {
        status: outcome.status ?? (single === 'application/graphql-response+json' ? 400 : 200),
        headers: (outcome.kind === 'rejected' && outcome.headers) || {},
        body: JSON.stringify({ errors: errorsOf(outcome) }),
      };
      if (single !== 'text/event-stream') return json(reply, single);
      return reply.status === 200 ? oneEvent(reply) : json(reply, 'application/json');
    }
  }
}

/** A slot for each operation. The status is theirs if they all have the same, and otherwise 200. */
export function encodeBatch(outcomes: readonly Outcome[], request: PlainRequest): PlainReply {
  const headers: ReplyHeaders = {};
  const statuses = new Set<number>();
  const slots = outcomes.map((outcome) => {
    statuses.add(outcome.kind === 'result' ? outcome.status : 200);
    if (outcome.kind === 'result') {
      Object.assign(headers, outcome.headers);
      return resultJson(outcome);
    }
    if ('feed' in outcome) throw new Error('A stream cannot be part of a batch.');
    return JSON.stringify({ errors: errorsOf(outcome) });
  });
  const [status = 200] = statuses.size === 1 ? statuses : [];
  const reply = { status, headers, body: `[${slots.join()}]` };
  const { single } = accepted(request);
  return json(reply, status < 300 && single !== 'text/event-stream' ? single : 'application/json');
}

type Reply = Pick<Result, 'status' | 'headers' | 'body'>;

function json({ status, headers, body }: Reply, type: string): PlainReply {
  return { status, headers: { 'content-type': `${type}; charset=utf-8`, ...headers }, body };
}

function oneEvent({ body, headers }: Reply): PlainReply {
  return eventStreamReply((sink) => {
    sink.next(toText(body));
    sink.end();
  }, headers);
}

function asJson(feed: Feed<Dictionary>, wrap = (value: Dictionary) => value): Feed<string> {
  return (sink) => feed({ ...sink, next: (value) => sink.next(stringifyExact(wrap(value))) });
}
