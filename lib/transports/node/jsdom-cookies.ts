// The cookies of jsdom's XHR. `document.cookie` shows neither another origin's nor those that are
// HttpOnly, so the jar is read from the request's inside, as jsdom itself does.
import type { Respond } from '../../protocol/plain-http/messages';

interface Jar {
  getCookieStringSync(url: string): string;
  setCookieSync(cookie: string, url: string, options: object): unknown;
}

interface Inside {
  flag?: { cookieJar?: Jar; origin?: string; withCredentials?: boolean };
}

export function withCookiesOf(xhr: object, respond: Respond): Respond {
  const key = Object.getOwnPropertySymbols(xhr).find(({ description }) => description === 'impl');
  const { flag } = Object(key && Reflect.get(xhr, key)) as Inside;
  const jar = flag?.cookieJar;
  if (!jar) return respond;
  return async (request) => {
    const { href, origin } = request.url;
    if (!flag.withCredentials && origin !== flag.origin) return respond(request);
    const cookie = jar.getCookieStringSync(href);
    const reply = await respond(
      cookie ? { ...request, headers: { ...request.headers, cookie } } : request,
    );
    for (const it of [reply.headers['set-cookie'] ?? []].flat()) {
      jar.setCookieSync(it, href, { ignoreError: true });
    }
    return reply;
  };
}
