// Sends a request of undici's by node:http, and tells its handler what comes back.
import http from 'node:http';
import https from 'node:https';
import { stringify } from 'node:querystring';
import { headerList } from '../../protocol/plain-http/messages';
import { isArray, isObject } from '../../values/kinds';
import { obtain } from '../../values/memo';
import { addressOf } from '../node-http/call';
import { encodeBody, type EncodedBody, join } from '../web/request-body';
import type { DispatchOptions, Handler } from './options';

const directly = (url: URL, options: http.RequestOptions) =>
  (url.protocol === 'https:' ? https : http).request(options);

/** With the marks by which every copy of undici takes it for one of its own. */
function timeoutError(part: 'Headers' | 'Body'): Error {
  const code = `UND_ERR_${part.toUpperCase()}_TIMEOUT`;
  const marks = [code, 'UND_ERR'].map((it) => [Symbol.for(`undici.error.${it}`), true] as const);
  const fields = { name: `${part}TimeoutError`, code, ...Object.fromEntries(marks) };
  return Object.assign(new Error(`${part} Timeout Error`), fields);
}

export function relayByHttp(
  url: URL,
  options: DispatchOptions,
  handler: Handler,
  { open = directly, bodyLimit = Infinity } = {},
): void {
  let outgoing: http.ClientRequest | undefined;
  let isOver = false;
  let timer: NodeJS.Timeout | undefined;
  let body: http.IncomingMessage | undefined;
  const controller = {
    aborted: false,
    paused: false,
    rawHeaders: [] as Buffer[],
    pause,
    resume,
    abort,
  };

  function tell(older: string, olderArgs: unknown[], newer: string, ...newerArgs: unknown[]) {
    if (isOver) return;
    try {
      if (handler.onRequestStart) handler[newer]?.(controller, ...newerArgs);
      else if (handler[older]?.(...olderArgs) === false && /Headers|Data/.test(older)) pause();
    } catch (error) {
      if (older !== 'onError') fail(error);
    }
  }

  function abort(reason: unknown = new Error('The request was aborted.')): void {
    controller.aborted = true;
    fail(reason);
  }

  /** Unlike an abort, this leaves a handler free to retry. */
  function fail(reason: unknown): void {
    tell('onError', [reason], 'onResponseError', reason);
    end();
    outgoing?.destroy();
  }

  function pause(): void {
    if (options.method === 'HEAD') return;
    controller.paused = true;
    clearTimeout(timer);
    body?.pause();
  }

  function resume(): void {
    if (!controller.paused) return;
    controller.paused = false;
    expect('Body');
    body?.resume();
  }

  function end(): void {
    isOver = true;
    clearTimeout(timer);
  }

  function expect(part: 'Headers' | 'Body'): void {
    clearTimeout(timer);
    const limit = part === 'Body' ? options.bodyTimeout : options.headersTimeout;
    if (limit && !isOver && !controller.paused)
      timer = setTimeout(() => fail(timeoutError(part)), limit);
  }

  const rawHeadersOf = ({ rawHeaders }: http.IncomingMessage) =>
    (controller.rawHeaders = rawHeaders.map((text) => Buffer.from(text, 'latin1')));

  async function send(): Promise<void> {
    const headers = headersOf(options);
    const length = Number(headers['content-length'] ?? Infinity);
    const { type, bytes } = encode(options.body, Math.min(length, bodyLimit + 1));
    const sent = await bytes;
    if (isOver) return;
    // Unlike fetch, undici gives text no content type.
    if (type && typeof options.body !== 'string') headers['content-type'] ??= type;
    // As undici itself spells them.
    const search = stringify(options.query ?? {});
    const target = search ? new URL(`?${search}`, url) : url;
    outgoing = open(target, { ...addressOf(target), method: options.method, headers });
    outgoing.on('error', fail).end(sent.length > 0 ? Buffer.from(sent) : undefined);

    expect('Headers');

    outgoing.once('upgrade', (incoming, socket, head) => {
      if (head.length > 0) socket.unshift(head);
      tell(
        'onUpgrade',
        [101, rawHeadersOf(incoming), socket],
        'onRequestUpgrade',
        101,
        incoming.headers,
        socket,
      );
      end();
    });
    outgoing.once('response', (incoming) => {
      const { statusCode, statusMessage } = (body = incoming);
      const older = [statusCode, rawHeadersOf(incoming), resume, statusMessage];
      tell('onHeaders', older, 'onResponseStart', statusCode, incoming.headers, statusMessage);
      incoming.on('error', fail);
      expect('Body');
      incoming.on('data', (chunk: Buffer) => {
        tell('onData', [chunk], 'onResponseData', chunk);
        expect('Body');
      });
      incoming.on('end', () => {
        tell('onComplete', [[]], 'onResponseEnd', {});
        end();
      });
    });
  }

  tell('onConnect', [abort], 'onRequestStart');
  send().catch(fail);
}

/** A stream is not read past its length: with `queueMicrotask` faked, fetch's repeats for good. */
function encode(body: unknown, length: number): EncodedBody {
  const isIterator = isObject(body) && Symbol.iterator in body && 'next' in body;
  if (isIterator || isArray(body))
    return { bytes: join(Array.from(body as Iterable<string>, (chunk) => Buffer.from(chunk))) };
  if (!(Symbol.asyncIterator in Object(body))) return encodeBody(body);
  const source = (body as AsyncIterable<Uint8Array | string, undefined>)[Symbol.asyncIterator]();
  async function read(): Promise<Uint8Array> {
    const chunks: Uint8Array[] = [];
    for (let size = 0; size < length;) {
      const { done, value } = await source.next();
      if (done) break;
      const chunk = Buffer.from(value);
      chunks.push(chunk);
      size += chunk.length;
    }
    return join(chunks);
  }
  return { bytes: read() };
}

function headersOf({ headers, upgrade }: DispatchOptions): http.OutgoingHttpHeaders {
  const found = new Map<string, unknown[]>();
  for (const [name, value] of headerList(headers)) {
    const values = [value ?? []].flat();
    if (values.length > 0) obtain(found, name.toLowerCase(), () => []).push(...values);
  }
  const joined = Array.from(found, ([name, values]) => [name, values.join(', ')] as const);
  return { ...Object.fromEntries(joined), ...(upgrade && { connection: 'upgrade', upgrade }) };
}
