// A page's XMLHttpRequest. jsdom's own would print each miss a second time, and nock 14's has no cookies.
import { answerFetch } from '../../web/fetch';
import { cookieJar, isJsdom, withCookies } from '../../web/jsdom';
import { methodOf, urlOf } from '../../web/request';
import { interceptXhr, type Xhr } from '../../web/xhr';
import type { Dispatcher } from '../dispatcher';
import { asFetchLane } from './fetch';

export function hookXhr(dispatcher: Dispatcher): void {
  const jar = cookieJar();
  // Where jsdom hides its jar, its own XHR sends the cookies, by way of the other hooks.
  if (isJsdom() ? !jar : dispatcher.nock.realm === globalThis) return;

  function fetchFor(url: URL, method: string, xhr: Xhr): typeof fetch | undefined {
    const { lane } = dispatcher.decide(url, method, { isXhr: true });
    if (!lane) return undefined;
    const follow: typeof fetch = (input, init) =>
      (fetchFor(urlOf(input) as URL, methodOf(input, init), xhr) ?? fetch)(input, init);
    const own = asFetchLane(lane, dispatcher.nock.adapter);
    if (jar) own.respond = withCookies(jar, xhr.withCredentials, own.respond);
    return (input, init) => answerFetch({ input, init, url, follow }, own);
  }
  interceptXhr(fetchFor);
}
