// The same small suite for every runner. Exactly one test must fail: the one that swallows a miss.
const assert = require('node:assert');
const http = require('node:http');

const url = 'http://127.0.0.1:4010/graphql';
const init = (name) => ({
  method: 'POST',
  headers: { 'Content-Type': 'application/json' },
  body: JSON.stringify({ query: `query ${name} { a }` }),
});
const ask = async (name, send = fetch) => (await (await send(url, init(name))).json()).data.a;

function askByHttp(name) {
  return new Promise((resolve, reject) => {
    const read = (reply) => reply.on('data', (text) => resolve(JSON.parse(text).data.a));
    http.request(url, init(name), read).on('error', reject).end(init(name).body);
  });
}

function askByXhr(name) {
  return new Promise((resolve, reject) => {
    const xhr = new XMLHttpRequest();
    xhr.open('POST', url);
    xhr.setRequestHeader('content-type', 'application/json');
    Object.assign(xhr, {
      onload: () => resolve(JSON.parse(xhr.responseText).data.a),
      onerror: reject,
    });
    xhr.send(init(name).body);
  });
}

module.exports = ({ querymock, it, hooks, timers, expect }) => {
  const queryMock = new querymock.QueryMock();
  queryMock.attach(url, hooks);

  it('answers every client here', async () => {
    const mock = queryMock.mockQuery({ name: 'A', data: { a: process.pid } });
    const clients = [ask, askByHttp, (name) => ask(name, queryMock.fetch)];
    if (typeof XMLHttpRequest === 'function') clients.push(askByXhr);
    for (const client of clients) assert.equal(await client('A'), process.pid);
    assert.equal(mock.callCount, clients.length);
    expect?.(mock.body()).toStrictEqual({ query: 'query A { a }' });
  });

  it('swallows a miss', async () => {
    await ask('Unmocked').catch(() => {});
  });

  it('leaves a held reply, a delay and a stream behind', async () => {
    const held = queryMock.mockQueryWithControlledResolution({ name: 'Held' });
    const slow = queryMock.mockQuery({ name: 'Slow', delay: 600_000 });
    const events = queryMock.mockSubscription({ name: 'S' });
    // happy-dom aborts what is pending when it closes its window.
    for (const name of ['Held', 'Slow']) ask(name).catch(() => {});
    const headers = { ...init().headers, accept: 'text/event-stream' };
    await fetch(url, { ...init(), headers, body: '{ "query": "subscription S { a }" }' });
    await Promise.all([held, slow, events].map((mock) => mock.waitForCall()));
  });

  it('loads what is loaded on first use', async () => {
    const fake = querymock.fakeSchemaFromData({ posts: [{ id: 1 }] });
    assert.equal(fake.execute('{ allPosts { id } }').data.allPosts[0].id, '1');
    const contract = {
      request: { url: `${url}/x`, method: 'GET' },
      response: { statusCode: 200, body: { const: 7 } },
    };
    querymock.mockContract(contract, { jsonSchema: true });
    assert.equal(await (await fetch(contract.request.url)).json(), 7);
    querymock.hnock.cleanAll();

    queryMock.mockQuery({ name: 'A', data: { a: 1 } });
    const server = await queryMock.listen();
    await ask('A');
    await querymock.verifyProvider(queryMock.toContracts(), { baseUrl: server.url });
    await server.close();
  });

  if (!timers) return;
  it('answers and fails under default fake timers', async () => {
    queryMock.mockQuery({ name: 'A', data: { a: 1 } });
    queryMock.mockQuery({ name: 'Down', networkError: true });
    timers.useFakeTimers();
    try {
      assert.deepEqual(
        [await ask('A', queryMock.fetch), await ask('A'), await askByHttp('A')],
        [1, 1, 1],
      );
      await assert.rejects(ask('Down'));
      await assert.rejects(askByHttp('Down'));
      await assert.rejects(fetch(`${url}/elsewhere`).then((reply) => assert.ok(reply.ok)));
      await queryMock.settled();
    } finally {
      timers.useRealTimers();
    }
  });
};
