// All that we know of jsdom's insides.
import type { Respond } from '../../protocol/plain-http/messages';
import { type Dictionary, isBytes, isFunction } from '../../values/kinds';
import { underSymbol } from '../../values/symbols';

interface CookieJar {
  getCookieStringSync(url: string): string;
  setCookieSync(cookie: string, url: string, options: object): unknown;
}

interface Page {
  document?: object;
  location: { origin: string };
  /** Vitest's JSDOM. */
  jsdom?: { cookieJar?: unknown };
}

const page = globalThis as unknown as Page;
const insideOf = (wrapper: object = {}) => Object(underSymbol(wrapper, 'impl')) as Dictionary;

/** In Node, a page that is not happy-dom's. */
export const isJsdom = (): boolean => 'document' in globalThis && !('happyDOM' in globalThis);

/** `document.cookie` shows neither another origin's cookies nor those that are HttpOnly. */
export function cookieJar(): CookieJar | undefined {
  const jar = Object(page.jsdom?.cookieJar ?? insideOf(page.document)._cookieJar) as CookieJar;
  const { getCookieStringSync, setCookieSync } = jar as unknown as Dictionary;
  return isFunction(getCookieStringSync) && isFunction(setCookieSync) ? jar : undefined;
}

/** Sends and stores cookies as jsdom's own XHR does. */
export function withCookies(jar: CookieJar, withCredentials: boolean, respond: Respond): Respond {
  return async (request) => {
    const { href, origin } = request.url;
    if (!withCredentials && origin !== page.location.origin) return respond(request);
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

/** Up to jsdom 27, a Blob can only be read by a FileReader, which a fake clock may stop. */
export function bytesOfBlob(blob: object): Uint8Array | undefined {
  const { _buffer: bytes } = insideOf(blob);
  return isBytes(bytes) ? bytes : undefined;
}
