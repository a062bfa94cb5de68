import { platform } from '../../platform';
import type { Endpoint } from '../../protocol/endpoint';
import type { Feed, PlainRequest } from '../../protocol/http';
import type { Lifetime } from '../../timing/lifetime';
import { isObject } from '../../values/kinds';
import type { PlaywrightRequest, PlaywrightRoute } from './types';

/** For Playwright's calls, which fail once the page has closed. */
export const ignore = (): undefined => undefined;

/** How long a subscription may be silent before the events that it has are sent. */
const QUIET = 300;

const abortCodes = new Map([
  ['ECONNRESET', 'connectionreset'],
  ['ECONNREFUSED', 'connectionrefused'],
  ['ETIMEDOUT', 'timedout'],
  ['ENOTFOUND', 'namenotresolved'],
]);

export async function answerRoute(route: PlaywrightRoute, client: Lifetime, endpoint: Endpoint) {
  const incoming = route.request();
  endWithPage(incoming, client);
  try {
    const request: PlainRequest = {
      method: incoming.method(),
      url: new URL(incoming.url()),
      headers: await incoming.allHeaders(),
      body: incoming.postDataBuffer() ?? new Uint8Array(),
      remote: true,
      cannotStream: true,
      client,
    };
    const { status, headers, body } = await endpoint.handle(request);
    const whole = typeof body === 'function' ? await gather(body, client) : body;
    // Playwright splits set-cookie at line breaks.
    const joined = Object.entries(headers).map(
      ([name, values]) =>
        [name, [values].flat().join(name === 'set-cookie' ? '\n' : ', ')] as const,
    );
    const reply = { status, headers: Object.fromEntries(joined) };
    await route.fulfill({ ...reply, body: platform.toBytes(whole) as never });
  } catch (error) {
    await route.abort(abortCodes.get(isObject(error) ? String(error.code) : '')).catch(ignore);
  } finally {
    client.end();
  }
}

function endWithPage(incoming: PlaywrightRequest, client: Lifetime): void {
  try {
    const page = incoming.frame().page();
    page.on('close', client.end);
    client.onEnd(() => page.off('close', client.end));
  } catch {
    // A service worker's request has no page.
  }
}

/** Playwright sends only whole bodies, so a subscription that pauses after an event is completed. */
function gather(feed: Feed<string>, client: Lifetime): Promise<string> {
  return new Promise((resolve, reject) => {
    const pieces: string[] = [];
    let cancel: (() => void) | undefined;
    const cutShort = () => {
      platform.warn(
        'Playwright cannot stream a reply, so a subscription over HTTP was completed with the events that it had. ' +
          'Send them together and call complete(), subscribe over a WebSocket, or point the app at queryMock.listen().',
      );
      client.end();
    };
    client.onEnd(() => cancel?.());
    feed({
      next(piece) {
        cancel?.();
        // The first piece only opens the stream.
        if (pieces.push(piece) > 1 && !client.ended) cancel = platform.realTimer(cutShort, QUIET);
      },
      end: () => resolve(pieces.join('')),
      fail: reject,
    });
  });
}
