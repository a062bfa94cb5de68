// The tests of Bun and of Deno. The one that "swallows a miss" must fail, and no other.
import assert from 'node:assert/strict';
import http from 'node:http';
import { json } from 'node:stream/consumers';
import { createClient } from 'graphql-ws';
import { fakeSchema, QueryMock } from 'querymock';

const ENDPOINT = 'http://127.0.0.1:4010/graphql';
const data = { user: { name: 'Ada' } };
const headers = { 'content-type': 'application/json' };
const body = JSON.stringify({ query: 'query User { user { name } }' });

const ask = async (url = ENDPOINT) => (await fetch(url, { method: 'POST', headers, body })).json();

export function defineCases(test, hooks) {
  const schema = fakeSchema(new URL('schema.graphql', import.meta.url));
  const queryMock = new QueryMock({ schema });
  queryMock.attach(ENDPOINT, hooks);

  test('answers fetch', async () => {
    const user = queryMock.mockQuery({ name: 'User', data });
    assert.deepEqual(await ask(), { data });
    user.assertCalled(1);
  });

  test('swallows a miss', () => ask().catch(() => {}));

  test('holds a reply', async () => {
    const release = queryMock.mockQueryWithControlledResolution({ name: 'User', data });
    const asking = ask();
    await release.waitForCall();
    assert.equal(await Promise.race([asking, 'held']), 'held');
    release();
    assert.deepEqual(await asking, { data });
  });

  test('breaks a connection', async () => {
    queryMock.mockQuery({ name: 'User', networkError: true });
    await assert.rejects(ask(), TypeError);
  });

  test('sends the events of a subscription', async () => {
    const joined = queryMock.mockSubscription({ name: 'Joined' });
    const client = createClient({
      url: ENDPOINT.replace('http', 'ws'),
      webSocketImpl: queryMock.WebSocket,
    });
    const events = client.iterate({ query: 'subscription Joined { joined { name } }' });
    joined.next({ joined: data.user });
    assert.deepEqual((await events.next()).value, { data: { joined: data.user } });
    await client.dispose();
  });

  test('listens', async () => {
    queryMock.mockQuery({ name: 'User', data });
    const server = await queryMock.listen();
    assert.deepEqual(await ask(server.url), { data });
    await server.close();
  });

  test('answers node:http', async () => {
    queryMock.mockQuery({ name: 'User', data });
    const reply = await new Promise((resolve, reject) => {
      http.request(ENDPOINT, { method: 'POST', headers }, resolve).on('error', reject).end(body);
    });
    assert.deepEqual(await json(reply), { data });
  });
}
