// Reaches the real service through Playwright, so that the context's proxy, certificates and
// extraHTTPHeaders apply.
import { messageOf } from '../../messages/show';
import { platform } from '../../platform';
import type { Forward, Outgoing, ServiceReply } from '../../protocol/plain-http/messages';
import { unreachable } from '../unreachable';
import { Lifetime } from '../../timing/lifetime';
import { resolveUrl } from '../../values/url';
import { redirected, redirectStatuses } from '../web/as-a-client';
import { contextOf, isPage } from './target';
import type { PageOrContext, PlaywrightContext } from './types';

/** For a request that has the cookies which the browser chose. */
export function forwardRequest(target: PageOrContext): Forward {
  const context = contextOf(target);
  return async (first) => {
    const isWithheld =
      first.headers.cookie === undefined && (await context.cookies(first.url.href)).length > 0;
    if (!isWithheld) return send(context, first);
    // Playwright adds the context's cookies unless there is such a header, also after a redirect.
    for (let [request, count] = [{ ...first, client: new Lifetime() }, 0]; ; count++) {
      const reply = await send(
        context,
        { ...request, headers: { ...request.headers, cookie: '' } },
        0,
      );
      if (!redirectStatuses.has(reply.status) || !reply.headers.location) return reply;
      request = redirected(request, { ...reply, body: '' }, count);
    }
  };
}

/** A routed socket has no real handshake, so its cookies are chosen here. */
export function forwardFromSocket(target: PageOrContext): Forward {
  const context = contextOf(target);
  return async (request) => {
    // Playwright does not say which page of a context opened a socket.
    const pages = isPage(target) ? [target] : context.pages();
    const isSameSite = pages.some((it) => siteOf(resolveUrl(it.url())) === siteOf(request.url));
    const cookie = (await context.cookies(request.url.href))
      .filter(({ sameSite }) => isSameSite || sameSite === 'None')
      .map(({ name, value }) => `${name}=${value}`)
      .join('; ');
    const headers = cookie ? { cookie, ...request.headers } : request.headers;
    return forwardRequest(target)({ ...request, headers });
  };
}

/** An IP address, or the last two labels of a name. */
const siteOf = (url: URL | undefined) => url?.hostname.match(/^[\d.]+$|([^.]+\.)?[^.]+$/)?.[0];

async function send(
  context: PlaywrightContext,
  { url, method, headers, body }: Outgoing,
  maxRedirects?: number,
): Promise<ServiceReply> {
  const data = (body.length > 0 ? platform.toBytes(body) : undefined) as never;
  const reply = await context.request
    .fetch(url.href, { method, headers, data, maxRedirects })
    .catch((cause: unknown) => {
      // Its further lines are a log that shows the headers.
      const [problem] = messageOf(cause).split('\n');
      throw new Error(unreachable(url, String(problem)));
    });
  const { 'set-cookie': cookies, ...others } = reply.headers();
  const all = cookies ? { ...others, 'set-cookie': cookies.split('\n') } : others;
  return { status: reply.status(), headers: all, text: await reply.text() };
}
