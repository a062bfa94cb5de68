import { once } from 'node:events';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { createClient } from 'graphql-ws';
import { QueryMock } from 'querymock';
import undici from 'undici';
import { WebSocket } from 'ws';
import { ask, ENDPOINT, jsonPost, mounted, rejection } from './support/helpers.mjs';
import { later } from './support/hooks.mjs';

const query = 'query Q { a }';
const post = jsonPost({ query });

describe('isolate', () => {
  const overSocket = (webSocketImpl) => {
    const client = createClient({
      url: ENDPOINT.replace('http', 'ws'),
      webSocketImpl,
      lazyCloseTimeout: 100,
    });
    later(() => client.dispose());
    return async () => (await client.iterate({ query }).next()).value;
  };

  for (const [name, clientOf] of Object.entries({
    fetch: () => () => ask(ENDPOINT, query),
    'queryMock.fetch':
      ({ fetch }) =>
      async () =>
        (await fetch(ENDPOINT, post)).json(),
    'node:http': () => async () =>
      json((await once(request(ENDPOINT, post).end(post.body), 'response'))[0]),
    undici: () => async () => (await undici.fetch(ENDPOINT, post)).json(),
    'one shared queryMock.WebSocket': (queryMock) => overSocket(queryMock.WebSocket),
    'one shared socket of ws': () => overSocket(WebSocket),
  })) {
    it(`gives each test its own mocks and calls, over ${name}`, async () => {
      const queryMock = mounted();
      const send = clientOf(queryMock);
      const test = queryMock.isolate(async (a) => {
        queryMock.mockQuery({ name: 'Q', data: { a } });
        const first = await send();
        await sleep(3 - a);
        return [first.data.a, (await send()).data.a, queryMock.callCount];
      });
      expect(await Promise.all([1, 2, 3].map(test))).to.deep.equal([1, 2, 3].map((a) => [a, a, 2]));
      expect(queryMock.callCount).to.equal(0);
    });
  }

  it('gives a queryMock.fetch that stays with its test, whoever calls it', async () => {
    const queryMock = new QueryMock();
    let schedule;
    const sharedScheduler = new Promise((resolve) => (schedule = resolve)).then((task) => task());
    const reply = await queryMock.isolate(async () => {
      queryMock.mockQuery({ name: 'Q', data: { a: 1 } });
      const { fetch } = queryMock;
      schedule(() => fetch(ENDPOINT, post));
      return (await sharedScheduler).json();
    })();
    expect(reply).to.deep.equal({ data: { a: 1 } });
  });

  it('builds on the mocks outside, which its own outrank and its reset spares', async () => {
    const queryMock = mounted();
    queryMock.mockQuery({ name: 'Q', variables: {}, data: { a: 'outer' } });
    const replies = await queryMock.isolate(async () => {
      queryMock.mockQuery({ name: 'Q', data: { a: 'own' } });
      const own = await ask(ENDPOINT, query);
      queryMock.reset();
      queryMock.cleanup();
      return [own, await ask(ENDPOINT, query)];
    })();
    expect([...replies, await ask(ENDPOINT, query)].map(({ data }) => data.a)).to.deep.equal([
      'own',
      'outer',
      'outer',
    ]);
  });

  it('rejects with its own misses, once, and leaves the others alone', async () => {
    const queryMock = mounted();
    queryMock.mockQuery({ name: 'Outer', data: { a: 1 } });
    const miss = (name) => ask(ENDPOINT, `query ${name} { a }`);
    const [swallowed, thrown, own, late, clean] = await Promise.allSettled(
      [
        () => miss('Outre').catch(() => {}),
        () => miss('Thrown'),
        () => miss('Behind').catch(() => Promise.reject(new RangeError('The spinner stayed'))),
        () => void miss('Late').catch(() => {}),
        () => miss('Outer'),
      ].map((test) => queryMock.isolate(test)()),
    );
    expect(swallowed.reason.message).to.match(/1 problem[^]*"Outre".*The nearest is "Outer"/);
    expect(thrown.reason.message).not.to.include('QueryMock found');
    expect(own.reason).to.be.instanceOf(RangeError);
    expect(own.reason.message).to.match(/^The spinner stayed[^]*"Behind"/);
    expect([late.reason.message.includes('"Late"'), clean.value]).to.deep.equal([
      true,
      { data: { a: 1 } },
    ]);
    queryMock.verify();
  });

  it("ends its own delays and streams, and no other test's", async () => {
    const queryMock = mounted();
    const test = queryMock.isolate(async (delay) => {
      const mock = queryMock.mockQuery({ name: 'Q', delay, data: { a: 1 } });
      const reply = ask(ENDPOINT, query);
      await mock.waitForCall();
      return delay < 100 ? reply : 'left';
    });
    expect(await Promise.all([test(600_000), test(20)])).to.deep.equal([
      'left',
      { data: { a: 1 } },
    ]);
  });

  it('nests for two QueryMocks, and passes on `this` and the arguments', async () => {
    const [one, other] = [new QueryMock(), new QueryMock()];
    const test = one.isolate(
      other.isolate(async function (a) {
        for (const queryMock of [one, other]) queryMock.mockQuery({ name: 'Q', data: { a } });
        await sleep(1);
        return [this, await (await one.fetch(ENDPOINT, post)).json(), other.callCount];
      }),
    );
    expect([
      test.length,
      ...(await Promise.all([test.call('x', 1), test.call('y', 2)])),
    ]).to.deep.equal([1, ['x', { data: { a: 1 } }, 0], ['y', { data: { a: 2 } }, 0]]);
    expect((await rejection(one.fetch(ENDPOINT, post))).message).to.include(
      'no mocks are registered',
    );
    expect(() => one.isolate('title')).to.throw('isolate: the test must be a function');
  });
});
