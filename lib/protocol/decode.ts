import { parse as parseMediaType } from 'content-type';
import { plural, show } from '../messages/show';
import { andThen, type MaybeAsync } from '../timing/maybe-async';
import { isArray } from '../values/kinds';
import { readBytes, readJson, readText } from './plain-http/body';
import { type PlainRequest, Refusal } from './plain-http/messages';
import type { Limits } from './limits';
import { readUpload } from './forms/upload';
import { readUrlEncoded } from './forms/url-encoded';

/** Any wire form as the JSON body it stands for: an array for a batch. */
export function decode(request: PlainRequest, limits: Limits): MaybeAsync<unknown> {
  const { method, headers, url } = request;
  if (headers.upgrade?.toLowerCase() === 'websocket') {
    const advice = 'Give the client queryMock.WebSocket, or the URL of queryMock.listen().';
    throw new Refusal(400, `This WebSocket cannot be intercepted. ${advice}`);
  }
  if (method === 'GET') return readUrlEncoded(url.searchParams);
  if (method !== 'POST') {
    const hint = method === 'PUT' ? ' For graphql-sse, leave singleConnection off.' : '';
    const message = `GraphQL is sent by GET or POST, not by ${method}.${hint}`;
    throw new Refusal(405, message, { allow: 'GET, POST' });
  }
  const posted = andThen(readBytes(request, limits.bodyBytes), (it) => decodePost(request, it));
  return andThen(posted, (body) => {
    if (isArray(body)) checkBatch(body, limits);
    return body;
  });
}

function decodePost(request: PlainRequest, bytes: Uint8Array): MaybeAsync<unknown> {
  const header = request.headers['content-type'] ?? '';
  const { type, parameters } = parseMediaType(header);
  const text = () => readText(bytes, parameters.charset);

  switch (type) {
    case 'application/json':
    case 'application/graphql+json':
      if (bytes.length === 0) throw new Refusal(400, 'The body is empty. Send { "query": "…" }.');
      return readJson(text(), 'The body');
    case 'application/graphql':
      return { ...readUrlEncoded(request.url.searchParams), query: text() };
    case 'application/x-www-form-urlencoded':
      return readUrlEncoded(new URLSearchParams(text()));
    case 'multipart/form-data':
      return readUpload(bytes, header);
    default: {
      const problem = type
        ? `The content-type ${show(type)} is not supported`
        : 'The content-type is missing';
      throw new Refusal(415, `${problem}. Send the header "content-type: application/json".`);
    }
  }
}

function checkBatch({ length }: readonly unknown[], { batchSize }: Limits): void {
  if (length === 0) throw new Refusal(400, 'The batch is empty. Send at least one operation.');
  if (length > batchSize) {
    const problem = `The batch has more than ${plural(batchSize, 'operation')}.`;
    throw new Refusal(413, `${problem} Raise limits.batchSize to allow it.`);
  }
}
