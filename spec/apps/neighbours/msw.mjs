// ORDER says when msw starts: before our import, before setup, or after the last mock.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { after, it } from 'node:test';
import axios from 'axios';
import got from 'got';
import { http, HttpResponse } from 'msw';
import { setupServer } from 'msw/node';

const reached = [];
const real = createServer((request, reply) => reply.end(String(reached.push(request.url))));
await once(real.listen(0, '127.0.0.1'), 'listening');
after(() => real.close().closeAllConnections());
const ORIGIN = `http://127.0.0.1:${real.address().port}`;
const OTHER = 'http://127.0.0.1:4011';

const server = setupServer(
  ...[ORIGIN, OTHER].map((origin) => http.get(`${origin}/rest`, () => HttpResponse.json('msw'))),
  http.post(`${ORIGIN}/cms/graphql`, () => HttpResponse.json('cms')),
);
const heard = [];
function listen(strategy = 'error') {
  server.listen({ onUnhandledRequest: strategy, onUnhandledFrame: strategy });
  server.events.removeAllListeners();
  server.events.on('request:start', ({ request }) => heard.push(new URL(request.url).pathname));
}
const startIf = (order) => process.env.ORDER === order && listen();

startIf('import');
const { hnock, QueryMock } = await import('querymock');
const queryMock = new QueryMock();
function mock() {
  queryMock.setup(`${ORIGIN}/graphql`);
  queryMock.mockQuery({ name: 'Q', data: { a: 1 } });
  hnock(ORIGIN).get('/plain').reply(200, '"hnock"');
}
startIf('setup');
mock();
startIf('request');

const clients = {
  async fetch(url, json) {
    const headers = { 'content-type': 'application/json' };
    const reply = await fetch(url, json && { method: 'POST', headers, body: JSON.stringify(json) });
    if (!reply.ok) throw new Error(await reply.text());
    return reply.json();
  },
  axios: async (url, data) => (await axios({ url, data, method: data ? 'POST' : 'GET' })).data,
  got: (url, json) => got(url, { json, method: json ? 'POST' : 'GET', retry: { limit: 0 } }).json(),
};
const QUERY = { query: 'query Q { a }' };

async function oursAnswer(send) {
  heard.length = 0;
  assert.deepEqual(await send(`${ORIGIN}/graphql`, QUERY), { data: { a: 1 } });
  assert.equal(await send(`${ORIGIN}/plain`), 'hnock');
  assert.deepEqual(heard, []);
}

async function bothAnswer(send) {
  await oursAnswer(send);
  assert.equal(await send(`${ORIGIN}/rest`), 'msw');
  assert.equal(await send(`${OTHER}/rest`), 'msw');
  assert.equal(await send(`${ORIGIN}/cms/graphql`, QUERY), 'cms');
  queryMock.verify();
}

async function isBlocked(send, path) {
  await assert.rejects(send(ORIGIN + path), (error) =>
    /No match|501/.test(`${error.message} ${error.cause?.message}`),
  );
  assert.deepEqual(reached, []);
}

const withEach = (title, test) => {
  for (const [name, send] of Object.entries(clients)) it(`${title}, by ${name}`, () => test(send));
};

withEach('both answer, and msw hears nothing of ours', bothAnswer);

withEach('the mocks outlive msw, which can start again', async (send) => {
  server.close();
  // msw 3 puts back the functions that it found, over nock 14's. The next mock mends that.
  if (process.env.WIPES_NOCK) mock();
  await oursAnswer(send);
  await isBlocked(send, '/rest');
  listen();
  await bothAnswer(send);
  server.close();
  hnock.cleanAll();
  mock();
  await oursAnswer(send);
  listen();
  await bothAnswer(send);
});

withEach('what msw lets through stays blocked', async (send) => {
  server.close();
  listen('bypass');
  await isBlocked(send, '/other');
});

withEach('msw outlives the mocks', async (send) => {
  queryMock.cleanup();
  hnock.cleanAll();
  assert.equal(await send(`${ORIGIN}/rest`), 'msw');
});
