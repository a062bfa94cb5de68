// Requests that a transport saw and no mock took. They explain a wrong URL or a missing `setup`.
import { few } from '../messages/show';

/** In place of a method, for a WebSocket that offers a GraphQL protocol. */
export const A_SOCKET = 'A WebSocket to';

export interface UnmockedRequest {
  method: string;
  url: URL;
  /** As much as the transport lets us see. */
  body: string;
  /** It goes on to the network even if its origin is mocked, as in a browser. */
  passedOn?: boolean;
  /** Puts a better message on the error that the request is about to fail with, if there is one. */
  explain?(message: string): void;
}

type Watcher = (request: UnmockedRequest) => void;

const KEPT = 5;
let recent: { number: number; text: string }[] = [];
let count = 0;
let watcher: Watcher | undefined;

/** Without the query string, which may hold a key. */
export const describeRequest = ({ method, url }: Pick<UnmockedRequest, 'method' | 'url'>): string =>
  `${method} ${url.origin}${url.pathname}`;

export function noteUnmocked(request: UnmockedRequest): void {
  recent = [...recent.slice(1 - KEPT), { number: ++count, text: describeRequest(request) }];
  watcher?.(request);
}

/** There is one watcher, the latest, so that a QueryMock that was left behind stays quiet. */
export function watchUnmocked(next: Watcher): void {
  watcher = next;
}

export function unwatchUnmocked(old: Watcher): void {
  if (watcher === old) watcher = undefined;
}

/** Returns a function that describes such requests from now on, as zero or one paragraphs. */
export function unmockedFromNow(): () => string[] {
  const since = count;
  return () => {
    const texts = new Set(recent.filter(({ number }) => number > since).map(({ text }) => text));
    return texts.size > 0
      ? [`Requests went elsewhere: ${few([...texts], KEPT, String).join(', ')}.`]
      : [];
  };
}
