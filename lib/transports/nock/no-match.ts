// Passes on the requests that nock saw and no mock took.
import { noteUnmocked, type UnmockedRequest } from '../../explain/unmocked-requests';
import { harmlessly } from '../../messages/harmlessly';
import { isObject } from '../../values/kinds';
import { resolveUrl } from '../../values/url';
import { patch } from '../patches';
import { unfakeNextTickOnce } from './fake-timers';
import type { InstalledNock } from './load';
import { isOffer } from './offer';
import { isRequest14, urlOf } from './nock14';

export function watchNoMatch({ api }: InstalledNock): void {
  api.emitter.on('no match', (subject: unknown, _options: unknown, body: unknown) => {
    const request = readRequest(subject, body);
    if (request && !isOffer(request.url.pathname)) noteUnmocked(request);
  });
}

/** nock passes a Request (15), a ClientRequest (14, mocked origin) or its options (14, other). */
function readRequest(subject: unknown, body: unknown): UnmockedRequest | undefined {
  if (!isObject(subject)) return undefined;
  // nock fails the request next, in a tick. It may be for the user's interceptors, and the user may
  // be running the fake clock, so a frozen one is no error.
  if (typeof body === 'string') harmlessly(unfakeNextTickOnce);
  const outgoing = isRequest14(subject) ? subject : undefined;
  const url = outgoing
    ? urlOf(outgoing)
    : resolveUrl(String(subject.url ?? subject.href), 'about:blank');
  if (!url) return undefined;

  return {
    method: String(subject.method),
    url,
    body: typeof body === 'string' ? body : '',
    explain(message) {
      if (!outgoing) return;
      patch(outgoing, 'destroy', (destroy) => (error) => {
        const explained = error && Object.assign(error, { message: `Nock: ${message}` });
        return destroy.bind(outgoing)(explained);
      });
    },
  };
}
