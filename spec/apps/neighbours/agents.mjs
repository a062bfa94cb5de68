import assert from 'node:assert/strict';
import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import { text } from 'node:stream/consumers';
import { after, it } from 'node:test';
import { HttpProxyAgent as CallbackAgent } from 'hpagent';
import { HttpProxyAgent } from 'http-proxy-agent';
import { HttpsProxyAgent } from 'https-proxy-agent';
import npmFetch from 'make-fetch-happen';
import { certificateIn, startProxy } from './proxy.mjs';

if (process.env.FIRST) await import(process.env.FIRST);
const { hnock, QueryMock } = await import('querymock');
const { default: nock } = await import('nock');

const { key, cert } = certificateIn('.');
async function serve(scheme, server) {
  server.on('request', (_, reply) => reply.end('real'));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  after(() => server.close().closeAllConnections());
  return `${scheme}://127.0.0.1:${server.address().port}/`;
}
const plain = await serve('http', http.createServer());
const secure = await serve('https', https.createServer({ key, cert }));

const ENDPOINT = 'http://127.0.0.1:4010/graphql';
const queryMock = new QueryMock();
const post = {
  method: 'POST',
  headers: { 'content-type': 'application/json' },
  body: '{"query":"query Q { a }"}',
};

it('make-fetch-happen reaches real servers, listen() and the mocks', async (t) => {
  assert.equal(await (await npmFetch(plain)).text(), 'real');
  queryMock.setup([ENDPOINT, 'https://127.0.0.1:4010/graphql']);
  t.after(() => queryMock.cleanup());
  queryMock.mockQuery({ name: 'Q', data: { a: 1 } });
  assert.equal(await (await npmFetch(secure, { ca: cert })).text(), 'real');
  const server = await queryMock.listen();
  t.after(server.close);
  for (const url of [server.url, ENDPOINT, 'https://127.0.0.1:4010/graphql']) {
    assert.deepEqual(await (await npmFetch(url, post)).json(), { data: { a: 1 } });
  }
});

for (const [name, agentFor, url, method] of [
  ['http-proxy-agent', (proxy) => new HttpProxyAgent(proxy), plain, 'GET'],
  ['https-proxy-agent', (proxy) => new HttpsProxyAgent(proxy), secure, 'CONNECT'],
  ['hpagent', (proxy) => new CallbackAgent({ proxy }), plain, 'CONNECT'],
]) {
  it(`${name} goes through its proxy`, async (t) => {
    const proxy = await startProxy();
    t.after(proxy.close);
    const options = { agent: agentFor(proxy.url), ca: cert };
    const [reply] = await once((url === secure ? https : http).get(url, options), 'response');
    assert.equal(await text(reply), 'real');
    assert.deepEqual(proxy.seen, [`${method} ${method === 'GET' ? url : new URL(url).host}`]);
  });
}

it("nock's own mocks, hnock and disableNetConnect() still hold for make-fetch-happen", async (t) => {
  t.after(() => nock.enableNetConnect());
  nock(plain).get('/').reply(200, 'mine', { 'content-length': 4 });
  hnock(plain).get('/rest').reply(200, 'rest');
  assert.equal(await (await npmFetch(plain)).text(), 'mine');
  assert.equal(await (await npmFetch(`${plain}rest`)).text(), 'rest');
  nock.cleanAll();
  nock.disableNetConnect();
  await assert.rejects(npmFetch(plain, { retry: false }), /Disallowed net connect/);
});
