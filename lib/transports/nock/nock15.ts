import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { Socket } from 'node:net';
import { readBytes } from '../../protocol/plain-http/body';
import { headerPairs, type PlainRequest, Refusal } from '../../protocol/plain-http/messages';
import { defaultLimits } from '../../protocol/limits';
import { fetchFailure } from '../../protocol/plain-http/network-error';
import { Lifetime } from '../../timing/lifetime';
import { readRequest } from '../web/request';
import { type Adapter, emptyStream, pour } from './adapter';
import { failIfFrozen } from './fake-timers';
import { forNock } from './load';

const onSocket = (message: unknown) => failIfFrozen((message as { socket: Socket }).socket);

/** nock 15 fails the connection for a body that it cannot decompress. */
function failIfCorrupt(request: PlainRequest): void {
  try {
    void readBytes(request, defaultLimits.bodyBytes);
  } catch (error) {
    if (error instanceof Refusal && error.status === 400) throw error;
  }
}

export const nock15: Adapter = {
  prepare() {
    subscribe('net.client.socket', onSocket);
    return () => unsubscribe('net.client.socket', onSocket);
  },

  reply(interceptor, respond) {
    const reply = async (incoming: Request) => {
      const client = new Lifetime();
      // The listener refers to the Request because its signal stops following once it is collected.
      const leave = () => incoming.signal.aborted && client.end();
      incoming.signal.addEventListener('abort', leave);
      leave();

      const request = await readRequest(incoming, {}, new URL(incoming.url), client);
      // nock has undone one of these, and left the header.
      const encoding = request.headers['content-encoding'] ?? '';
      request.decompressed = /(^|,)\s*(gzip|deflate|br)\s*(,|$)/i.test(encoding);

      const { status, headers, body } = await respond(request).catch((error: unknown) => {
        throw forNock(error);
      });
      const pairs = headerPairs(headers).flat();
      if (typeof body !== 'function') return [status, Buffer.from(body), pairs];
      const stream = emptyStream().on('close', client.end);
      pour(body, stream);
      // Otherwise the body ends with the connection, and undici throws uncaught after an abort.
      return [status, stream, [...pairs, 'transfer-encoding', 'chunked']];
    };
    // The package is compiled against nock 14's types.
    interceptor.reply(reply as never);
  },

  // It takes a request at the socket, after Node's fetch has written it.
  asArrived(request) {
    const { url, method, body } = request;
    failIfCorrupt(request);
    const headers = {
      accept: '*/*',
      'accept-encoding': url.protocol === 'https:' ? 'br, gzip, deflate' : 'gzip, deflate',
      'accept-language': '*',
      connection: 'keep-alive',
      ...((body.length > 0 || method === 'POST') && { 'content-length': String(body.length) }),
      host: url.host,
      'sec-fetch-mode': 'cors',
      'user-agent': 'node',
    };
    return { ...request, headers: { ...headers, ...request.headers } };
  },
  fetchError: fetchFailure,
};
