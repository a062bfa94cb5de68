// A body may be made of Node's classes, a browser's, jsdom's or a polyfill's. None of those reads
// another's, so they are told apart by their tags and encoded here.
import { platform } from '../../platform';
import type { MaybeAsync } from '../../timing/maybe-async';
import { bytesOfBlob } from './jsdom';
import { withRealMicrotasks } from './sinon';

export interface EncodedBody {
  /** The content type that fetch would send with it. */
  type?: string | undefined;
  bytes: MaybeAsync<Uint8Array>;
}

interface Reader {
  result: ArrayBuffer;
  error: Error;
  onload: () => void;
  onerror: () => void;
  readAsArrayBuffer(blob: Blob): void;
}

// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- the tags stand for it
const is = <T>(value: unknown, ...tags: string[]): value is T =>
  tags.includes(Object.prototype.toString.call(value).slice(8, -1));
const text = (content: string, type: string) => ({ type, bytes: platform.toBytes(content) });

/** A stream is read no further than one chunk past `limit`. */
export function encodeBody(body: unknown, limit = Infinity): EncodedBody {
  if (body === undefined || body === null) return { bytes: new Uint8Array() };
  if (typeof body === 'string') return text(body, 'text/plain;charset=UTF-8');
  if (ArrayBuffer.isView(body)) {
    return {
      bytes: platform.toBytes(new Uint8Array(body.buffer, body.byteOffset, body.byteLength)),
    };
  }
  if (is<URLSearchParams>(body, 'URLSearchParams')) {
    return text(body.toString(), 'application/x-www-form-urlencoded;charset=UTF-8');
  }
  if (is<FormData>(body, 'FormData') && Symbol.iterator in body) return encodeForm(body);
  if (is<Blob>(body, 'Blob', 'File'))
    return { type: body.type || undefined, bytes: readBlob(body) };
  const message = new Response(body as never);
  return {
    type: message.headers.get('content-type') ?? undefined,
    bytes: readMessage(message, limit),
  };
}

/** Reads a Request or a Response, no further than one chunk past `limit`. */
export function readMessage(message: Request | Response, limit = Infinity): Promise<Uint8Array> {
  const stream = message.body as Partial<ReadableStream<Uint8Array>> | null | undefined;
  if (!stream?.getReader || message.bodyUsed) return readBlob(message);
  return withRealMicrotasks(async () => {
    const reader = (stream as ReadableStream<Uint8Array>).getReader();
    const chunks: Uint8Array[] = [];
    for (let size = 0; size <= limit;) {
      const { done, value } = await reader.read();
      if (done) break;
      chunks.push(platform.toBytes(value));
      size += value.length;
    }
    // Not cancelled, at which Node 20's `Readable.toWeb` throws uncaught.
    return join(chunks);
  });
}

async function readBlob(blob: Partial<Pick<Blob, 'arrayBuffer'>>): Promise<Uint8Array> {
  if (blob.arrayBuffer)
    return new Uint8Array(await withRealMicrotasks(() => (blob as Blob).arrayBuffer()));
  const bytes = bytesOfBlob(blob);
  if (bytes) return bytes;
  const reader = new (globalThis as unknown as { FileReader: new () => Reader }).FileReader();
  return new Promise((resolve, reject) => {
    reader.onload = () => resolve(new Uint8Array(reader.result));
    reader.onerror = () => reject(reader.error);
    reader.readAsArrayBuffer(blob as Blob);
  });
}

function encodeForm(form: FormData): EncodedBody {
  const boundary = `----querymock${Math.random().toString(36).slice(2)}`;
  const quote = (name: string) => `"${name.replace(/["\r\n]/g, encodeURIComponent)}"`;
  const pieces = [...form].flatMap(([name, value]) => {
    const head = `--${boundary}\r\nContent-Disposition: form-data; name=${quote(name)}`;
    if (typeof value === 'string')
      return `${head}\r\n\r\n${value.replace(/\r\n?|\n/g, '\r\n')}\r\n`;
    const type = value.type || 'application/octet-stream';
    return [
      `${head}; filename=${quote(value.name)}\r\nContent-Type: ${type}\r\n\r\n`,
      value,
      '\r\n',
    ];
  });
  const read = async (piece: string | Blob) =>
    typeof piece === 'string' ? platform.toBytes(piece) : readBlob(piece);
  const bytes = Promise.all([...pieces, `--${boundary}--\r\n`].map(read)).then(join);
  return { type: `multipart/form-data; boundary=${boundary}`, bytes };
}

export function join(chunks: Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(chunks.reduce((size, { length }) => size + length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    whole.set(chunk, offset);
    offset += chunk.length;
  }
  return whole;
}
