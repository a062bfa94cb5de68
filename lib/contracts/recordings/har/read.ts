// The GraphQL in a HAR (HTTP Archive) file, as contracts.
import { plural } from '../../../messages/show';
import { type Dictionary, isArray, isObject } from '../../../values/kinds';
import { obtain } from '../../../values/memo';
import { resolveUrl, soundsLikeGraphQL } from '../../../values/url';
import type { Contract } from '../../contract';
import { operationOfPayload } from '../../meaning';
import type { Answer } from '../answer';
import { partOf, type ReadAttached } from './message';
import { bodyOfRequest, type Payload, toPayload } from './request';
import { answersIn, asksForText } from './response';

export interface Har {
  contracts: readonly Contract[];
  /** For each persisted id, a request that has it: one with the text too, if there is any. */
  byId: ReadonlyMap<string, Payload>;
  /** How many GraphQL requests were saved without a body, their own or their reply's. */
  incomplete: number;
}

/** A GraphQL request. Both lists have an item for each operation of a batch. */
interface Exchange {
  payloads: (Payload | undefined)[];
  /** Nothing if a body was not saved. */
  answers?: Answer[] | undefined;
}

export const SAVE_WITH_BODIES =
  'Save it again with content: in a browser, before the page is left; in Playwright, with content: "embed".';

/** Rows may have a collection named `log`, but that is an array. */
export const isHar = (content: unknown): content is { log: Dictionary } =>
  isObject(content) && isObject(content.log) && !Object.values(content).some(isArray);

/** @throws if nothing in it can be replayed. */
export function readHar({ log }: { log: Dictionary }, readAttached?: ReadAttached): Har {
  if (!isArray(log.entries)) throw new TypeError('This HAR has no "log.entries". Save it again.');
  const entries = inOrderOfSending(log.entries);
  const exchanges = [...exchangesIn(entries, readAttached)];

  // A hash comes with its text once, which may be after it came alone.
  const byId = new Map<string, Payload>();
  for (const payload of exchanges.flatMap(({ payloads }) => payloads)) {
    if (payload?.query && payload.documentId !== undefined) byId.set(payload.documentId, payload);
  }
  const contracts = exchanges.flatMap(({ payloads, answers = [] }) =>
    answers.flatMap((response, index) => {
      const sent = payloads[index];
      if (!sent || (!sent.query && asksForText(response))) return [];
      const known =
        sent.documentId === undefined ? sent : obtain(byId, sent.documentId, () => sent);
      const payload = { ...sent, query: sent.query ?? known.query };
      return { request: { url: '/', method: 'POST', payload }, response };
    }),
  );

  const incomplete = exchanges.filter(({ answers }) => !answers).length;
  if (contracts.length === 0) throw new TypeError(whyEmpty(entries, incomplete));
  return { contracts, byId, incomplete };
}

function inOrderOfSending(entries: readonly unknown[]): Dictionary[] {
  // Polly numbers the repeats of a request, and its times may all be the same.
  const repeat = (entry: Dictionary) => Number(entry._order ?? 0);
  return entries
    .filter(isObject)
    .map((entry) => ({ entry, time: Date.parse(String(entry.startedDateTime)) || 0 }))
    .sort((one, other) => one.time - other.time || repeat(one.entry) - repeat(other.entry))
    .map(({ entry }) => entry);
}

function* exchangesIn(entries: Dictionary[], readAttached?: ReadAttached): Generator<Exchange> {
  // By URL. Playwright keeps the body of a redirected request only in its first entry.
  const redirected = new Map<string | undefined, unknown>();
  // By URL. Polly saves a 304 without the body that it stands for.
  const latest = new Map<string, Answer[] | undefined>();

  for (const entry of entries) {
    const [request, response] = [partOf(entry, 'request'), partOf(entry, 'response')];
    const [url, status] = [resolveUrl(String(request.url)), Number(response.status)];
    // A socket has 101, and a request that failed or was aborted has 0 or -1.
    if (!url || !(status >= 200) || response._error || response._failureText) continue;

    const isPost = String(request.method).toUpperCase() === 'POST';
    const body =
      bodyOfRequest(request, url, readAttached) ?? (isPost ? redirected.get(url.href) : undefined);
    if (isPost) redirected.delete(url.href);
    if (status >= 300 && status < 400 && status !== 304) {
      if (isPost) redirected.set(resolveUrl(String(response.redirectURL), url.href)?.href, body);
      continue;
    }

    const payloads = [body].flat().map((it) => replayable(toPayload(it, url)));
    if (payloads.some(Boolean)) {
      const earlier = status === 304 ? latest.get(url.href) : undefined;
      const answers = answersIn(response, payloads.length, readAttached) ?? earlier;
      latest.set(url.href, answers);
      yield { payloads, answers };
    } else if (isPost && body === undefined && soundsLikeGraphQL(url)) yield { payloads: [] };
  }
}

const replayable = (payload: Payload | undefined) =>
  operationOfPayload(payload)?.kind === 'subscription' ? undefined : payload;

function whyEmpty(entries: readonly Dictionary[], incomplete: number): string {
  const isSaved = ({ text, _file: file }: Dictionary) => !!text || !!file;
  const hasBody = ({ request, response }: Dictionary) =>
    isSaved(partOf(request, 'postData')) || isSaved(partOf(response, 'content'));
  const isPost = (entry: Dictionary) => partOf(entry, 'request').method === 'POST';
  if (incomplete > 0 || (entries.some(isPost) && !entries.some(hasBody)))
    return `This HAR was saved without bodies, so it has no GraphQL to replay. ${SAVE_WITH_BODIES}`;
  return (
    `This HAR has no GraphQL query or mutation in its ${plural(entries.length, 'request')}. ` +
    'Capture again while the app sends some. WebSockets and subscriptions are not replayed.'
  );
}
