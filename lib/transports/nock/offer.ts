// Offers a request to the user's own interceptors, which nock would never reach behind ours.
import { AsyncLocalStorage } from 'node:async_hooks';
import type { IncomingMessage } from 'node:http';
import { errorIn } from '../../platform/node-sandbox';
import {
  type Feed,
  headerList,
  type PlainReply,
  type PlainRequest,
  type ReplyHeaders,
} from '../../protocol/plain-http/messages';
import { read } from '../../values/kinds';
import type { InstalledNock } from './load';

/** Each is open until nock has matched it or turned it down. */
const open = new Set<object>();
const offers = new AsyncLocalStorage<object>();

/** Whether the request that nock is looking at is an offer, which our own interceptors let by. */
export const isOffer = (): boolean => open.size > 0 && open.has(offers.getStore() as object);

/** Resolves to nothing if none of them matches. */
export function offerToInterceptors(
  { api, adapter, realm }: InstalledNock,
  request: PlainRequest,
): Promise<PlainReply | undefined> {
  const offer = {};
  open.add(offer);
  let onNoMatch: () => void;
  return new Promise<IncomingMessage | undefined>((resolve, reject) => {
    onNoMatch = () => offers.getStore() === offer && resolve(undefined);
    api.emitter.on('no match', onNoMatch);
    const outgoing = offers.run(offer, () => adapter.offer(api, request));
    if (!outgoing) return resolve(undefined);
    // Jest takes some errors of Node's realm for no error at all.
    outgoing.on('error', (it) => reject(realm === globalThis ? it : errorIn(globalThis, it)));
    outgoing.on('response', (response) => resolve(response.on('error', () => undefined)));
    request.client.onEnd(() => {
      outgoing.destroy();
      reject(new Error('The request was given up before an interceptor had answered it.'));
    });
  })
    .finally(() => {
      api.emitter.off('no match', onNoMatch);
      open.delete(offer);
      // While it is enabled, it slows every promise of the process.
      if (open.size === 0) offers.disable();
    })
    .then((response) => response && toReply(response));
}

async function toReply(response: IncomingMessage): Promise<PlainReply> {
  const { statusCode: status = 200, rawHeaders } = response;
  const headers: ReplyHeaders = {};
  for (const [written, value] of headerList(rawHeaders)) {
    const name = written.toLowerCase();
    if (name === 'transfer-encoding' || name === 'connection') continue;
    const values = [read(headers, name) ?? [], value].flat().map(String);
    headers[name] = values.length > 1 ? values : values.join();
  }
  const body: Feed<Uint8Array> = ({ next, end, fail }) => {
    if (response.errored) fail(response.errored);
    response.on('data', (chunk: Buffer | string) => next(Buffer.from(chunk)));
    response.on('end', end).on('error', fail);
  };
  if (!headers['content-encoding']) return { status, headers, body };
  // Only a whole body can be decompressed for fetch.
  const chunks: Uint8Array[] = [];
  await new Promise<void>((end, fail) => body({ next: (chunk) => chunks.push(chunk), end, fail }));
  return { status, headers, body: Buffer.concat(chunks) };
}
