// Sends one operation to the real service.
import { operationLabel } from '../calls/graphql-recorder';
import { textWithoutStreaming } from '../documents/without-streaming';
import { QueryMockError } from '../messages/query-mock-error';
import { messageOf } from '../messages/show';
import type { PendingOperation } from '../mocks/pending-operation';
import { platform } from '../platform';
import {
  conditionalHeader,
  type Outgoing,
  type ServiceReply,
} from '../protocol/plain-http/messages';
import { parameterKeys } from '../protocol/forms/url-encoded';
import { type Dictionary, holdsBytes, isObject } from '../values/kinds';

/** Headers of one connection, which the next hop sets for itself. */
const ofTheHop =
  /^(host|connection|keep-alive|upgrade|expect|te|transfer-encoding|content-length|accept-encoding|proxy-.*|sec-.*|access-control-.*|:.*)$/;

const without = <T>(headers: Record<string, T>, pattern: RegExp) =>
  Object.fromEntries(Object.entries(headers).filter(([name]) => !pattern.test(name)));

export async function forward(pending: PendingOperation): Promise<ServiceReply> {
  const { request, operation, record, state } = pending;
  try {
    if (operation.kind === 'subscription') {
      throw new Error(
        'A subscription is neither passed through nor recorded. Use mockSubscription.',
      );
    }
    const reply = await (request.forward ?? state.settings.forward)(toOutgoing(pending));
    return { ...reply, headers: without(without(reply.headers, ofTheHop), /^content-encoding$/) };
  } catch (cause) {
    throw new QueryMockError(
      `The ${operationLabel(record)} could not be sent on. ${messageOf(cause)}`,
      { cause },
    );
  }
}

/** The request as it came where that will do, and otherwise this one operation as a JSON POST. */
function toOutgoing({
  request,
  operation: { document },
  body,
  batched,
  state,
}: PendingOperation): Outgoing {
  let headers = without(request.headers, ofTheHop);
  if (state.recording?.mayForward) headers = without(headers, conditionalHeader);
  // The reply is read whole, and given the form that the client asked for afterwards.
  if (/multipart|event-stream/.test(headers.accept ?? '')) {
    headers.accept = 'application/graphql-response+json, application/json;q=0.9';
  }
  const { persistedQuery, ...extensions } = isObject(body.extensions)
    ? body.extensions
    : ({} as Dictionary);
  // The service may not know a hash that we have learned.
  const needsText = document.incremental || (persistedQuery && !body.query && document.text);
  const isUpload = holdsBytes(body);
  if (isUpload && batched)
    throw new Error('An upload cannot be taken out of a batch. Send it alone.');

  if (isUpload || !(batched || needsText || request.headers.upgrade)) {
    if (request.decompressed) delete headers['content-encoding'];
    return { method: request.method, url: request.url, headers, body: request.body };
  }
  const url = new URL(request.url.href);
  for (const key of parameterKeys) url.searchParams.delete(key);
  const payload = needsText ? { ...body, query: textWithoutStreaming(document) } : body;
  // The hash is of the text as it came.
  if (document.incremental && persistedQuery) payload.extensions = extensions;
  return {
    method: 'POST',
    url,
    headers: { ...without(headers, /^content-/), 'content-type': 'application/json' },
    body: platform.toBytes(JSON.stringify(payload)),
  };
}
