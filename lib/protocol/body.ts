import { brotliDecompressSync, gunzipSync, inflateSync } from 'node:zlib';
import { messageOf, plural, show } from '../messages/show';
import { type PlainRequest, Refusal } from './http';

const decompressors = new Map([
  ['gzip', gunzipSync],
  ['x-gzip', gunzipSync],
  ['deflate', inflateSync],
  ['br', brotliDecompressSync],
]);

function bodyTooLarge(limit: number): Refusal {
  const size = plural(limit, 'byte');
  return new Refusal(413, `The body is larger than ${size}. Raise limits.bodyBytes to allow it.`);
}

/** The body with its `content-encoding` undone. */
export function readBytes(request: PlainRequest, limit: number): Buffer {
  let bytes = request.body;
  if (bytes.length > limit) throw bodyTooLarge(limit);
  const header = request.decompressed ? undefined : request.headers['content-encoding'];
  for (const entry of header?.toLowerCase().split(',').reverse() ?? []) {
    const encoding = entry.trim();
    if (encoding !== 'identity' && encoding !== '') bytes = decompress(bytes, encoding, limit);
  }
  return bytes;
}

function decompress(bytes: Buffer, encoding: string, limit: number): Buffer {
  const decompressor = decompressors.get(encoding);
  if (!decompressor) {
    const problem = `The content-encoding ${show(encoding)} is not supported.`;
    throw new Refusal(415, `${problem} Use gzip, deflate or br.`);
  }
  try {
    return decompressor(bytes, { maxOutputLength: Math.min(limit, 2 ** 31) });
  } catch (error) {
    if ((error as { code?: string }).code === 'ERR_BUFFER_TOO_LARGE') throw bodyTooLarge(limit);
    const problem = `The body is not valid ${encoding} (${messageOf(error)}).`;
    throw new Refusal(400, `${problem} Send it whole, or drop the content-encoding header.`);
  }
}

/** Decodes text, dropping a byte-order mark. */
export function readText(bytes: Buffer, charset = 'utf-8'): string {
  let decoder;
  try {
    decoder = new TextDecoder(charset, { fatal: true });
  } catch {
    throw new Refusal(415, `The charset ${show(charset)} is not supported. Use utf-8.`);
  }
  try {
    return decoder.decode(bytes);
  } catch {
    throw new Refusal(400, `The body is not valid ${charset} text. Name its real charset.`);
  }
}

export function readJson(text: string, what: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Refusal(400, `${what} is not valid JSON: ${messageOf(error)}`);
  }
}
