import { platform } from '../platform';
import type { PlainRequest } from '../protocol/plain-http/messages';
import { Lifetime } from '../timing/lifetime';
import { sourceText } from '../transports/web/lazy-body';
import { readHeaders } from '../transports/web/request';
import { readMessage } from '../transports/web/request-body';
import { type Later, later, toLater } from './steps';

/**
 * Reads a copy of the body, since others get the same message. Gives nothing if it breaks off, and
 * stops once it is past `limit`. It does not wait for the stream's end where the content shows that
 * it is whole, as over node:http that comes after the client has returned.
 */
export function readCopy(
  message: Request | Response,
  limit: number,
): Later<Uint8Array | undefined> {
  if (message.body === null) return toLater(new Uint8Array());
  const text = sourceText(message);
  if (text !== undefined) return toLater(platform.toBytes(text));
  const copy = message.clone();
  const stream = copy.body as Partial<ReadableStream<Uint8Array>> | undefined;
  if (!stream?.getReader) return toLater(readMessage(copy).catch(() => undefined));

  const reader = (stream as ReadableStream<Uint8Array>).getReader();
  const chunks: Uint8Array[] = [];
  let size = 0;
  return later((give) => {
    const next = () => void reader.read().then(take, () => give(undefined));
    function take({ done, value }: { done: boolean; value?: Uint8Array | undefined }): void {
      if (value) chunks.push(platform.toBytes(value));
      size += value?.length ?? 0;
      if (done || size > limit || isWholeJson(chunks)) give(Buffer.concat(chunks));
      else next();
    }
    next();
  });
}

export function readRequestCopy(
  request: Request,
  url: URL,
  limit: number,
  decompressed = false,
): Later<PlainRequest | undefined> {
  const [{ method }, headers] = [request, readHeaders(request.headers)];
  const read = readCopy(request, limit);
  return (listener) =>
    read((body) =>
      listener(body && { method, url, headers, body, decompressed, client: new Lifetime() }),
    );
}

/** A few tries are enough for a body that came at once, and a long one is not parsed again and again. */
const MOST_TRIES = 3;

function isWholeJson(chunks: readonly Uint8Array[]): boolean {
  if (chunks.length > MOST_TRIES || !'}]'.includes(String.fromCharCode(chunks.at(-1)?.at(-1) ?? 0)))
    return false;
  try {
    JSON.parse(Buffer.concat(chunks).toString());
    return true;
  } catch {
    return false;
  }
}
