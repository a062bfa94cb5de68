import { captureCallSite } from '../messages/call-site';
import { checkValue, rules } from '../messages/options';
import { toNetworkError } from '../protocol/plain-http/network-error';
import type { HeadersInput } from '../protocol/plain-http/reply-headers';
import { type Address, describeAddress, toAddress } from '../transports/address';
import { claims, type Route } from '../transports/route';
import { installed } from '../transports/node/install';
import { HttpHandle } from './handle';
import { fileReplyOf, type ReplyMaker, replyOf } from './hnock-replies';

const methods = ['get', 'head', 'post', 'patch', 'put', 'delete', 'options'] as const;

/** Called as nock 14 calls a reply function. */
export type ReplyFunction<Result = unknown> = (
  this: { req: { method: string; path: string; headers: Record<string, string> } },
  path: string,
  body: unknown,
  callback: (error: unknown, result?: Result) => void,
) => Result | PromiseLike<Result> | undefined;

type Body = ReplyFunction | object | string | number | boolean | null;

export interface HnockHandle extends HttpHandle {
  /** The nock interceptor that leads to this mock, and to the others of its origin and method. */
  readonly original: object;
}

export interface HnockBuilder {
  /** A new builder, for a mock with this many uses. By default they are unlimited. */
  times(count: number): HnockBuilder;
  /** A new builder, for a mock that answers ahead of earlier ones on its route. */
  override(): HnockBuilder;
  reply(status?: number, body?: Body, headers?: HeadersInput): HnockHandle;
  reply(
    whole: ReplyFunction<readonly [status: number, body?: unknown, headers?: HeadersInput]>,
  ): HnockHandle;
  /** Fails the connection. */
  replyWithError(error: string | object): HnockHandle;
  replyWithFile(status: number, file: string, headers?: HeadersInput): HnockHandle;
}

export type HnockScope = Record<(typeof methods)[number], (path: string | RegExp) => HnockBuilder>;

interface Plan extends Address {
  method: string;
  uses: number;
  position: 'first' | 'last';
}

/**
 * Mocks a plain HTTP route, whatever the body, headers and query string, and records its calls.
 * @example
 * const upload = hnock('https://api.example.com').post('/files').reply(201, { id: 7 });
 * await saveFile();
 * expect(upload.body()).toEqual({ name: 'notes.txt' });
 */
export function hnock(origin: string | RegExp): HnockScope {
  toAddress('hnock', { origin, path: '/' });
  const entries = methods.map((method) => [
    method,
    (path: string | RegExp) =>
      builder({
        ...toAddress('hnock', { origin, path }),
        method: method.toUpperCase(),
        uses: Infinity,
        position: 'last',
      }),
  ]);
  return Object.fromEntries(entries) as HnockScope;
}

/** Clears every nock mock in the process, contracts too. A QueryMock that is set up stays. */
hnock.cleanAll = (): void => installed().router.clear();

function builder(plan: Plan): HnockBuilder {
  const reply = (status: unknown = 200, body?: unknown, headers?: HeadersInput): HnockHandle =>
    register(plan, captureCallSite(reply), replyOf(status, body, headers));
  const replyWithFile = (status: number, file: string, headers?: HeadersInput): HnockHandle =>
    register(plan, captureCallSite(replyWithFile), fileReplyOf(status, file, headers));
  const replyWithError = (error: unknown): HnockHandle =>
    register(plan, captureCallSite(replyWithError), () => Promise.reject(toNetworkError(error)));
  const times = (count: number) => {
    // As in heisennock, 0 still answers once.
    checkValue('times', 'the count', count === 0 ? 1 : count, rules.positive);
    return builder({ ...plan, uses: count });
  };
  const override = () => builder({ ...plan, position: 'first' });
  return { reply, replyWithError, replyWithFile, times, override };
}

function register(plan: Plan, site: () => string, makeReply: ReplyMaker): HnockHandle {
  const { origin, path, method, uses, position } = plan;
  const handle = new HttpHandle(
    () => `The mock for ${method} ${describeAddress(plan)} (${site()})`,
  );
  const route: Route = {
    origin,
    path,
    method,
    claim: () => claims.hnock,
    answer(request) {
      route.spent = handle.callCount + 1 >= uses;
      return handle.answer(request, (body) => makeReply(request, body));
    },
  };
  installed().add([route], position);
  return Object.defineProperty(handle, 'original', {
    value: installed().router.interceptorOf(route),
  }) as HnockHandle;
}
