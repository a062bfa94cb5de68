import type { Endpoint } from '../../protocol/endpoint';
import type { Forward } from '../../protocol/plain-http/messages';
import { chooseProtocol, handshakeFor, serveSocket } from '../../protocol/socket/session';
import { OLDER_PROTOCOL, socketDialects } from '../../protocol/socket/dialects';
import type { Lifetime } from '../../timing/lifetime';
import { toText } from '../../values/bytes';
import { parseJsonOrText } from '../../values/json';
import { isObject } from '../../values/kinds';
import { ignore } from './target';
import type { PlaywrightSocket } from './types';

export function answerSocket(
  socket: PlaywrightSocket,
  endpoint: Endpoint,
  untilRemoved: Lifetime,
  forward: Forward,
): void {
  const offered = socket.protocols?.() ?? [...socketDialects.keys()];
  const handshake = { ...handshakeFor(new URL(socket.url()), offered), remote: true, forward };
  const close = (code: number, reason?: string) => {
    handshake.client.end();
    socket.close({ code, reason }).catch(ignore);
  };
  // With a listener of ours, Playwright leaves it to us to answer the page's close.
  socket.onClose((code = 1000, reason) => close(code, reason));
  handshake.client.onEnd(untilRemoved.onEnd(() => close(1001)));

  let isReplaying = false;
  const send = (text: string) => isReplaying || socket.send(text);
  const serve = (protocol: string | undefined) =>
    serveSocket({ handshake, protocol, send, close, drop: () => close(1006) }, () => endpoint);
  // Playwright tells the page that its first offer was taken.
  const [first = ''] = offered;
  let receive = serve(socketDialects.has(first) ? first : chooseProtocol(handshake, endpoint));

  // Older releases do not show the offer. Both protocols open alike, and part at the first operation.
  let isKnown = socket.protocols !== undefined;
  let opening: string | undefined;
  socket.onMessage((message) => {
    const text = toText(message);
    opening ??= text;
    if (!isKnown && startsOlder(text)) {
      isKnown = isReplaying = true;
      (receive = serve(OLDER_PROTOCOL))(opening);
      isReplaying = false;
    }
    receive(text);
  });
}

function startsOlder(text: string): boolean {
  const message = parseJsonOrText(text);
  return isObject(message) && message.type === socketDialects.get(OLDER_PROTOCOL)?.start;
}
