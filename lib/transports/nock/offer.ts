// Offers a request to the user's own interceptors, which nock would never reach behind ours.
// nock matches at once, and a mock's matcher may be async, so it gets a copy once no mock has fitted.
import { AsyncLocalStorage } from 'node:async_hooks';
import type { ClientRequest, IncomingMessage } from 'node:http';
import { errorIn } from '../../platform/node-sandbox';
import {
  type Feed,
  headerList,
  type PlainReply,
  type PlainRequest,
  type ReplyHeaders,
} from '../../protocol/plain-http/messages';
import { read } from '../../values/kinds';
import { resolveUrl } from '../../values/url';
import type { InstalledNock } from './load';

interface Offer {
  pathname: string;
  outgoing?: ClientRequest | undefined;
  decline?: () => void;
}

/** Each is open until nock has replied to it or turned it down. */
const open = new Set<Offer>();
/** A request that an interceptor's reply function sends has the same context as the offer. */
const offers = new AsyncLocalStorage<Offer>();

/** Whether nock is looking at an offer for this path, which our own interceptors let by. */
export function isOffer(pathname: string): boolean {
  const offer = offers.getStore();
  return offer?.pathname === pathname && open.has(offer);
}

/** nock 14 passes the ClientRequest, and nock 15 a Request. */
function onNoMatch(subject: { url?: string }): void {
  const offer = offers.getStore();
  const url = subject.url && resolveUrl(subject.url);
  if (subject === offer?.outgoing || (url && isOffer(url.pathname))) offer?.decline?.();
}

/** Resolves to nothing if none of them matches. */
export function offerToInterceptors(
  { api, adapter, realm }: InstalledNock,
  request: PlainRequest,
): Promise<PlainReply | undefined> {
  const offer: Offer = { pathname: request.url.pathname };
  if (open.add(offer).size === 1) api.emitter.on('no match', onNoMatch);
  return new Promise<IncomingMessage | undefined>((resolve, reject) => {
    offer.decline = () => resolve(undefined);
    const outgoing = (offer.outgoing = offers.run(offer, () => adapter.offer(api, request)));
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
      open.delete(offer);
      if (open.size > 0) return;
      api.emitter.off('no match', onNoMatch);
      // While it is enabled, it slows every promise of the process.
      offers.disable();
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
