// jsdom's own classes, with the fetch that is lent to it.
const names = [
  'Headers',
  'AbortController',
  'FormData',
  'Blob',
  'File',
  'URL',
  'WebSocket',
  'XMLHttpRequest',
];
const own = names.map((name) => globalThis[name]);
// Built before our import, as in an app's module.
const socketClient = require('graphql-ws').createClient({ url: 'ws://localhost/graphql' });

const http = require('node:http');
const { QueryMock } = require('querymock');
const nock = require('nock').default ?? require('nock');

const queryMock = new QueryMock();
queryMock.attach('/graphql');

const query = 'query Q($file: Upload) { a(file: $file) }';
const init = {
  method: 'POST',
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify({ query }),
};

function upload() {
  const body = new FormData();
  body.set('operations', JSON.stringify({ query, variables: { file: null } }));
  body.set('map', '{"0":["variables.file"]}');
  body.set('0', new File(['hé'], 'a.txt', { type: 'text/plain' }));
  return body;
}

it("replaces none of jsdom's globals", () => {
  expect(names.filter((name, index) => globalThis[name] !== own[index])).toEqual([]);
});

describe.each(['the lane', 'nock', 'queryMock.fetch'])('over %s', (way) => {
  const send = (...args) => (way === 'queryMock.fetch' ? queryMock.fetch : fetch)(...args);
  beforeEach(() => {
    if (way === 'nock')
      nock('http://localhost')
        .post(() => false)
        .optionally()
        .reply(500);
  });
  afterEach(() => nock.cleanAll());

  it('replies and records pass toStrictEqual, with Headers and a Request', async () => {
    const mock = queryMock.mockQuery({ name: 'Q', data: { a: [{ b: 1 }] } });
    const options = {
      ...init,
      headers: new Headers({ ...init.headers, 'X-A': 'b' }),
      signal: new AbortController().signal,
    };
    for (const reply of [
      await send('/graphql', options),
      await send(new Request(`${origin}/graphql`, options)),
    ]) {
      expect([await reply.clone().json(), await reply.json()]).toStrictEqual(
        Array(2).fill({ data: { a: [{ b: 1 }] } }),
      );
    }
    expect([mock.bodies(), mock.headers('x-a')]).toStrictEqual([
      [{ query }, { query }],
      { 'x-a': 'b' },
    ]);
  });

  it('a FormData with a File is an upload', async () => {
    const mock = queryMock.mockQuery({ name: 'Q', data: { a: 1 } });
    await send('/graphql', { method: 'POST', body: upload() });
    expect(mock.variables()).toStrictEqual({
      file: { filename: 'a.txt', mimetype: 'text/plain', content: Buffer.from('hé') },
    });
  });

  it('an AbortSignal aborts', async () => {
    const held = queryMock.mockQueryWithControlledResolution({ name: 'Q', data: { a: 1 } });
    const controller = new AbortController();
    const reply = send('/graphql', { ...init, signal: controller.signal });
    await held.waitForCall();
    controller.abort();
    await expect(reply).rejects.toMatchObject({ name: 'AbortError' });
  });
});

it('uploads by XHR, and times out', async () => {
  const mock = queryMock.mockQuery({ name: 'Q', times: 1, data: { a: 1 } });
  const axios = require('axios');
  expect((await axios.post('/graphql', upload(), { responseType: 'json' })).data).toStrictEqual({
    data: { a: 1 },
  });
  expect(String(mock.variables().file.content)).toBe('hé');
  queryMock.mockQuery({ name: 'Q', delay: 60_000, data: { a: 1 } });
  await expect(axios.post('/graphql', { query }, { timeout: 20 })).rejects.toThrow(
    'timeout of 20ms',
  );
  await queryMock.settled();
});

it('streams', async () => {
  const events = queryMock.mockSubscription({ name: 'S' });
  events.next({ a: 1 });
  events.complete();
  const body = '{ "query": "subscription S { a }" }';
  const reply = await fetch('/graphql', {
    ...init,
    body,
    headers: { ...init.headers, accept: 'text/event-stream' },
  });
  expect(await reply.text()).toContain('data: {"data":{"a":1}}');
});

it.each([1, 2])("answers jsdom's WebSocket in test %i", async (a) => {
  queryMock.mockSubscription({ name: 'S' }).next({ a });
  const { value } = await socketClient.iterate({ query: 'subscription S { a }' }).next();
  expect(value).toStrictEqual({ data: { a } });
});

it("shares nock with the test file's own require", async () => {
  nock('http://localhost').get('/health').reply(200, { up: true });
  expect(await (await fetch('/health')).json()).toStrictEqual({ up: true });
});

it('rejects with errors that Jest knows for errors', async () => {
  nock.disableNetConnect();
  const blocked = fetch('http://127.0.0.1:4011/').finally(() => nock.enableNetConnect());
  await expect(blocked).rejects.toThrow(/Disallowed|fetch failed/);
});

it('lets a fetch to another origin through', async () => {
  const server = http.createServer((request, reply) => request.pipe(reply));
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const url = `http://127.0.0.1:${server.address().port}`;
  const reply = await fetch(url, {
    method: 'POST',
    body: upload(),
    signal: new AbortController().signal,
  });
  expect(await reply.text()).toContain('hé');
  await new Promise((resolve) => server.close(resolve).closeAllConnections());
});
