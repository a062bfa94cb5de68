// XMLHttpRequest, answered by a fetch. The page keeps its own class: a request that is ours gets
// properties that hide the real ones, and every other is untouched.
import { platform } from '../../platform';
import { andThen } from '../../timing/maybe-async';
import { parseJsonOrText } from '../../values/json';
import { resolveUrl } from '../../values/url';
import { patch } from '../patches';
import { eventOf } from './events';
import { encodeBody, join, readMessage } from './request-body';
import { textOf } from './whatwg-fetch';

export interface Xhr extends EventTarget {
  upload: EventTarget;
  timeout: number;
  responseType: string;
  withCredentials: boolean;
  open: (this: Xhr, method: string, url: string | URL, ...rest: unknown[]) => void;
  setRequestHeader: (this: Xhr, name: string, value: string) => void;
  send: (this: Xhr, body?: unknown) => void;
}

interface Opened {
  method: string;
  url: URL | undefined;
  isSync: boolean;
  headers: [string, string][];
  /** Set once it is ours. */
  forget?: () => void;
}

const [UNSENT, HEADERS_RECEIVED, LOADING, DONE] = [0, 2, 3, 4];

/** `fetchFor` gives the fetch that answers a URL, or nothing to leave the request alone. */
export function interceptXhr(
  fetchFor: (url: URL, method: string, xhr: Xhr, body: unknown) => typeof fetch | undefined,
): void {
  const prototype = (globalThis as { XMLHttpRequest?: { prototype: Xhr } }).XMLHttpRequest
    ?.prototype;
  if (!prototype) return;
  const requests = new WeakMap<Xhr, Opened>();

  patch(
    prototype,
    'open',
    (open) =>
      function (method, url, ...rest) {
        requests.get(this)?.forget?.();
        const isSync = rest.length > 0 && !rest[0];
        const opened = { method: method.toUpperCase(), url: resolveUrl(String(url)), isSync };
        requests.set(this, { ...opened, headers: [] });
        open.call(this, method, url, ...rest);
      },
  );
  patch(
    prototype,
    'setRequestHeader',
    (setRequestHeader) =>
      function (name, value) {
        setRequestHeader.call(this, name, value);
        // nock 14 and msw mark what they pass on.
        if (!name.startsWith('x-interceptors-')) requests.get(this)?.headers.push([name, value]);
      },
  );
  patch(
    prototype,
    'send',
    (send) =>
      function (body) {
        const opened = requests.get(this);
        if (opened?.forget)
          throw new Error('This XMLHttpRequest has been sent. Open it again first.');
        const answer = opened?.url && fetchFor(opened.url, opened.method, this, body);
        if (!answer) return send.call(this, body);
        if (opened.isSync) {
          throw new Error(
            'querymock cannot answer a synchronous XMLHttpRequest. Open it as asynchronous.',
          );
        }
        run(this, opened, answer, body);
      },
  );
}

function run(xhr: Xhr, opened: Opened, answer: typeof fetch, body: unknown): void {
  const { method, url, headers } = opened;
  const controller = new AbortController();
  const shown = new Set<string>();
  let [loaded, total] = [0, 0];
  let isOver = false;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const sentAt = Date.now();

  const show = (fields: object) => {
    for (const [name, value] of Object.entries(fields)) {
      shown.add(name);
      Object.defineProperty(xhr, name, { value, configurable: true, writable: true });
    }
  };
  const emit = (...types: string[]) => {
    const fields = { lengthComputable: total > 0, loaded, total };
    for (const type of types) xhr.dispatchEvent(eventOf(type, fields));
  };
  const uploaded = (size: number) => {
    for (const type of ['loadstart', 'progress', 'load', 'loadend']) {
      const fields = {
        lengthComputable: true,
        loaded: type === 'loadstart' ? 0 : size,
        total: size,
      };
      if (!isOver) xhr.upload.dispatchEvent(eventOf(type, fields));
    }
  };
  /** False if a listener, or anything before it, has ended the request. */
  const advance = (readyState: number, fields?: object) => {
    if (isOver) return false;
    show({ ...fields, readyState });
    emit('readystatechange');
    return !controller.signal.aborted;
  };
  const isText = () => xhr.responseType === '' || xhr.responseType === 'text';
  const stop = () => {
    isOver = true;
    clearTimeout(timer);
    controller.abort();
  };
  const finish = (type: string, fields: object) => {
    if (isOver) return;
    stop();
    show({ ...fields, readyState: DONE });
    emit('readystatechange', type, 'loadend');
  };
  const fail = (type: string) => {
    loaded = total = 0;
    finish(type, { status: 0, statusText: '', response: isText() ? '' : null, responseText: '' });
  };
  const followTimeout = () => {
    clearTimeout(timer);
    if (isOver || !(xhr.timeout > 0)) return;
    timer = setTimeout(() => fail('timeout'), Math.max(0, xhr.timeout - (Date.now() - sentAt)));
  };

  async function receive(): Promise<void> {
    const credentials = xhr.withCredentials ? 'include' : 'same-origin';
    const init = { method, headers, credentials, signal: controller.signal } as const;
    // Encoded here, as the upload's progress tells its size, and does not wait for a held reply.
    const { type, bytes } = encodeBody(method === 'GET' || method === 'HEAD' ? null : body);
    if (type && !headers.some(([name]) => /^content-type$/i.test(name))) {
      headers.push(['content-type', type]);
    }
    const response = await andThen(bytes, (content: Uint8Array) => {
      if (content.length === 0) return answer(url as URL, init);
      void Promise.resolve(content.length).then(uploaded);
      return answer(url as URL, { ...init, body: content });
    });
    if (!advance(HEADERS_RECEIVED, headOf(response))) return;
    const { headers: received } = response;
    if (!received.has('content-encoding')) total = Number(received.get('content-length'));

    const decoder = new TextDecoder();
    const chunks: Uint8Array[] = [];
    let text = '';
    for await (const chunk of chunksOf(response)) {
      loaded += chunk.length;
      chunks.push(chunk);
      text += decoder.decode(chunk, { stream: true });
      if (!advance(LOADING, isText() ? { response: text, responseText: text } : {})) return;
      emit('progress');
    }
    const kind = received.get('content-type') ?? '';
    finish('load', isText() ? {} : { response: readAs(xhr.responseType, chunks, text, kind) });
  }

  opened.forget = () => {
    stop();
    for (const name of shown) Reflect.deleteProperty(xhr, name);
  };
  show({
    abort() {
      fail('abort');
      if (shown.has('abort')) show({ readyState: UNSENT });
    },
  });
  // It may be set after `send`, and still counts from there.
  const real = Object.getPrototypeOf(xhr) as object;
  let limit = xhr.timeout;
  shown.add('timeout');
  Object.defineProperty(xhr, 'timeout', {
    configurable: true,
    get: () => limit,
    set(value: unknown) {
      // eslint-disable-next-line transports/no-patching -- it only calls the class's own setter
      Reflect.set(real, 'timeout', value, xhr);
      limit = Number(value);
      followTimeout();
    },
  });
  followTimeout();
  emit('loadstart');
  receive().catch(() => fail('error'));
}

function headOf({ status, statusText, url, headers }: Response) {
  // A page never sees the cookies.
  const shown = new Map([...headers].filter(([name]) => name !== 'set-cookie'));
  return {
    status,
    statusText,
    responseURL: url,
    getResponseHeader: (name: string) => shown.get(name.toLowerCase()) ?? null,
    getAllResponseHeaders: () => Array.from(shown, (pair) => `${pair.join(': ')}\r\n`).join(''),
  };
}

function readAs(form: string, chunks: Uint8Array[], text: string, type: string): unknown {
  if (form === 'json') {
    const parsed = parseJsonOrText(text);
    return parsed === text ? null : parsed;
  }
  // A copy, so that they are of the page's own classes.
  const bytes = join(chunks);
  if (form === 'arraybuffer') return bytes.buffer;
  return form === 'blob' ? new Blob([bytes], { type }) : null;
}

async function* chunksOf(response: Response): AsyncGenerator<Uint8Array> {
  const reader = (response.body as Partial<ReadableStream<Uint8Array>> | null)?.getReader?.();
  if (!reader) {
    // A polyfill's Response has no stream.
    const text = textOf(response);
    yield text === undefined ? await readMessage(response) : platform.toBytes(text);
  }
  for (let step = await reader?.read(); step?.value; step = await reader?.read()) yield step.value;
}
