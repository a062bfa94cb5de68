// The body of a request or a reply in a HAR file, in the ways that tools store it.
import { parse as parseMediaType } from 'content-type';
import { harmlessly } from '../../../messages/harmlessly';
import { defaultLimits } from '../../../protocol/limits';
import { readBytes, readText } from '../../../protocol/plain-http/body';
import { isPromise } from '../../../timing/maybe-async';
import { type Dictionary, isArray } from '../../../values/kinds';

/** Reads a file beside the HAR, where Playwright keeps bodies. */
export type ReadAttached = (name: string) => Uint8Array | undefined;

export const partOf = (holder: unknown, key: string): Dictionary =>
  Object((Object(holder) as Dictionary)[key]) as Dictionary;

/** From a list of `{ name, value }`. */
export function valueNamed(pairs: unknown, wanted: string): string | undefined {
  for (const pair of isArray(pairs) ? pairs : []) {
    const { name, value } = Object(pair) as Dictionary;
    if (String(name).toLowerCase() === wanted && typeof value === 'string') return value;
  }
  return undefined;
}

export interface Body {
  /** The media type, without parameters. */
  type: string;
  /** Empty if it was not saved, or cannot be read. */
  text: string;
}

/** `stored` is a request's `postData` or a reply's `content`. */
export function readBody(headers: unknown, stored: Dictionary, readAttached?: ReadAttached): Body {
  const { text, mimeType, encoding, _isBinary: isHex, _file: file } = stored;
  const header =
    valueNamed(headers, 'content-type') ?? (typeof mimeType === 'string' ? mimeType : '');
  const { type, parameters } = parseMediaType(header, { comma: true });
  const inline = typeof text === 'string' ? text : '';
  if (inline && encoding !== 'base64' && !isHex)
    return { type, text: inline.replace(/^\uFEFF/, '') };

  const decoded = harmlessly(() => {
    const bytes = typeof file === 'string' ? readAttached?.(file) : toBytes(inline, !!isHex);
    const compression = valueNamed(headers, 'content-encoding');
    return bytes && readText(decompressed(bytes, compression) ?? bytes, parameters.charset);
  });
  return { type, text: decoded ?? '' };
}

/** Polly stores a JSON array of chunks: in base64, or before its version 6 in hex. */
function toBytes(text: string, isHex: boolean): Uint8Array {
  const chunks = text.startsWith('[') ? (JSON.parse(text) as string[]) : [text];
  const fromHex = (chunk: string) =>
    chunk.replace(/../g, (digits) => String.fromCharCode(parseInt(digits, 16)));
  const binary = chunks.map((chunk) => (isHex ? fromHex(chunk) : atob(chunk))).join('');
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}

/** Nothing where that fails: most tools store a body decompressed, and keep its header. */
function decompressed(body: Uint8Array, compression = ''): Uint8Array | undefined {
  const headers = { 'content-encoding': compression };
  const bytes = harmlessly(() => readBytes({ body, headers }, defaultLimits.bodyBytes));
  if (!isPromise(bytes)) return bytes;
  // A browser decompresses too late for `useRecording`.
  bytes.then(undefined, () => undefined);
  return undefined;
}
