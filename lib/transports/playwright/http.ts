import { show } from '../../messages/show';
import { platform } from '../../platform';
import { withCors } from '../../protocol/plain-http/cors';
import { encode } from '../../protocol/encode';
import type { Endpoint } from '../../protocol/endpoint';
import type { Feed, Forward, PlainReply, PlainRequest } from '../../protocol/plain-http/messages';
import type { Lifetime } from '../../timing/lifetime';
import { toText } from '../../values/bytes';
import { isObject } from '../../values/kinds';
import { MARKER_HEADER } from '../register/marker';
import { decompressed, redirected, redirectStatuses } from '../web/as-a-client';
import { ignore } from './target';
import type { PlaywrightRequest, PlaywrightRoute } from './types';

/** How long after its latest event, and its first, a subscription is sent with what it has. */
const [QUIET, LONGEST] = [300, 2000];

/** The head of a file in a multipart body, with the next delimiter straight after it. */
const emptyFile = /; filename="([^"]+)"\r\nContent-Type: .*\r\n\r\n\r\n--/;

const abortCodes = new Map([
  ['ECONNRESET', 'connectionreset'],
  ['ECONNREFUSED', 'connectionrefused'],
  ['ETIMEDOUT', 'timedout'],
  ['ENOTFOUND', 'namenotresolved'],
]);

interface Answering {
  endpoint: Endpoint;
  isRouted: (url: URL) => boolean;
  forward: Forward;
}

export async function answerRoute(
  route: PlaywrightRoute,
  client: Lifetime,
  { endpoint, isRouted, forward }: Answering,
) {
  const incoming = route.request();
  endWithPage(incoming, client);
  try {
    const shown = incoming.postDataBuffer();
    const request: PlainRequest = {
      method: incoming.method(),
      url: new URL(incoming.url()),
      headers: await incoming.allHeaders(),
      body: shown ?? new Uint8Array(),
      remote: true,
      cannotStream: true,
      forward,
      client,
    };
    // The route of another QueryMock, with an app, may have come first.
    Reflect.deleteProperty(request.headers, MARKER_HEADER);
    const { status, headers, body } = await (!shown && request.method === 'POST'
      ? refuseUnseen(request, endpoint)
      : answer(request, endpoint, isRouted));
    const whole = typeof body === 'function' ? await gather(body, client, endpoint) : body;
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

async function answer(
  request: PlainRequest,
  endpoint: Endpoint,
  isRouted: (url: URL) => boolean,
): Promise<PlainReply> {
  const isForm = request.headers['content-type']?.startsWith('multipart/form-data');
  const empty = isForm && emptyFile.exec(toText(request.body))?.[1];
  if (empty) {
    endpoint.warn(
      `The upload ${show(empty)} has no content. Playwright does not show that of a file on disk. ` +
        'If the test needs it, give setInputFiles { name, mimeType, buffer } in place of a path.',
    );
  }
  // Playwright neither routes the request that a redirect leads to, nor has a reply decompressed.
  for (let [next, count] = [request, 0]; ; count++) {
    const reply = await endpoint.handle(next);
    const isRedirect = redirectStatuses.has(reply.status) && reply.headers.location !== undefined;
    if (isRedirect) next = redirected(next, reply, count);
    if (isRedirect && isRouted(next.url)) continue;
    const plain = reply.headers['content-encoding'] ? await decompressed(reply, next) : reply;
    if (plain === reply) return reply;
    const headers = Object.entries(plain.headers).filter(
      ([name]) => !/^content-(encoding|length)$/.test(name),
    );
    return { ...plain, headers: Object.fromEntries(headers) };
  }
}

function refuseUnseen(request: PlainRequest, endpoint: Endpoint): PlainReply {
  const message =
    `A POST to ${request.url.pathname} has no body that Playwright can show: it is empty or a stream, or this browser hides it. ` +
    'Send it as text, or point the app at queryMock.listen().';
  endpoint.report(message, request);
  const reply = encode({ kind: 'rejected', status: 400, errors: [{ message }] }, request);
  return withCors(reply, request);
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

/** Playwright sends only whole bodies, so a subscription that pauses, or goes on, is completed. */
function gather(
  feed: Feed<string | Uint8Array>,
  client: Lifetime,
  endpoint: Endpoint,
): Promise<string> {
  return new Promise((resolve, reject) => {
    const pieces: string[] = [];
    let cancelQuiet: (() => void) | undefined;
    let cancelLongest: (() => void) | undefined;
    const stopTimers = () => {
      cancelQuiet?.();
      cancelLongest?.();
    };
    const cutShort = () => {
      endpoint.warn(
        'Playwright cannot stream a reply, so a subscription over HTTP was completed with the events that it had. ' +
          'Send them together and call complete(), subscribe over a WebSocket, or point the app at queryMock.listen().',
      );
      client.end();
    };
    client.onEnd(stopTimers);
    feed({
      next(piece) {
        cancelQuiet?.();
        // The first piece only opens the stream.
        if (pieces.push(toText(piece)) === 1 || client.ended) return;
        cancelQuiet = platform.realTimer(cutShort, QUIET);
        cancelLongest ??= platform.realTimer(cutShort, LONGEST);
      },
      end() {
        stopTimers();
        resolve(pieces.join(''));
      },
      fail: reject,
    });
  });
}
