// Passes on the requests that nock saw and no mock took.
import { noteUnmocked, type UnmockedRequest } from '../../explain/unmocked-requests';
import { isFunction, isObject } from '../../values/kinds';
import { resolveUrl } from '../../values/url';
import { noteArrival } from './arrivals';
import { unfakeNextTickOnce } from './fake-timers';
import { type Request14, urlOf } from './nock14';

/** A listener for nock's "no match" event. */
export function onNoMatch(subject: unknown, _options: unknown, body: unknown): void {
  noteArrival();
  const request = readRequest(subject, body);
  if (request) noteUnmocked(request);
}

/** nock passes a Request (15), a ClientRequest (14, mocked origin) or its options (14, other). */
function readRequest(subject: unknown, body: unknown): UnmockedRequest | undefined {
  if (!isObject(subject)) return undefined;
  const outgoing =
    isFunction(subject.destroy) && isObject(subject.options)
      ? (subject as unknown as Request14)
      : undefined;
  const url = outgoing
    ? urlOf(outgoing)
    : resolveUrl(String(subject.url ?? subject.href), 'about:blank');
  if (!url) return undefined;
  const text = typeof body === 'string' ? body : '';
  try {
    // nock fails the request next, in a tick.
    if (typeof body === 'string') unfakeNextTickOnce();
  } catch {
    // The request is for someone else's interceptors, and they may be running the fake clock.
  }

  return {
    method: String(subject.method),
    url,
    body: text,
    explain(message) {
      if (!outgoing) return;
      const destroy = outgoing.destroy.bind(outgoing);
      outgoing.destroy = (error) =>
        destroy(error && Object.assign(error, { message: `Nock: ${message}` }));
    },
  };
}
