// For each case, everybody has one reply. The same request is then sent until it is refused.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { http, HttpResponse } from 'msw';
import { setupServer } from 'msw/node';

const { first, hasPreviousFetch, cases } = JSON.parse(process.argv[2]);
const real = createServer((_, reply) => reply.end('{"data":{"by":"network"}}'));
await once(real.listen(0, '127.0.0.1').unref(), 'listening');
const origin = `http://127.0.0.1:${real.address().port}`;
const by = (who) => ({ data: { by: who } });

let stubReplies = [];
if (hasPreviousFetch) {
  const next = fetch;
  globalThis.fetch = (...args) => Promise.resolve(stubReplies.pop() ?? next(...args));
}
const msw = setupServer();
const listen = () => msw.listen({ onUnhandledRequest: 'bypass', onUnhandledFrame: 'bypass' });
if (first === 'msw') listen();
const { QueryMock } = await import('querymock');
const { default: nock } = await import('nock');
const queryMock = new QueryMock();
if (first !== 'msw') listen();
let isListening = true;

async function whoAnswers(url) {
  const headers = { 'content-type': 'application/json' };
  const sending = fetch(url, { method: 'POST', headers, body: '{"query":"query Q { by }"}' });
  const { data } = await sending.then((reply) => reply.json()).catch(() => ({}));
  return data?.by ?? 'refusal';
}

const isAtSocket = import.meta.resolve('nock').endsWith('/dist/index.js');
const results = [];
for (const { facts, order } of cases.sort(
  (a, b) => b.facts.isMswListening - a.facts.isMswListening,
)) {
  // The exception that follows the table.
  const isStubFirst = isAtSocket && hasPreviousFetch && facts.mocked === 'origin';
  if (isStubFirst && order[0] !== 'previous fetch') continue;
  if (isListening && !facts.isMswListening) msw.close();
  isListening = facts.isMswListening;
  const path = facts.mocked === 'url' ? '/graphql' : '/other';
  const intercept = () => nock(origin).post(path).reply(200, by('nock'));

  if (facts.hasEarlierInterceptor) intercept();
  queryMock.setup(`${origin}/graphql`);
  queryMock.mockQuery({ name: 'Q', times: 1, ...by('mocks') });
  if (facts.hasLaterInterceptor) intercept();
  msw.resetHandlers(http.post(origin + path, () => HttpResponse.json(by('msw')), { once: true }));
  stubReplies = [Response.json(by('previous fetch'))];

  // Once nock's interceptor for another path is used up, another row holds.
  const expected = facts.mocked === 'origin' && order[0] === 'nock' ? ['nock'] : order;
  const seen = [];
  while (seen.length < expected.length) seen.push(await whoAnswers(origin + path));
  results.push({ facts, expected, seen });
  queryMock.cleanup();
  nock.cleanAll();
}
console.log(JSON.stringify(results));
