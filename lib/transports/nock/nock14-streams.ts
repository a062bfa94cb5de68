// nock 14 does not tell a reply function that its client has gone. These find out.
import { randomUUID } from 'node:crypto';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { ClientRequest, IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import type { Feed } from '../../protocol/plain-http/messages';
import type { Lifetime } from '../../timing/lifetime';
import { emptyStream, type NockCopy, pipeFeed } from './adapter';

/** Starts the feed once the client reads, and ends `client` when a fetch is aborted or cancelled. */
export function streamTo(
  copy: NockCopy,
  outgoing: ClientRequest,
  feed: Feed<string | Uint8Array>,
  client: Lifetime,
): Readable {
  const stream = emptyStream();
  outgoing.once('response', (response) => {
    response.once('close', client.end);
    // Only a ClientRequest that was constructed directly is read by the user rather than by nock.
    if (outgoing.listenerCount('real-request') > 0) {
      // nock's own listener ran first, and reads nothing if the client has aborted meanwhile.
      if (response.listenerCount('data') === 0) client.end();
      // After a cancel, nock would still close its web stream on 'end', and throw uncaught.
      const destroy = response.destroy.bind(response);
      response.destroy = (error) => {
        response.removeAllListeners('data').removeAllListeners('end');
        return destroy(error);
      };
    }
    if (!client.ended) pipeFeed(copy, feed, stream);
  });
  return stream;
}

const CHANNEL = 'http.client.response.finish';
const HEADER = 'x-querymock-stream';

/**
 * A node:http client has a response object of its own, which nock never hears from again. Node
 * announces each such object; the header that this returns for the reply marks the right one.
 */
export function watchForHangUp(client: Lifetime): [name: string, value: string] {
  const id = randomUUID();
  const listener = (message: unknown) => {
    const { response } = message as { response: IncomingMessage };
    if (response.headers[HEADER] === id) response.once('close', client.end);
  };
  subscribe(CHANNEL, listener);
  client.onEnd(() => unsubscribe(CHANNEL, listener));
  return [HEADER, id];
}
