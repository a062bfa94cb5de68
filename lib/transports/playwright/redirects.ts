// Playwright does not route the request that a redirect leads to, and gives it the headers of the
// first. So the marker would follow a redirect away from the app, and be missing after one that
// leads to it, as in a sign-in. It is missing too where a route of the test's own calls `continue`.
// Chromium's protocol shows each request as it leaves, where all three are put right.
import { obtain } from '../../values/memo';
import { MARKER_HEADER } from '../register/marker';
import { contextOf, ignore, isPage } from './target';
import type { PageOrContext, PausedRequest, PlaywrightPage } from './types';

export interface Marking {
  origin: string;
  next(): string;
  isOurs(marker: string): boolean;
}

/** Resolves to what stops it. Does nothing in another browser. */
export async function watchRedirects(
  target: PageOrContext,
  marking: Marking,
): Promise<() => unknown> {
  const context = contextOf(target);
  // The browser's session, as a new page sends its first request before it can be given one.
  const session = await context.browser()?.newBrowserCDPSession().catch(ignore);
  if (!session) return ignore;

  const frameIds = new WeakMap<PlaywrightPage, Promise<string | undefined>>();
  async function mainFrameId(page: PlaywrightPage): Promise<string> {
    const own = await context.newCDPSession(page as never);
    const info = (await own.send('Target.getTargetInfo')) as { targetInfo: { targetId: string } };
    own.detach().catch(ignore);
    return info.targetInfo.targetId;
  }
  async function isOurFrame(frameId: string): Promise<boolean> {
    const pages = isPage(target) ? [target] : context.pages();
    const ids = pages.map((page) => obtain(frameIds, page, () => mainFrameId(page).catch(ignore)));
    return (await Promise.all(ids)).includes(frameId);
  }

  /** The markers that a request should have, if it has others. */
  async function corrected(paused: PausedRequest): Promise<string[] | undefined> {
    const markers = paused.request.headers[MARKER_HEADER]?.split(',') ?? [];
    const others = markers.filter((it) => !marking.isOurs(it));
    const isMarked = others.length < markers.length;
    if (!paused.request.url.startsWith(`${marking.origin}/`)) return isMarked ? others : undefined;
    if (isMarked || !(await isOurFrame(paused.frameId))) return undefined;
    return isPage(target) ? [marking.next(), ...others] : [...others, marking.next()];
  }

  session.on('Fetch.requestPaused', (paused) => {
    corrected(paused)
      .then((markers) => {
        const headers = markers && withMarkers(paused.request.headers, markers);
        return session.send('Fetch.continueRequest', { requestId: paused.requestId, headers });
      })
      .catch(ignore);
  });
  await session.send('Fetch.enable');
  return () => session.detach().catch(ignore);
}

function withMarkers(headers: Record<string, string>, markers: string[]) {
  return Object.entries({ ...headers, [MARKER_HEADER]: markers.join() })
    .filter(([name]) => name !== MARKER_HEADER || markers.length > 0)
    .map(([name, value]) => ({ name, value }));
}
