import type { Lifetime } from '../../timing/lifetime';

/** What every transport turns its own kind of request into. */
export interface PlainRequest {
  method: string;
  url: URL;
  /** Keys are lower case. */
  headers: Record<string, string>;
  body: Uint8Array;
  /** The transport has already undone the `content-encoding`. */
  decompressed?: boolean;
  /** The body is not as long as its Content-Length says. */
  hasWrongLength?: boolean;
  /** Asked if no mock fits. It gives nothing if it has no reply either. */
  fallback?: () => Promise<PlainReply | undefined>;
  /** The client is behind a real socket, where an exception cannot reach it. */
  remote?: boolean;
  /** It came to `listen()` or the command, and so perhaps not from the app under test. */
  onOpenPort?: boolean;
  /** The transport can only send a reply whole. */
  cannotStream?: boolean;
  /** The transport's own way to the real service, if the platform's will not do. */
  forward?: Forward;
  /** Ends when the client stops listening. */
  client: Lifetime;
}

/** Pushes values to a sink. No timers or Node streams are involved, so fake clocks do not matter. */
export type Feed<T> = (sink: Sink<T>) => void;

export interface Sink<T> {
  next: (value: T) => void;
  end: () => void;
  /** Breaks the connection. */
  fail: (error: Error) => void;
}

export type ReplyHeaders = Record<string, string | string[]>;

export interface PlainReply {
  status: number;
  /** Keys are lower case. */
  headers: ReplyHeaders;
  body: string | Uint8Array | Feed<string | Uint8Array>;
}

/** A rejection means that the connection fails. */
export type Respond = (request: PlainRequest) => Promise<PlainReply>;

/** A request that a real server would turn away. */
export class Refusal extends Error {
  readonly status: number;
  readonly headers: ReplyHeaders;

  constructor(status: number, message: string, headers: ReplyHeaders = {}) {
    super(message);
    this.status = status;
    this.headers = headers;
  }
}

/** A pair for each value, as `set-cookie` must not be joined. */
export function headerPairs(headers: ReplyHeaders): [name: string, value: string][] {
  const pairs: [string, string][] = [];
  for (const name of Object.keys(headers)) {
    const values = headers[name] ?? [];
    if (typeof values === 'string') pairs.push([name, values]);
    else for (const value of values) pairs.push([name, value]);
  }
  return pairs;
}

/** node:http and undici take an object, pairs, or one array of names and values in turn. */
export function headerList(headers: object | null | undefined): [string, unknown][] {
  if (!headers || !(Symbol.iterator in headers)) return Object.entries(headers ?? {});
  const items = [...(headers as Iterable<unknown>)];
  if (Array.isArray(items[0])) return items as [string, unknown][];
  return items.flatMap((name, index) => (index % 2 ? [] : [[String(name), items[index + 1]]]));
}

export function flattenHeaders(
  headers: Record<string, string | number | string[] | undefined>,
): Record<string, string> {
  return Object.fromEntries(
    Object.entries(headers)
      .filter(([, value]) => value !== undefined)
      .map(([name, value]) => [name, Array.isArray(value) ? value.join(', ') : String(value)]),
  );
}

/** With one of these, a service may answer 304 and leave the body to the client's cache. */
export const conditionalHeader = /^if-(none-match|modified-since)$/;

/** A request for the real service. */
export type Outgoing = Pick<PlainRequest, 'method' | 'url' | 'headers' | 'body'>;

/** Its whole reply, decompressed. */
export interface ServiceReply {
  status: number;
  headers: ReplyHeaders;
  text: string;
}

/** Sends past every mock. Rejects with an error whose message says what to check. */
export type Forward = (request: Outgoing) => Promise<ServiceReply>;
