import { messageOf, plural, show } from '../../messages/show';
import { platform } from '../../platform';
import { andThen, attempt, type MaybeAsync } from '../../timing/maybe-async';
import { type PlainRequest, Refusal } from './messages';

const encodings = new Map<string, 'gzip' | 'deflate' | 'br'>([
  ['gzip', 'gzip'],
  ['x-gzip', 'gzip'],
  ['deflate', 'deflate'],
  ['br', 'br'],
]);

function bodyTooLarge(limit: number): Refusal {
  const size = plural(limit, 'byte');
  return new Refusal(413, `The body is larger than ${size}. Raise limits.bodyBytes to allow it.`);
}

export function checkSize({ length }: Uint8Array, limit: number): void {
  if (length > limit) throw bodyTooLarge(limit);
}

/** The body with its `content-encoding` undone. */
export function readBytes(
  request: Pick<PlainRequest, 'body' | 'headers' | 'decompressed'>,
  limit: number,
): MaybeAsync<Uint8Array> {
  checkSize(request.body, limit);
  let bytes: MaybeAsync<Uint8Array> = request.body;
  const header = request.decompressed ? undefined : request.headers['content-encoding'];
  for (const entry of header?.toLowerCase().split(',').reverse() ?? []) {
    const encoding = entry.trim();
    if (encoding === 'identity' || encoding === '') continue;
    bytes = andThen(bytes, (packed: Uint8Array) => decompress(packed, encoding, limit));
  }
  return bytes;
}

function decompress(bytes: Uint8Array, encoding: string, limit: number): MaybeAsync<Uint8Array> {
  const known = encodings.get(encoding);
  const decompressor = known && platform.decompressor(known);
  if (!decompressor) {
    const problem = `The content-encoding ${show(encoding)} is not supported.`;
    throw new Refusal(415, `${problem} Use gzip, deflate or br.`);
  }
  const broken = (error: unknown) => {
    const problem = `The body is not valid ${encoding} (${messageOf(error)}).`;
    throw new Refusal(400, `${problem} Send it whole, or drop the content-encoding header.`);
  };
  const unpacked = attempt(() => decompressor(bytes, limit), broken);
  return andThen(unpacked, (whole) => {
    if (!whole) throw bodyTooLarge(limit);
    return whole;
  });
}

let utf8: InstanceType<typeof TextDecoder> | undefined;

/** Decodes text, dropping a byte-order mark. */
export function readText(bytes: Uint8Array, charset = 'utf-8'): string {
  let decoder;
  try {
    const make = () => new TextDecoder(charset, { fatal: true });
    decoder = charset === 'utf-8' ? (utf8 ??= make()) : make();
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
