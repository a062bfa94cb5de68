import { once } from 'node:events';
import { request } from 'node:http';

import { text } from 'node:stream/consumers';
import { expect } from 'chai';
import { createClient } from 'graphql-ws';
import { QueryMock } from 'querymock';
import { WebSocket } from 'ws';
import { ask, jsonPost, rejection, until } from '../support/helpers.mjs';
import { later } from '../support/hooks.mjs';
import { node } from '../support/run.mjs';

async function listening(options) {
  const queryMock = new QueryMock();
  const mock = queryMock.mockQuery({ name: 'Q', data: { a: 1 } });
  const server = await queryMock.listen(options);
  later(server.close);
  return { queryMock, mock, ...server, wsUrl: server.url.replace('http', 'ws') };
}

async function get(url, headers) {
  const [response] = await once(request(`${url}?query=query+Q{a}`, { headers }).end(), 'response');
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

function upgradeStatus(wsUrl, headers) {
  const socket = new WebSocket(wsUrl, 'graphql-transport-ws', { headers });
  return new Promise((resolve) => {
    socket.on('open', () => resolve(101, socket.close()));
    socket.on('error', ({ message }) => resolve(Number(/\d+$/.exec(message))));
  });
}

describe('listen()', () => {
  it('binds to loopback on a free port, and closes with replies still held', async () => {
    const { queryMock, url, close } = await listening();
    expect(url).to.match(/^http:\/\/127\.0\.0\.1:\d+\/graphql$/);
    const held = queryMock.mockQueryWithControlledResolution({ name: 'Held' });
    const failed = rejection(ask(url, 'query Held { a }'));
    await held.waitForCall();
    await Promise.all([close(), close()]);
    expect(await failed).to.be.an('error');
  });

  it('explains a port in use, and a wrong option', async () => {
    const port = Number(new URL((await listening()).url).port);
    expect((await rejection(listening({ port }))).message).to.include(
      `Port ${port} is already in use`,
    );
    expect((await rejection(listening({ prot: 1 }))).message).to.include('Did you mean "port"?');
    expect((await rejection(listening({ cors: 'localhost:3000' }))).message).to.include(
      'is not an origin',
    );
  });

  for (const [headers, allowed, options] of [
    [{ origin: 'http://localhost:5173' }, true],
    [{ origin: 'http://[::1]:3000', host: 'localhost:1' }, true],
    [{ origin: 'https://evil.example' }, false],
    [{ origin: 'http://localhost.evil.example' }, false],
    [{ origin: 'http://127.0.0.1.evil.example' }, false],
    [{ origin: 'null' }, false],
    [{ 'sec-fetch-site': 'cross-site', 'sec-fetch-mode': 'no-cors' }, false],
    [{ host: 'evil.example' }, false],
    [{ host: 'evil.example@localhost' }, false],
    [{ host: 'evil.example', origin: 'http://evil.example' }, false, { cors: '*' }],
    [{ origin: 'https://app.example' }, true, { cors: ['https://app.example/'] }],
    [{ origin: 'https://any.example' }, true, { cors: '*' }],
    [{ host: 'mock.example:4000' }, true, { allowedHosts: ['mock.example'] }],
  ]) {
    it(`${allowed ? 'serves' : 'refuses'} ${JSON.stringify({ ...headers, ...options })} on HTTP and WebSocket`, async () => {
      const { url, wsUrl, mock } = await listening(options);
      const statuses = [(await get(url, headers)).status, await upgradeStatus(wsUrl, headers)];
      expect([...statuses, mock.callCount]).to.deep.equal(allowed ? [200, 101, 1] : [403, 403, 0]);
    });
  }

  it('shows a browser GraphiQL from its own files, with nothing of the request in it', async () => {
    const { url, mock } = await listening();
    const page = await get(url, { accept: 'text/html,*/*' });
    expect(page.body).not.to.match(/https?:|query\+Q/);
    expect(page.headers['content-security-policy']).to.include("default-src 'self'");
    const script = new URL(/src="(.+?)"/.exec(page.body)[1], url);
    const [packed, plain] = [await (await fetch(script)).text(), (await get(script)).body];
    expect([packed.includes('graphiql-container'), packed === plain, mock.callCount]).to.deep.equal(
      [true, true, 0],
    );
  });

  it('survives garbage and a client that leaves halfway', async () => {
    const { url, wsUrl } = await listening();
    const head = 'POST //[ HTTP/1.1\r\nhost: localhost\r\ncontent-length: 99\r\n\r\n{';
    for (const bytes of ['\0garbage\r\n\r\n', head]) {
      // From another process, as nock 15 would intercept a socket of this one.
      const script = `net.connect(${new URL(url).port}, '127.0.0.1').end(${JSON.stringify(bytes)}).resume()`;
      expect((await node(['-e', script])).code).to.equal(0);
    }
    const socket = new WebSocket(wsUrl, 'graphql-transport-ws');
    await once(socket, 'open');
    socket.send('not JSON');
    expect((await once(socket, 'close'))[0]).to.equal(4400);
    expect(await ask(url, 'query Q { a }')).to.deep.equal({ data: { a: 1 } });
  });

  it('keeps the latest 10,000 calls', async () => {
    const { url, queryMock, mock } = await listening();
    for (let batch = 0; batch < 11; batch++) {
      await (
        await fetch(
          url,
          jsonPost(Array(1000).fill({ query: 'query Q { a }', variables: { batch } })),
        )
      ).text();
    }
    expect([queryMock.callCount, queryMock.urls().length, mock.variables()]).to.deep.equal([
      11_000,
      10_000,
      { batch: 1 },
    ]);
  });

  describe('with the graphql-ws client', () => {
    async function connected() {
      const server = await listening();
      const connectionParams = { Authorization: 'Bearer a' };
      const client = createClient({
        url: server.wsUrl,
        webSocketImpl: WebSocket,
        connectionParams,
        retryAttempts: 0,
      });
      later(() => client.dispose());
      const collect = async (query) => {
        const results = [];
        for await (const result of client.iterate({ query })) results.push(result);
        return results;
      };
      return {
        ...server,
        client,
        collect,
        events: server.queryMock.mockSubscription({ name: 'S' }),
      };
    }

    it('delivers events in order, and connection parameters as headers', async () => {
      const { events, collect } = await connected();
      events.next({ n: 1 });
      const results = collect('subscription S { n }');
      await events.waitForCall();
      events.next({ n: new Error('Lost') });
      events.complete();
      expect(await results).to.deep.equal([
        { data: { n: 1 } },
        { data: { n: null }, errors: [{ message: 'Lost', path: ['n'] }] },
      ]);
      expect(events.header('authorization')).to.equal('Bearer a');
    });

    it('answers queries and mutations, and sends errors and misses as errors', async () => {
      const { events, collect } = await connected();
      expect(await collect('mutation Q { a }')).to.deep.equal([{ data: { a: 1 } }]);
      events.error({ message: 'Denied', extensions: { code: 'NO' } });
      expect(await rejection(collect('subscription S { n }'))).to.deep.equal([
        { message: 'Denied', extensions: { code: 'NO' } },
      ]);
      expect((await rejection(collect('subscription T { n }')))[0].message).to.include(
        'No mock for subscription "T"',
      );
      expect((await rejection(collect('{')))[0].message).to.include('Syntax Error');
    });

    it('forgets a subscriber that unsubscribes or disconnects', async () => {
      const { events, client } = await connected();
      const sink = { next() {}, error() {}, complete() {} };
      const [leave] = [1, 2].map(() => client.subscribe({ query: 'subscription S { n }' }, sink));
      await until(() => events.subscriberCount === 2);
      leave();
      await until(() => events.subscriberCount === 1);
      await client.dispose();
      await until(() => events.subscriberCount === 0);
      expect(events.callCount).to.equal(2);
    });
  });
});
