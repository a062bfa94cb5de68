import { once } from 'node:events';
import { expect } from 'chai';
import { createClient as createSseClient } from 'graphql-sse';
import { createClient } from 'graphql-ws';
import { Window } from 'happy-dom';
import { JSDOM } from 'jsdom';
import nock from 'nock';
import { SubscriptionClient } from 'subscriptions-transport-ws';
import undici from 'undici';
import { WebSocket as Ws, WebSocketServer } from 'ws';
import {
  ask,
  ENDPOINT,
  jsonPost,
  mounted,
  NOCK_MAJOR,
  rejection,
  until,
} from '../support/helpers.mjs';
import { later } from '../support/hooks.mjs';
import { node } from '../support/run.mjs';
import { overEachTransport } from '../support/transports.mjs';

const TWIN = ENDPOINT.replace('http', 'ws');
const S = 'subscription S { n }';
const params = { Authorization: 'Bearer a' };

const protocols = {
  'graphql-ws'(url, webSocketImpl) {
    const client = createClient({
      url,
      webSocketImpl,
      connectionParams: params,
      retryWait: async () => {},
    });
    later(() => client.dispose());
    return (query, sink) => client.subscribe({ query }, sink);
  },
  'subscriptions-transport-ws'(url, Class) {
    const options = { connectionParams: params, reconnect: true, lazy: true };
    const client = new SubscriptionClient(url, options, Class);
    client.backoff.ms = 1;
    later(() => client.close());
    return (query, sink) => client.request({ query }).subscribe(sink).unsubscribe;
  },
};

const sockets = {
  'queryMock.WebSocket': (queryMock) => ['ws://127.0.0.1:4011/anywhere', queryMock.WebSocket],
  ws: () => [TWIN, Ws],
  "undici's WebSocket": () => [TWIN, undici.WebSocket],
  ...(globalThis.WebSocket && { "Node's WebSocket": () => [TWIN, globalThis.WebSocket] }),
  "jsdom's WebSocket": () => [TWIN, new JSDOM('').window.WebSocket],
  "happy-dom's WebSocket": () => [TWIN, new Window().WebSocket],
  async 'listen()'(queryMock) {
    const { url, close } = await queryMock.listen();
    later(close);
    return [url.replace('http', 'ws'), Ws];
  },
};

for (const [protocol, connect] of Object.entries(protocols)) {
  for (const [socket, choose] of Object.entries(sockets)) {
    describe(`${protocol} over ${socket}`, () => {
      async function start() {
        const queryMock = mounted();
        const subscribe = connect(...(await choose(queryMock)));
        const watch = (query) => {
          const seen = [];
          const leave = subscribe(query, {
            next: ({ data }) => seen.push(data),
            error: (errors) => seen.push([errors].flat()[0].message),
            complete: () => seen.push('complete'),
          });
          return {
            seen,
            leave,
            has: (count) => until(() => seen.length >= count).then(() => seen),
          };
        };
        return { queryMock, watch, events: queryMock.mockSubscription({ name: 'S' }) };
      }

      it('gets events, results, errors and misses', async () => {
        const { queryMock, watch, events } = await start();
        queryMock.mockQuery({ name: 'M', data: { n: 0 } });
        events.next({ n: 1 });
        const [first, mutation, miss] = [S, 'mutation M { n }', 'subscription T { n }'].map(watch);
        await first.has(1);
        events.error({ message: 'Denied' });
        expect(await first.has(2)).to.deep.equal([{ n: 1 }, 'Denied']);
        expect(await mutation.has(2)).to.deep.equal([{ n: 0 }, 'complete']);
        expect((await miss.has(1))[0]).to.include('No mock for subscription "T"');
        expect(events.header('authorization')).to.equal('Bearer a');
      });

      it('reconnects after disconnect(), and unsubscribes', async () => {
        const { watch, events } = await start();
        const { has, leave } = watch(S);
        await events.waitForCall();
        events.next({ n: 1 });
        events.disconnect();
        await events.waitForCall({ count: 2 });
        events.next({ n: 2 });
        expect(await has(2)).to.deep.equal([{ n: 1 }, { n: 2 }]);
        leave();
        await until(() => events.subscriberCount === 0);
      });
    });
  }
}

overEachTransport('disconnect()', (start) => {
  it('breaks an event stream after its events, and graphql-sse reconnects', async () => {
    const { queryMock, url, fetch } = await start();
    const events = queryMock.mockSubscription({ name: 'S' });
    const client = createSseClient({ url, fetchFn: fetch, retry: async () => {} });
    later(() => client.dispose());
    const results = client.iterate({ query: S });
    events.next({ n: 1 });
    expect((await results.next()).value).to.deep.equal({ data: { n: 1 } });
    events.disconnect();
    await events.waitForCall({ count: 2 });
    events.next({ n: 2 });
    expect((await results.next()).value).to.deep.equal({ data: { n: 2 } });
  });

  it('breaks a multipart stream', async () => {
    const { queryMock, post } = await start();
    const events = queryMock.mockSubscription({ name: 'S' });
    const reply = await post({ query: S }, { accept: 'multipart/mixed;subscriptionSpec=1.0' });
    const failed = rejection(reply.text());
    events.disconnect();
    expect([(await failed) instanceof Error, events.subscriberCount]).to.deep.equal([true, 0]);
  });
});

describe('WebSockets', () => {
  const sink = (seen) => ({
    next: ({ data }) => seen.push(data),
    error: (it) => seen.push(it),
    complete() {},
  });

  it('are answered on a wss: URL of their own, which blocks no HTTP', async () => {
    const queryMock = mounted({}, [ENDPOINT, 'wss://127.0.0.1:4011/live']);
    queryMock.mockQuery({ name: 'S', data: { n: 1 } });
    const seen = [];
    protocols['graphql-ws']('wss://127.0.0.1:4011/live?key=1', Ws)(S, sink(seen));
    await until(() => seen.length > 0);
    expect([seen, queryMock.url(), queryMock.query()]).to.deep.equal([
      [{ n: 1 }],
      '/live',
      { key: '1' },
    ]);
    expect(await ask(ENDPOINT, S)).to.deep.equal({ data: { n: 1 } });
    const { cause } = await rejection(fetch('https://127.0.0.1:4011/health', jsonPost({})));
    expect(cause.code).to.equal('ECONNREFUSED');
  });

  for (const [name, Class] of Object.entries({ ws: Ws, undici: undici.WebSocket })) {
    it(`of ${name} to any other URL reach their server`, async () => {
      const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
      server.on('connection', (socket) => socket.send('real'));
      await once(server, 'listening');
      later(() => server.close());
      const origin = `127.0.0.1:${server.address().port}`;
      const twin = NOCK_MAJOR === 14 ? [`http://${origin}/graphql`] : [];
      for (const mocked of [ENDPOINT, `ws://${origin}/graphql`, ...twin]) {
        mounted({}, mocked);
        const socket = new Class(`ws://${origin}/chat`);
        const message = await new Promise((onmessage, onerror) =>
          Object.assign(socket, { onmessage, onerror }),
        );
        socket.close();
        expect(message.data).to.equal('real');
      }
    });
  }

  it('to another path of the mocked origin heed disableNetConnect()', async () => {
    mounted();
    nock.disableNetConnect();
    later(() => nock.enableNetConnect());
    const [error] = await once(new Ws(TWIN.replace('graphql', 'chat')), 'error');
    expect(error.message).to.match(NOCK_MAJOR === 14 ? /Disallowed net connect/ : /501/);
  });

  it('that were still connecting at cleanup are closed', async () => {
    const queryMock = mounted();
    const opening = [Ws, queryMock.WebSocket].map(
      (Class) => new Class(TWIN, 'graphql-transport-ws'),
    );
    const closed = opening.map((socket) => new Promise((resolve) => (socket.onclose = resolve)));
    queryMock.cleanup();
    for (const { reason } of await Promise.all(closed)) expect(reason).to.include('cleanup()');
  });

  it('with an unknown subprotocol are refused, which verify() explains', async () => {
    const queryMock = mounted();
    const [{ code }] = await once(new queryMock.WebSocket(TWIN, 'chat'), 'close');
    expect(code).to.equal(1006);
    expect(() => queryMock.verify()).to.throw(/offers \["chat"\].*graphql-transport-ws/);
  });

  for (const [messages, code] of [
    [[{ type: 'subscribe', id: '1', payload: { query: S } }], 4401],
    [[{ type: 'connection_init' }, { type: 'connection_init' }], 4429],
    [
      [
        { type: 'connection_init' },
        ...Array(2).fill({ type: 'subscribe', id: '1', payload: { query: S } }),
      ],
      4409,
    ],
    [[{ type: 'connection_init' }, { type: 'subscribe' }], 4400],
  ]) {
    it(`that break graphql-ws's protocol are closed with ${code}`, async () => {
      const queryMock = mounted();
      queryMock.mockSubscription({ name: 'S' });
      const socket = new queryMock.WebSocket(TWIN, 'graphql-transport-ws');
      await once(socket, 'open');
      for (const message of messages) socket.send(JSON.stringify(message));
      expect((await once(socket, 'close'))[0].code).to.equal(code);
    });
  }

  it('to another URL get a warning while a subscription mock waits', async () => {
    mounted().mockSubscription({ name: 'S' });
    const warned = once(process, 'warning');
    await once(new Ws('ws://127.0.0.1:4011/live', 'graphql-transport-ws'), 'error');
    expect((await warned)[0].message).to.match(
      /^A WebSocket to ws:\/\/127.0.0.1:4011\/live was not mocked.*both URLs/,
    );
  });

  it('that were dropped just before cleanup do not retry against the real URL', async () => {
    const queryMock = mounted();
    const events = queryMock.mockSubscription({ name: 'S' });
    const seen = [];
    protocols['graphql-ws'](TWIN, Ws)(S, sink(seen));
    await events.waitForCall();
    events.disconnect();
    queryMock.cleanup();
    await until(() => events.callCount === 2);
    expect(seen).to.deep.equal([]);
  });

  it('serve one client through test after test', async () => {
    const queryMock = mounted();
    const subscribe = protocols['graphql-ws'](TWIN, Ws);
    for (const pause of [0, 0, 1, 2, 20]) {
      queryMock.setup(ENDPOINT);
      queryMock.mockSubscription({ name: 'S' }).next({ n: pause });
      const seen = [];
      subscribe(S, sink(seen));
      await until(() => seen.length > 0);
      queryMock.cleanup();
      if (pause) await new Promise((resolve) => setTimeout(resolve, pause));
      expect(seen).to.deep.equal([{ n: pause }]);
    }
  });

  it('are closed by cleanup, with no retries and nothing to keep the process alive', async () => {
    const script = `
      const { WebSocket } = require('ws');
      const sockets = [];
      class Counted extends WebSocket { constructor(...args) { super(...args); sockets.push(this); } }
      const queryMock = new (require('querymock').QueryMock)();
      queryMock.setup('${ENDPOINT}');
      const events = queryMock.mockSubscription({ name: 'S' });
      const held = queryMock.mockQueryWithControlledResolution({ name: 'Held', data: { n: 1 } });
      const sink = { next() {}, error: console.log, complete() {} };
      for (const lazy of [true, false]) {
        const client = require('graphql-ws').createClient({ url: '${TWIN}', webSocketImpl: Counted, lazy, onNonLazyError() {} });
        for (const query of ['${S}', 'query Held { n }']) client.subscribe({ query }, sink);
      }
      const { SubscriptionClient } = require('subscriptions-transport-ws');
      const older = new SubscriptionClient('${TWIN}', { reconnect: true }, WebSocket);
      older.backoff.ms = 1;
      older.onError(console.log);
      older.request({ query: '${S}' }).subscribe(sink);
      Promise.all([events.waitForCall({ count: 3 }), held.waitForCall({ count: 2 })]).then(() => queryMock.cleanup());
      process.on('exit', () => console.log(sockets.map((it) => it.readyState), events.subscriberCount));`;
    expect(await node(['-e', script], { timeout: 10_000 })).to.include({
      code: 0,
      output: '[ 3, 3 ] 0\n',
    });
  });
});

describe("A socket of AppSync's clients", () => {
  it('is acknowledged, and gets the events and the error of its subscription', async () => {
    const events = mounted().mockSubscription({ name: 'S', variables: { room: 1 } });
    const socket = new Ws(TWIN, ['graphql-ws', 'header-e30']);
    later(() => socket.close());
    const seen = [];
    socket.on('message', (text) => seen.push(JSON.parse(text)));
    await once(socket, 'open');

    const extensions = { authorization: { 'x-api-key': 'key' } };
    const data = JSON.stringify({ query: S, variables: { room: 1 } });
    socket.send(JSON.stringify({ type: 'connection_init' }));
    socket.send(JSON.stringify({ type: 'start', id: 'a', payload: { data, extensions } }));
    await events.waitForCall();
    events.next({ n: 1 });
    events.error([{ message: 'Gone' }]);
    await until(() => seen.length === 4);
    expect(seen.slice(1)).to.deep.equal([
      { id: 'a', type: 'start_ack' },
      { id: 'a', type: 'data', payload: { data: { n: 1 } } },
      { id: 'a', type: 'error', payload: { errors: [{ message: 'Gone' }] } },
    ]);
    expect(events.body().extensions).to.deep.equal(extensions);
  });
});
