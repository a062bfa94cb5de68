import { type ContentType, parse as parseMediaType } from 'content-type';
import { harmlessly } from '../messages/harmlessly';
import { plural, show } from '../messages/show';
import { andThen, type MaybeAsync } from '../timing/maybe-async';
import { BoundedCache } from '../values/bounded-cache';
import { isArray, isObject } from '../values/kinds';
import { readBytes, readJson, readText } from './plain-http/body';
import { type PlainRequest, Refusal } from './plain-http/messages';
import type { Limits } from './limits';
import { readUpload } from './forms/upload';
import { readUrlEncoded } from './forms/url-encoded';
import { persistedIdOf } from './persisted';

type Sent = Omit<PlainRequest, 'client'>;

const mediaTypes = new BoundedCache<ContentType>({ entries: 20, characters: 2000 });

const SEND_JSON = 'Send the header "content-type: application/json".';

/**
 * Any wire form as the JSON body it stands for: an array for a batch.
 * `onPlainText` is called for JSON that came as `text/plain`.
 */
export function decode(
  request: Sent,
  limits: Limits,
  onPlainText?: () => void,
): MaybeAsync<unknown> {
  const { method, headers, url } = request;
  if (headers.upgrade?.toLowerCase() === 'websocket') {
    const advice = 'Give the client queryMock.WebSocket, or the URL of queryMock.listen().';
    throw new Refusal(400, `This WebSocket cannot be intercepted. ${advice}`);
  }
  if (request.hasWrongLength) {
    const problem = `The body is not as long as its Content-Length, ${headers['content-length'] ?? 0}, says.`;
    throw new Refusal(400, `${problem} Count bytes, not characters, or leave the header out.`);
  }
  if (method === 'GET') return readUrlEncoded(url.searchParams);
  if (method !== 'POST') {
    const hint = method === 'PUT' ? ' For graphql-sse, leave singleConnection off.' : '';
    const message = `GraphQL is sent by GET or POST, not by ${method}.${hint}`;
    throw new Refusal(405, message, { allow: 'GET, POST' });
  }
  const posted = andThen(readBytes(request, limits.bodyBytes), (it) =>
    decodePost(request, it, onPlainText),
  );
  return andThen(posted, (body) => {
    if (isArray(body)) checkBatch(body, limits);
    return body;
  });
}

function decodePost(
  request: Sent,
  bytes: Uint8Array,
  onPlainText?: () => void,
): MaybeAsync<unknown> {
  const header = request.headers['content-type'] ?? '';
  // A header that was set twice counts by its first value, as in Node's server.
  const { type, parameters } = mediaTypes.obtain(header, () =>
    parseMediaType(header, { comma: true }),
  );
  const text = () => readText(bytes, parameters.charset);

  if (type === 'application/json' || type.endsWith('+json')) {
    if (bytes.length === 0) throw new Refusal(400, 'The body is empty. Send { "query": "…" }.');
    return readJson(text(), 'The body');
  }
  if (type === 'application/graphql')
    return { ...readUrlEncoded(request.url.searchParams), query: text() };
  if (type === 'application/x-www-form-urlencoded') {
    // This is the type that axios gives a string.
    if (graphqlIn(text))
      throw new Refusal(400, `The body is JSON, but is sent as a form. ${SEND_JSON}`);
    return readUrlEncoded(new URLSearchParams(text()));
  }
  if (type === 'multipart/form-data') return readUpload(bytes, header);
  // Any web page can send this type to a port without a preflight.
  if (type === 'text/plain' && !request.onOpenPort) {
    const body = graphqlIn(text);
    if (body) {
      onPlainText?.();
      return body;
    }
  }
  const problem = type
    ? `The content-type ${show(type)} is not supported`
    : 'The content-type is missing';
  throw new Refusal(415, `${problem}. ${SEND_JSON}`);
}

/** Nothing, unless the text can be read and is an operation or a batch in JSON. */
function graphqlIn(text: () => string): unknown {
  const body = harmlessly(() => JSON.parse(text()) as unknown);
  const namesDocument = (it: unknown) =>
    isObject(it) && (typeof it.query === 'string' || persistedIdOf(it) !== undefined);
  return [body].flat().some(namesDocument) ? body : undefined;
}

function checkBatch({ length }: readonly unknown[], { batchSize }: Limits): void {
  if (length === 0) throw new Refusal(400, 'The batch is empty. Send at least one operation.');
  if (length > batchSize) {
    const problem = `The batch has more than ${plural(batchSize, 'operation')}.`;
    throw new Refusal(413, `${problem} Raise limits.batchSize to allow it.`);
  }
}
