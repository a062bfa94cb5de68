// Importing this puts Node's own in place. What only some tests need loads on first use.
import type * as assert from 'node:assert';
import type * as crypto from 'node:crypto';
import * as timers from 'node:timers';
import { fileURLToPath } from 'node:url';
import type * as zlib from 'node:zlib';
import type * as busboy from '@fastify/busboy';
import { platform } from '.';
import { path } from './node-path';
import { outerGlobal, requireOutside } from './node-sandbox';
import type { Form, Platform } from './types';

// This runs as part of a bundle in dist/.
const root = path.dirname(__dirname);
// Both, because a runner with source maps reports our frames under lib/.
const ownFolders = ['dist', 'lib'].map((folder) => path.join(root, folder, path.sep));

/** The path of a file that the build puts in dist/. */
export const builtFile = (name: string): string => path.join(root, 'dist', name);

// Captured at import, before a test can fake them.
const { setTimeout, clearTimeout, setImmediate } = timers;

const decompressors = {
  gzip: 'gunzipSync',
  deflate: 'inflateSync',
  br: 'brotliDecompressSync',
} as const;

function readForm(bytes: Uint8Array, contentType: string): Promise<Form> {
  // Inside Jest's sandbox, it would wait on a faked `process.nextTick`.
  const { Busboy } = requireOutside('@fastify/busboy') as typeof busboy;
  return new Promise((resolve, reject) => {
    const form: Form = { fields: new Map(), files: new Map() };
    const headers = { 'content-type': contentType };
    const parser = new Busboy({ headers, limits: { fieldSize: Infinity }, preservePath: true });
    parser.on('field', (name, value) => form.fields.set(name, value));
    parser.on('file', (name, stream, filename, _encoding, mimetype) => {
      const chunks: Buffer[] = [];
      stream.on('data', (chunk: Buffer) => chunks.push(chunk));
      stream.on('error', reject);
      stream.on('end', () => {
        form.files.set(name, { filename, mimetype, content: Buffer.concat(chunks) });
      });
    });
    parser.on('error', reject);
    parser.on('finish', () => resolve(form));
    parser.end(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  });
}

Object.assign(platform, {
  runtime: outerGlobal,
  toBytes: (source) => Buffer.from(source),
  sha256: (text) =>
    (require('node:crypto') as typeof crypto).createHash('sha256').update(text).digest('hex'),
  decompressor: (encoding) => (bytes, limit) => {
    const decompress = (require('node:zlib') as typeof zlib)[decompressors[encoding]];
    try {
      return decompress(bytes, { maxOutputLength: Math.min(limit, 2 ** 31) });
    } catch (error) {
      if ((error as { code?: string }).code === 'ERR_BUFFER_TOO_LARGE') return undefined;
      throw error;
    }
  },
  readForm,
  realTimer(callback, milliseconds) {
    const timer = setTimeout(callback, milliseconds);
    return () => clearTimeout(timer);
  },
  nextTask: () => new Promise((resolve) => setImmediate(resolve)),
  nextTurn: () => new Promise((resolve) => setTimeout(() => setImmediate(resolve), 1)),
  newAssertionError() {
    const { AssertionError } = require('node:assert') as typeof assert;
    // Jest prints the message of Node's AssertionError only for operators that it knows.
    return new AssertionError({ message: 'failed', operator: 'deepStrictEqual' });
  },
  userFile(place) {
    if (place.startsWith('node:')) return undefined;
    const file = place.startsWith('file:') ? fileURLToPath(place) : place;
    const isOurs = ownFolders.some((folder) => file.startsWith(folder));
    return isOurs ? undefined : path.relative(process.cwd(), file);
  },
  warn: (message) => process.emitWarning(message, 'QueryMockWarning'),
} satisfies Platform);
