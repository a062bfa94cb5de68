import type { Form, Platform } from './types';

// Captured at import, before a test can fake them.
const { setTimeout: realSetTimeout, clearTimeout: realClearTimeout } = globalThis;

function realTimer(callback: () => void, milliseconds: number): () => void {
  const timer = realSetTimeout(callback, milliseconds);
  return () => realClearTimeout(timer);
}

/** Not a timer, which a browser slows down. */
function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    (port1 as unknown as EventTarget).addEventListener('message', () => {
      port1.close();
      resolve();
    });
    port1.start();
    port2.postMessage(0);
  });
}

async function sha256(text: string): Promise<string | undefined> {
  const { subtle } = crypto as Partial<typeof crypto>;
  if (!subtle) return undefined;
  const digest = await subtle.digest('SHA-256', new TextEncoder().encode(text));
  return Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, '0')).join('');
}

async function decompress(stream: DecompressionStream, bytes: Uint8Array, limit: number) {
  const reader = new Blob([bytes]).stream().pipeThrough<Uint8Array>(stream).getReader();
  const chunks: Uint8Array[] = [];
  for (let size = 0; size <= limit;) {
    const { done, value } = await reader.read();
    if (done) return new Uint8Array(await new Blob(chunks).arrayBuffer());
    chunks.push(value);
    size += value.length;
  }
  await reader.cancel();
  return undefined;
}

async function readForm(bytes: Uint8Array, contentType: string): Promise<Form> {
  const form: Form = { fields: new Map(), files: new Map() };
  const message = new Response(bytes, { headers: { 'content-type': contentType } });
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- only advised against for servers
  for (const [name, value] of await message.formData()) {
    if (typeof value === 'string') form.fields.set(name, value);
    else {
      const content = web.toBytes(new Uint8Array(await value.arrayBuffer()));
      form.files.set(name, { filename: value.name, mimetype: value.type, content });
    }
  }
  return form;
}

function userFile(place: string): string | undefined {
  if (place.includes('/node_modules/')) return undefined;
  // Without the origin and the query, and the marks of Vite (`@fs`) and webpack (`./`).
  const file = place.replace(/^[\w-]+:\/\/[^/]*\/(@fs\/|\.\/)?|\?.*$/g, '');
  // Vitest serves a file by its whole path. Should this stop working, that is merely what shows.
  const { __vitest_worker__: vitest } = globalThis as {
    __vitest_worker__?: { config?: { root?: string } };
  };
  const root = `${vitest?.config?.root ?? ''}/`.replace(/^\//, '');
  return file.startsWith(root) ? file.slice(root.length) : file;
}

export const web: Platform = {
  runtime: globalThis,
  toBytes: (source) =>
    (typeof source === 'string'
      ? new TextEncoder().encode(source)
      : new Uint8Array(source)) as never,
  sha256,
  decompressor(encoding) {
    try {
      const stream = new DecompressionStream((encoding === 'br' ? 'brotli' : encoding) as 'gzip');
      return (bytes, limit) => decompress(stream, bytes, limit);
    } catch {
      // Not every browser has brotli.
      return undefined;
    }
  },
  readForm,
  realTimer,
  nextTask,
  nextTurn: () => new Promise((resolve) => realTimer(resolve, 1)),
  newAssertionError: () => Object.assign(new Error(), { name: 'AssertionError' }),
  userFile,
  warn: (message) => console.warn(message),
};
