import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { Socket } from 'node:net';
import { headerPairs } from '../../protocol/http';
import { Lifetime } from '../../timing/lifetime';
import { fromWebRequest } from '../web/fetch';
import { type Adapter, emptyStream, pour } from './adapter';
import { failIfFrozen } from './fake-timers';

const onSocket = (message: unknown) => failIfFrozen((message as { socket: Socket }).socket);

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

      const request = await fromWebRequest(incoming, client);
      // nock has undone one of these, and left the header.
      const encoding = request.headers['content-encoding'] ?? '';
      request.decompressed = /(^|,)\s*(gzip|deflate|br)\s*(,|$)/i.test(encoding);

      const { status, headers, body } = await respond(request);
      const pairs = headerPairs(headers).flat();
      if (typeof body !== 'function') return [status, Buffer.from(body), pairs];
      const stream = emptyStream().on('close', client.end);
      pour(body, stream);
      return [status, stream, pairs];
    };
    // The package is compiled against nock 14's types.
    interceptor.reply(reply as never);
  },
};
