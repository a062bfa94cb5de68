import { once } from 'node:events';
import { request, STATUS_CODES } from 'node:http';
import { gzipSync } from 'node:zlib';
import FakeTimers from '@sinonjs/fake-timers';
import { expect } from 'chai';
import nock from 'nock';
import pRetry from 'p-retry';
import { hnock, QueryMock } from 'querymock';
import {
  ask,
  causeOf,
  ENDPOINT,
  jsonPost,
  mounted,
  ORIGIN,
  outlasts,
  realServer,
  rejection,
} from '../support/helpers.mjs';
import { later } from '../support/hooks.mjs';
import { closeLane } from '../support/transports.mjs';

const Q = 'query Q { a }';
const post = jsonPost({ query: Q }, { authorization: 'Bearer a' });
const answering = (url) => {
  const queryMock = mounted({}, url);
  queryMock.mockQuery({ name: 'Q', data: { a: 1 } });
  return queryMock;
};

/** nock cannot answer under sinon's default fake timers, so only the lane does. */
async function underSinon(send) {
  const clock = FakeTimers.install();
  try {
    return await send(clock);
  } finally {
    clock.uninstall();
  }
}

describe('The direct lane', () => {
  afterEach(() => {
    nock.cleanAll();
    nock.enableNetConnect();
  });

  it("answers under sinon's default fake timers, which control a delay", async () => {
    const mock = mounted().mockQuery({ name: 'Q', delay: 60_000, data: { a: 1 } });
    const reply = await underSinon(async (clock) => {
      const asking = ask(ENDPOINT, Q);
      await mock.waitForCall();
      clock.tick(60_000);
      return asking;
    });
    expect(reply).to.deep.equal({ data: { a: 1 } });
  });

  it("reads Requests under sinon's default fake timers, and leaves those in place", async () => {
    answering();
    const send = async () => (await fetch(new Request(ENDPOINT, jsonPost({ query: Q })))).json();
    const seen = await underSinon(async (clock) => {
      const fake = queueMicrotask;
      return [await Promise.all([send(), send()]), queueMicrotask === fake, clock.now];
    });
    expect(seen).to.deep.equal([Array(2).fill({ data: { a: 1 } }), true, 0]);
  });

  it("stays open beside the user's interceptors that cannot match", async () => {
    nock('http://127.0.0.2:4010').post('/graphql').reply(200);
    nock(ORIGIN).post('/login').reply(200).get('/graphql').reply(200);
    answering();
    expect(await underSinon(() => ask(ENDPOINT, Q))).to.deep.equal({ data: { a: 1 } });
  });

  it('opens again after the user has switched nock off and on', async () => {
    nock.restore();
    nock.activate();
    answering();
    expect(await underSinon(() => ask(ENDPOINT, Q))).to.deep.equal({ data: { a: 1 } });
  });

  for (const [what, theirs] of Object.entries({
    'the same path': () => nock(ORIGIN).post('/graphql'),
    'a base path': () => nock(`${ORIGIN}/graph`).post('ql'),
    'a RegExp path': () => nock(ORIGIN).post(/graph/),
    'a function for a path': () => nock(ORIGIN).post(() => true),
    'a filteringPath': () =>
      nock(ORIGIN)
        .filteringPath(() => '/x')
        .post('/x'),
    'a RegExp origin': () => nock(/127\.0\.0\.1/).post('/graphql'),
    'a filteringScope': () =>
      nock('http://127.0.0.2', { filteringScope: () => true }).post('/graphql'),
  })) {
    it(`yields to the user's interceptor with ${what}`, async () => {
      theirs().reply(200, { data: 'theirs' });
      answering();
      expect(await ask(ENDPOINT, Q)).to.deep.equal({ data: 'theirs' });
    });
  }

  it('yields to hnock', async () => {
    later(hnock.cleanAll);
    answering();
    hnock(ORIGIN).post('/graphql').reply(200, { data: 'theirs' });
    expect(await ask(ENDPOINT, Q)).to.deep.equal({ data: 'theirs' });
  });

  for (const name of ['cleanAll', 'restore']) {
    it(`closes at nock.${name}(), also for a fetch that was captured`, async () => {
      const url = `${await realServer((_, reply) => reply.end('{"data":"real"}'))}/graphql`;
      const queryMock = answering(url);
      const captured = fetch;
      const both = () =>
        Promise.all([fetch, captured].map(async (it) => (await it(url, post)).json()));
      // Once a mock has been called, a request that goes elsewhere gets no warning.
      await ask(url, Q);
      nock[name]();
      expect(await both()).to.deep.equal([{ data: 'real' }, { data: 'real' }]);
      queryMock.mockQuery({ name: 'Q', data: { a: 2 } });
      expect(await both()).to.deep.equal([{ data: { a: 2 } }, { data: { a: 2 } }]);
    });
  }

  it('answers under disableNetConnect(), which still blocks other origins', async () => {
    answering();
    nock.disableNetConnect();
    expect(await ask(ENDPOINT, Q)).to.deep.equal({ data: { a: 1 } });
    const error = await rejection(fetch('http://127.0.0.1:4011/'));
    expect(causeOf(error).message).to.include('Disallowed net connect');
  });

  it('leaves a spy on fetch in place, which sees each request', async () => {
    const [before, seen] = [fetch, []];
    const spy = (...args) => seen.push(args[0]) && before(...args);
    globalThis.fetch = spy;
    later(() => (globalThis.fetch = before));
    answering();
    expect([await ask(ENDPOINT, Q), seen, fetch]).to.deep.equal([
      { data: { a: 1 } },
      [ENDPOINT],
      spy,
    ]);
  });

  it('records the headers, and fails with the errors, that nock does', async () => {
    async function observe() {
      const queryMock = answering();
      await fetch(ENDPOINT, { ...post, headers: { ...post.headers, 'X-Team': ' red ' } });
      await fetch(`${ENDPOINT}?query=${Q}#part`);
      const errors = [];
      for (const networkError of [
        true,
        { code: 'EPIPE' },
        { message: 'Mine' },
        new RangeError('Own'),
      ]) {
        queryMock.mockQuery({ name: 'Down', networkError });
        const { name, message, code, cause } = await rejection(ask(ENDPOINT, 'query Down { a }'));
        errors.push([name, message, code, cause?.code, cause?.message]);
      }
      queryMock.cleanup();
      return { errors, headers: queryMock.allHeaders() };
    }
    const direct = await observe();
    closeLane();
    expect(direct).to.deep.equal(await observe());
  });

  it('refuses a GET with a body, as fetch does', async () => {
    answering();
    expect(await rejection(fetch(ENDPOINT, { ...post, method: 'GET' }))).to.be.instanceOf(
      TypeError,
    );
  });

  it('lets a mock be registered just after the request was sent', async () => {
    const queryMock = mounted();
    const reply = ask(ENDPOINT, Q);
    await Promise.resolve();
    queryMock.mockQuery({ name: 'Q', data: { a: 1 } });
    expect(await reply).to.deep.equal({ data: { a: 1 } });
  });

  it('lets timers fire while an app polls in a loop', async () => {
    const queryMock = answering();
    setTimeout(() => queryMock.mockQuery({ name: 'Q', data: { a: 2 } }), 5);
    let polls = 0;
    while ((await ask(ENDPOINT, Q)).data.a === 1) expect(++polls).to.be.below(5000);
  });

  it('ends a delay when the client aborts', async () => {
    const queryMock = mounted();
    queryMock.mockQuery({ name: 'Q', delay: 60_000 });
    const controller = new AbortController();
    const failed = rejection(fetch(ENDPOINT, { ...post, signal: controller.signal }));
    controller.abort();
    expect((await failed).name).to.equal('AbortError');
    await queryMock.settled();
  });
});

describe('A broken connection', () => {
  it('is retried by p-retry, as in production', async () => {
    const queryMock = answering();
    const down = queryMock.mockQuery({ name: 'Q', times: 2, networkError: true });
    const reply = await pRetry(() => ask(ENDPOINT, Q), { retries: 2, minTimeout: 0 });
    expect([reply, down.callCount]).to.deep.equal([{ data: { a: 1 } }, 2]);
  });

  it('has the shape of a failed fetch, and keeps its code', async () => {
    const queryMock = mounted();
    queryMock.mockQuery({ name: 'Q', networkError: { code: 'ETIMEDOUT' } });
    for (const send of [fetch, queryMock.fetch]) {
      const error = await rejection(send(ENDPOINT, post));
      expect(error)
        .to.be.instanceOf(TypeError)
        .and.include({ message: 'fetch failed', code: 'ETIMEDOUT' });
      expect(error.cause.code).to.equal('ETIMEDOUT');
    }
    const [error] = await once(request(ENDPOINT, post).end(post.body), 'error');
    expect(error).to.include({ message: 'Mocked network error (ETIMEDOUT)', code: 'ETIMEDOUT' });
  });
});

describe('The lane and queryMock.fetch do as real fetch does with listen():', () => {
  /** What each of the three sees, which must be the same. */
  async function compare(observe) {
    const queryMock = mounted({}, [ENDPOINT, `${ORIGIN}/moved`]);
    const server = await queryMock.listen();
    later(server.close);
    const seen = [];
    for (const [send, url] of [
      [fetch, server.url],
      [fetch, ENDPOINT],
      [queryMock.fetch, ENDPOINT],
    ]) {
      queryMock.reset();
      const result = await observe(queryMock, (init, ending = '') =>
        send(url + ending, { ...post, ...init }),
      );
      seen.push(JSON.parse(JSON.stringify(result).replaceAll(new URL(url).origin, '')));
    }
    expect(seen.slice(1)).to.deep.equal([seen[0], seen[0]]);
    return seen[0];
  }

  const describeReply = async (sending) => {
    try {
      const reply = await sending;
      const { status, statusText, ok, url, redirected, type, headers } = reply;
      const text = await reply.text();
      return {
        status,
        statusText,
        ok,
        url,
        redirected,
        type,
        text,
        contentType: headers.get('content-type'),
      };
    } catch ({ name, message }) {
      return { name, message };
    }
  };

  it('each status and its text', async () => {
    // Real fetch itself fails on a 407, and repeats a request that got a 421.
    const statuses = [...Object.keys(STATUS_CODES), 299, 599]
      .map(Number)
      .filter((it) => it >= 200 && it !== 407);
    const seen = await compare(async (queryMock, send) => {
      const replies = [];
      for (const status of statuses) {
        queryMock.mockQuery({ name: 'Q', customHandler: () => [status, 'text'] });
        replies.push(await describeReply(send({}, '?a=1#part')));
      }
      return replies;
    });
    expect(seen.find(({ status }) => status === 401).statusText).to.equal('Unauthorized');
  });

  for (const status of [301, 302, 303, 307, 308]) {
    it(`a redirect by ${status}, in each mode`, async () => {
      const [followed] = await compare(async (queryMock, send) => {
        const location = `/moved?query=${encodeURIComponent(Q)}`;
        queryMock.mockQuery({
          name: 'Q',
          customHandler: ({ path, method, headers }) =>
            path === '/moved'
              ? [200, [method, headers['content-type'], headers.authorization]]
              : [status, '', { location }],
        });
        return Promise.all(
          ['follow', 'manual', 'error'].map((redirect) => describeReply(send({ redirect }))),
        );
      });
      expect([followed.redirected, JSON.parse(followed.text)[0]]).to.deep.equal([
        true,
        status > 303 ? 'POST' : 'GET',
      ]);
    });
  }

  it('endless redirects', async () => {
    const seen = await compare(async (queryMock, send) => {
      queryMock.mockQuery({ name: 'Q', customHandler: () => [307, '', { location: '/graphql' }] });
      return [await describeReply(send()), queryMock.callCount];
    });
    expect(seen).to.deep.equal([{ name: 'TypeError', message: 'fetch failed' }, 21]);
  });

  it('an abort before the reply', async () => {
    const seen = await compare(async (queryMock, send) => {
      const mock = queryMock.mockQuery({ name: 'Q', delay: 60_000 });
      const controller = new AbortController();
      const reply = describeReply(send({ signal: controller.signal }));
      await mock.waitForCall();
      queryMock.mockQuery({ name: 'Other', data: { a: 2 } });
      const other = describeReply(send(jsonPost({ query: 'query Other { a }' })));
      const wasPending = await outlasts(reply, other);
      controller.abort();
      return [wasPending, await reply];
    });
    expect([seen[0], seen[1].name]).to.deep.equal([true, 'AbortError']);
  });

  it('an abort between the headers and the reading', async () => {
    const seen = await compare(async (queryMock, send) => {
      queryMock.mockQuery({ name: 'Q', data: { a: 1 } });
      const names = [];
      for (const read of ['json', 'text', 'arrayBuffer']) {
        const controller = new AbortController();
        const reply = await send({ signal: controller.signal });
        controller.abort();
        names.push((await rejection(reply[read]())).name);
      }
      return [
        ...names,
        await (await send({ signal: new AbortController().signal })).blob().then((it) => it.text()),
      ];
    });
    expect(seen).to.deep.equal([...Array(3).fill('AbortError'), '{"data":{"a":1}}']);
  });

  it('a compressed reply, cookies, and requests that fetch refuses', async () => {
    const [reply] = await compare(async (queryMock, send) => {
      const headers = { 'content-encoding': 'gzip', 'set-cookie': ['a=1', 'b=2'] };
      queryMock.mockQuery({ name: 'Q', customHandler: () => [200, gzipSync('packed'), headers] });
      const refused = [{ headers: { 'a b': 'c' } }, { headers: { a: 'b\nc' } }];
      return [
        await describeReply(send()),
        (await send()).headers.getSetCookie(),
        await Promise.all(refused.map(async (init) => (await describeReply(send(init))).name)),
      ];
    });
    expect(reply.text).to.equal('packed');
  });

  it('each way to read a body, once', async () => {
    const seen = await compare(async (queryMock, send) => {
      queryMock.mockQuery({ name: 'Q', data: { a: 'é' } });
      const reads = {
        json: (reply) => reply.json(),
        blob: async (reply) => (await reply.blob()).text(),
        bytes: async (reply) => (await reply.arrayBuffer()).byteLength,
        stream: (reply) => new Response(reply.body, reply).text(),
      };
      const results = {};
      for (const [name, read] of Object.entries(reads)) {
        const reply = await send();
        const copy = reply.clone();
        results[name] = [
          reply instanceof Response,
          reply.bodyUsed,
          await read(reply),
          reply.bodyUsed,
        ];
        results[name].push((await rejection(reply.text())).name, await read(copy), copy.url);
      }
      return results;
    });
    expect(seen.json.slice(0, 5)).to.deep.equal([
      true,
      false,
      { data: { a: 'é' } },
      true,
      'TypeError',
    ]);
  });
});

describe('setup', () => {
  it('takes a path, which a relative fetch reaches, through nock too', async () => {
    const queryMock = answering('/graphql');
    for (const url of ['/graphql', 'graphql', 'http://localhost/graphql']) {
      expect(await ask(url, Q)).to.deep.equal({ data: { a: 1 } });
    }
    later(nock.cleanAll);
    nock('http://localhost')
      .post(() => false)
      .reply(500);
    await ask('/graphql', Q);
    expect(queryMock.callCount).to.equal(4);
  });

  it('lets a Request take a relative URL for as long as that is mocked', async () => {
    const queryMock = answering('/graphql');
    class Own extends Request {}
    const request = new Own('/graphql', post);
    expect([request instanceof Own, request instanceof Request]).to.deep.equal([true, true]);
    expect(await (await fetch(request)).json()).to.deep.equal({ data: { a: 1 } });
    queryMock.cleanup();
    expect(() => new Request('/graphql')).to.throw(TypeError);
  });

  it("takes a path at the page's origin", async () => {
    globalThis.location = new URL(`${ORIGIN}/books/7`);
    later(() => delete globalThis.location);
    const queryMock = answering('/graphql');
    await Promise.all([ask('/graphql', Q), ask(ENDPOINT, Q)]);
    expect(queryMock.callCount).to.equal(2);
  });

  it('takes an array, and gives each URL back at cleanup', async () => {
    const urls = [ENDPOINT, new URL('http://127.0.0.2:4010/v2'), '/api'];
    const queryMock = answering(urls);
    for (const url of urls) await ask(url, Q);
    expect(queryMock.urls()).to.deep.equal(['/graphql', '/v2', '/api']);
    queryMock.cleanup();
    expect(nock.activeMocks()).to.deep.equal([]);
    expect(() => new QueryMock().setup([])).to.throw('the array is empty');
  });
});
