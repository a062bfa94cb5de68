import { accepted } from '../protocol/plain-http/accept';
import { cutResult } from '../protocol/incremental/cut-result';
import type { Sink } from '../protocol/plain-http/messages';
import { incrementalPayloads } from '../protocol/incremental/payloads';
import type { Outcome, Result } from '../protocol/outcome';
import { toText } from '../values/bytes';
import { parseExact } from '../values/exact-json';
import { type Dictionary, isObject } from '../values/kinds';
import type { PendingOperation } from '../mocks/pending-operation';
import type { Responder } from '../mocks/mock';

/** Sends a reply whole, or as a stream where the operation and the client both call for one. */
export function deliver(pending: PendingOperation, { held }: Responder, reply: Result): Outcome {
  const { request, operation, variables, state } = pending;
  const mayStream = operation.kind === 'subscription' || operation.document.incremental;
  if (!mayStream || pending.batched || reply.raw || reply.status !== 200) return reply;

  const { events, incremental: format } = accepted(request);
  const { headers } = reply;
  const result = parseExact(toText(reply.body));
  if (!isObject(result)) return reply;

  if (operation.kind === 'subscription') {
    return events ? { kind: 'events', headers, feed: (sink) => void send([result], sink) } : reply;
  }
  if (!format || !isObject(result.data)) return reply;
  const pieces = cutResult(result.data, operation, variables, state.settings.fake?.covers);
  if (pieces.length === 1) return reply;
  const payloads = incrementalPayloads(result, pieces, format);
  return { kind: 'parts', headers, format, feed: (sink) => void send(payloads, sink) };

  async function send(parts: Dictionary[], sink: Sink<Dictionary>): Promise<void> {
    try {
      for (const [index, part] of parts.entries()) {
        if (held && index > 0) await held.pass(index, [request.client, pending.untilReset]);
        sink.next(part);
      }
      sink.end();
    } catch (error) {
      sink.fail(error as Error);
    }
  }
}
