import { unmockedFromNow } from '../explain/unmocked-requests';
import { show } from '../messages/show';
import { withCors } from '../protocol/plain-http/cors';
import type { PlainReply, PlainRequest } from '../protocol/plain-http/messages';
import { CallLog, type CallRecord, partsOf } from '../calls/call-log';
import { ignoringCase } from '../calls/headers';
import { Recorder } from '../calls/recorder';
import type { MaybeAsync } from '../timing/maybe-async';
import { copy } from '../values/copy';
import { parseQueryString, type QueryString } from '../values/query-string';
import { type HttpReply, parseBody } from './bodies';

export interface HttpCall {
  method: string;
  /** The path, without the query string. */
  url: string;
  query: QueryString;
  /** Keys are lower case, and lookup ignores case. */
  headers: Record<string, string>;
  body: unknown;
  /** `undefined` until there is a reply, and when the connection failed. */
  status: number | undefined;
  response: unknown;
}

/** The calls that one plain HTTP mock answered. */
export class HttpHandle extends Recorder<HttpCall> {
  /** @internal */
  readonly log: CallLog<CallRecord>;

  /** @internal */
  constructor(subject: () => string) {
    super();
    this.log = new CallLog({ subject, hints: unmockedFromNow() });
  }

  /** @internal Records a request, then the reply that is made for it. */
  async answer(
    request: PlainRequest,
    reply: (body: unknown) => MaybeAsync<HttpReply>,
  ): Promise<PlainReply> {
    const record = toRecord(request, this.log.count);
    this.log.add(record);
    const made = await reply(copy(record.body));
    const { sent } = made;
    record.status = made.status;
    record.response = () => copy(sent);
    return withCors(made, request);
  }

  /** @internal */
  protected toCall({ method, url, headers, body, status, response }: CallRecord): HttpCall {
    return {
      method,
      url: url.pathname,
      query: parseQueryString(url.search),
      headers: ignoringCase(headers),
      body: copy(body),
      status,
      response: response?.(),
    };
  }

  /** @internal */
  protected summarize({ method, url, body }: CallRecord): string {
    return `${method} ${url.pathname}${body === '' ? '' : ` with ${show(body)}`}`;
  }
}

/** @internal */
export function toRecord(request: PlainRequest, sequence = 0): CallRecord {
  const { method, headers, url } = request;
  return { sequence, method, url: partsOf(url), headers, body: parseBody(request) };
}
