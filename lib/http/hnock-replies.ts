import testsFs from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { checkValue, rules, usageError } from '../messages/options';
import { messageOf, show } from '../messages/show';
import { fs } from '../platform/node-fs';
import type { PlainRequest } from '../protocol/plain-http/messages';
import { type HeadersInput, headersRule } from '../protocol/plain-http/reply-headers';
import type { MaybeAsync } from '../timing/maybe-async';
import { isArray, isBytes, isFunction, isObject } from '../values/kinds';
import { type HttpReply, toHttpReply } from './bodies';

export type ReplyMaker = (request: PlainRequest, body: unknown) => MaybeAsync<HttpReply>;

function checkHead(status: unknown, headers: unknown = {}): asserts status is number {
  checkValue('reply', 'the status', status, rules.status);
  checkValue('reply', 'the headers', headers, headersRule);
}

const isStream = (body: unknown): body is AsyncIterable<Buffer> =>
  isObject(body) && Symbol.asyncIterator in body;

/** The forms of nock's `reply`: a body, a function for the body, or a function for all three. */
export function replyOf(status: unknown, body: unknown, headers?: HeadersInput): ReplyMaker {
  if (isFunction(status)) {
    return async (request, sent) => {
      const whole = await callLikeNock(status, request, sent);
      if (!isArray(whole))
        throw usageError(
          'reply',
          `the function must return [status, body, headers], not ${show(whole)}.`,
        );
      return replyOf(whole[0], whole[1], whole[2] as HeadersInput | undefined)(request, sent);
    };
  }

  checkHead(status, headers);
  if (isFunction(body)) {
    return async (request, sent) =>
      replyOf(status, await callLikeNock(body, request, sent), headers)(request, sent);
  }
  if (isStream(body)) {
    let bytes: Promise<Buffer> | undefined;
    return async () => toHttpReply(status, await (bytes ??= buffer(body)), headers);
  }
  try {
    const reply = toHttpReply(status, body, headers);
    return () => reply;
  } catch (error) {
    throw usageError('reply', messageOf(error));
  }
}

/** As nock 14 calls it, whichever version is installed. */
function callLikeNock(
  make: (...args: unknown[]) => unknown,
  { method, url, headers }: PlainRequest,
  body: unknown,
) {
  const path = url.pathname + url.search;
  const bound = make.bind({ req: { method, path, headers: { ...headers } } });
  return make.length === 3 ? (promisify(bound) as typeof make)(path, body) : bound(path, body);
}

// Captured, as a test may spy on it.
const { existsSync, readFileSync } = fs;

/** From the disk, whatever a test has made of `fs`. A file that only its mock has will do too. */
function readFile(file: string): Uint8Array | string {
  const mocked: unknown = existsSync(file) ? undefined : testsFs.readFileSync(file);
  return isBytes(mocked) || typeof mocked === 'string' ? mocked : readFileSync(file);
}

export function fileReplyOf(status: unknown, file: string, headers?: HeadersInput): ReplyMaker {
  checkHead(status, headers);
  checkValue('replyWithFile', 'the file', file, rules.text);
  return () => {
    try {
      return toHttpReply(status, readFile(file), headers);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      throw Object.assign(new Error(`replyWithFile cannot read its file: ${messageOf(error)}`), {
        code,
      });
    }
  };
}
