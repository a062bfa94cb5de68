// Requests that nock saw and no mock took. They explain a wrong URL or a missing `setup`.
import { few } from '../../messages/show';
import { isFunction, isObject } from '../../values/kinds';
import { noteArrival } from './arrivals';
import { lendRealTick } from './fake-timers';
import { nockEvents } from './load';
import { type Request14, urlOf } from './nock14';

export interface Stray {
  method: string;
  url: URL;
  /** Whether it carries a GraphQL document, as far as nock lets us see. */
  hasDocument: boolean;
  /** Puts a better message on nock's "no match" error, where nock 14 makes one. */
  explain(message: string): void;
}

const KEPT = 5;
let recent: { number: number; text: string }[] = [];
let count = 0;
let watcher: ((stray: Stray) => void) | undefined;

/** There is one watcher, the latest, so that a QueryMock that was left behind stays quiet. */
export function watchStrays(next: (stray: Stray) => void): void {
  watcher = next;
}

export function unwatchStrays(old: (stray: Stray) => void): void {
  if (watcher === old) watcher = undefined;
}

/** Returns a function that describes the strays from now on, as zero or one paragraphs. */
export function straysFromNow(): () => string[] {
  const since = count;
  return () => {
    const texts = new Set(recent.filter(({ number }) => number > since).map(({ text }) => text));
    return texts.size > 0
      ? [`Requests went elsewhere: ${few([...texts], KEPT, String).join(', ')}.`]
      : [];
  };
}

nockEvents?.on('no match', (subject: unknown, _options: unknown, body: unknown) => {
  noteArrival();
  const stray = readStray(subject, body);
  if (!stray) return;
  // Without the query string, which may hold a key.
  const text = `${stray.method} ${stray.url.origin}${stray.url.pathname}`;
  recent = [...recent.slice(1 - KEPT), { number: ++count, text }];
  watcher?.(stray);
});

/** nock passes a Request (15), a ClientRequest (14, mocked origin) or its options (14, other). */
function readStray(subject: unknown, body: unknown): Stray | undefined {
  if (!isObject(subject)) return undefined;
  const outgoing =
    isFunction(subject.destroy) && isObject(subject.options)
      ? (subject as unknown as Request14)
      : undefined;
  const href = String(subject.url ?? subject.href);
  if (!outgoing && !URL.canParse(href)) return undefined;
  const url = outgoing ? urlOf(outgoing) : new URL(href);
  const text = typeof body === 'string' ? body : '';
  try {
    // nock fails the request next, in a tick.
    if (typeof body === 'string') lendRealTick();
  } catch {
    // The request is for someone else's interceptors, and they may be running the fake clock.
  }

  return {
    method: String(subject.method),
    url,
    hasDocument:
      /"query"\s*:\s*"[^"]*\{/.test(text.slice(0, 2000)) ||
      (url.searchParams.get('query')?.includes('{') ?? false),
    explain(message) {
      if (!outgoing) return;
      const destroy = outgoing.destroy.bind(outgoing);
      outgoing.destroy = (error) => destroy(error && Object.assign(error, { message }));
    },
  };
}
