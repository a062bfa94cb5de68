import { once } from 'node:events';
import FakeTimers from '@sinonjs/fake-timers';
import { expect } from 'chai';
import nock from 'nock';
import { QueryMock } from 'querymock';
import {
  ask,
  causeOf,
  ENDPOINT,
  jsonPost,
  mounted,
  NOCK_MAJOR,
  ORIGIN,
  outlasts,
  realServer,
  rejection,
} from '../support/helpers.mjs';
import { later } from '../support/hooks.mjs';
import { closeLane } from '../support/transports.mjs';

const Q = 'query Q { a }';
const realOrigin = () => realServer((_, response) => response.end('{"data":"real"}'));

/** nock 14 rejects, and nock 15 answers 501. */
const isBlocked = (url, init) =>
  fetch(url, init).then(
    ({ status }) => status === 501,
    (error) => /No match/.test(causeOf(error).message),
  );

describe('The nock transport', () => {
  afterEach(() => {
    nock.cleanAll();
    nock.enableNetConnect();
  });

  it('gives the URL back to the network at cleanup, and takes it again at setup', async () => {
    const url = `${await realOrigin()}/graphql`;
    const queryMock = mounted({}, url);
    const captured = fetch;
    for (let round = 0; round < 2; round++) {
      queryMock.setup(url);
      queryMock.mockQuery({ name: 'Q', data: { round } });
      expect(await (await captured(url, jsonPost({ query: Q }))).json()).to.deep.equal({
        data: { round },
      });
      queryMock.cleanup();
      queryMock.cleanup();
      expect(await ask(url, Q)).to.deep.equal({ data: 'real' });
      expect(queryMock.callCount).to.equal(1);
    }
  });

  it('stacks nothing up over 200 cycles', () => {
    const queryMock = mounted();
    const snapshot = () => [
      fetch,
      nock.activeMocks().length,
      nock.emitter.listenerCount('no match'),
    ];
    const before = snapshot();
    for (let cycle = 0; cycle < 200; cycle++) {
      if (cycle % 2) queryMock.cleanup();
      queryMock.setup(ENDPOINT);
    }
    expect(snapshot()).to.deep.equal(before);
    expect(nock.isDone()).to.equal(true);
    queryMock.cleanup();
    expect(nock.activeMocks()).to.deep.equal([]);
  });

  it('moves when setup gets another URL, and takes https, IPv6 and patterns', async () => {
    const queryMock = mounted();
    for (const [target, url = target] of [
      ['https://127.0.0.1/api?key=1'],
      ['http://[::1]:4010/'],
      [{ origin: /127\.0\.0\.2/, path: /graphql$/ }, 'http://127.0.0.2:4010/v2/graphql'],
    ]) {
      queryMock.setup(target);
      queryMock.mockQuery({ name: 'Q', data: { url } });
      expect(await ask(url, Q)).to.deep.equal({ data: { url } });
    }
    expect(nock.activeMocks().join()).not.to.include(ORIGIN);
  });

  it('keeps instances apart, on one origin or on two', async () => {
    const other = `${await realOrigin()}/graphql`;
    const urls = [ENDPOINT, `${ORIGIN}/admin`, other];
    const mocks = urls.map((url) => mounted({}, url));
    mocks.forEach((queryMock, n) => queryMock.mockQuery({ name: 'Q', data: { n } }));
    mocks[0].cleanup();
    mocks[2].cleanup();
    expect([await ask(urls[1], Q), await ask(other, Q)]).to.deep.equal([
      { data: { n: 1 } },
      { data: 'real' },
    ]);
  });

  it('lets the instance that was used last answer, when two share a URL', async () => {
    const mocks = [mounted(), mounted()];
    for (const n of [0, 1, 0]) {
      mocks[n].mockQuery({ name: 'Q', data: { n } });
      expect(await ask(ENDPOINT, Q)).to.deep.equal({ data: { n } });
    }
  });

  it("leaves the user's nock mocks and disableNetConnect() alone", async () => {
    const origin = await realOrigin();
    nock.disableNetConnect();
    const queryMock = mounted({}, `${origin}/graphql`);
    queryMock.cleanup();
    expect(causeOf(await rejection(ask(`${origin}/graphql`, Q))).message).to.include(
      'Disallowed net connect',
    );

    nock.enableNetConnect();
    queryMock.setup(`${origin}/graphql`);
    nock(origin).get('/health').twice().reply(200, 'mine');
    expect(await (await fetch(`${origin}/health`)).text()).to.equal('mine');
    queryMock.cleanup();
    expect(await (await fetch(`${origin}/health`)).text()).to.equal('mine');
    expect(await isBlocked(`${origin}/graphql`)).to.equal(true);
  });

  it('lets no other path of the origin through', async () => {
    const origin = await realOrigin();
    const queryMock = mounted({}, `${origin}/graphql`);
    expect(await isBlocked(`${origin}/other`)).to.equal(true);
    queryMock.verify();
  });

  for (const [what, undo] of [
    ['cleanAll', nock.cleanAll],
    ['restore', nock.restore],
  ]) {
    it(`comes back after nock.${what}()`, async () => {
      const queryMock = mounted();
      undo();
      queryMock.mockQuery({ name: 'Q', data: { a: 1 } });
      expect(await ask(ENDPOINT, Q)).to.deep.equal({ data: { a: 1 } });
    });
  }

  it('credits concurrent requests with their own headers', async () => {
    const mock = mounted().mockQuery({
      name: 'Q',
      data: async ({ n }, call) => ({ n, header: call.headers['x-n'] }),
    });
    const send = async (n) =>
      (await fetch(ENDPOINT, jsonPost({ query: Q, variables: { n } }, { 'x-n': n }))).json();
    const numbers = Array.from({ length: 50 }, (_, n) => `${n}`);
    expect(await Promise.all(numbers.map(send))).to.deep.equal(
      numbers.map((n) => ({ data: { n, header: n } })),
    );
    expect(mock.callCount).to.equal(50);
  });

  it('settles only after a request that was just sent', async () => {
    const queryMock = mounted();
    queryMock.mockQuery({ name: 'Q', delay: 20 });
    let answered = false;
    ask(ENDPOINT, Q).then(() => (answered = true));
    await queryMock.settled();
    expect(answered).to.equal(true);
  });

  it('does not blame the next test for a request that was on its way at cleanup', async function () {
    // nock 15 looks its interceptors up only after the request has left the test.
    if (NOCK_MAJOR === 15) this.skip();
    const queryMock = mounted();
    const held = queryMock.mockQueryWithControlledResolution({ name: 'Q' });
    const reply = ask(ENDPOINT, Q);
    queryMock.cleanup();
    queryMock.setup(ENDPOINT);
    queryMock.mockQuery({ name: 'Other', data: { a: 2 } });
    expect(await outlasts(reply, ask(ENDPOINT, 'query Other { a }'))).to.equal(true);
    expect(held.callCount).to.equal(1);
    queryMock.verify();
  });

  it('lets a fake clock control a delay, and drops the timer at cleanup', async () => {
    const queryMock = mounted();
    const mock = queryMock.mockQuery({ name: 'Q', delay: 60_000, data: { a: 1 } });
    const clock = FakeTimers.install({ toFake: ['setTimeout', 'clearTimeout'] });
    later(() => clock.uninstall());
    const reply = ask(ENDPOINT, Q);
    await mock.waitForCall();
    clock.tick(60_000);
    expect(await reply).to.deep.equal({ data: { a: 1 } });
    ask(ENDPOINT, Q);
    await mock.waitForCall({ count: 2 });
    const timers = clock.countTimers();
    queryMock.cleanup();
    expect(clock.countTimers()).to.equal(timers - 1);
  });

  it("fails at once, with the fix, under sinon's default fake timers", async () => {
    closeLane();
    mounted().mockQuery({ name: 'Q' });
    // With queueMicrotask faked too, Node's own fetch never gets as far as nock 15.
    const clock = FakeTimers.install(NOCK_MAJOR === 14 ? {} : { toFake: ['nextTick'] });
    const error = await rejection(ask(ENDPOINT, Q)).finally(
      () => clock.runMicrotasks() ?? clock.uninstall(),
    );
    expect(causeOf(error).message).to.include("Leave 'nextTick'");
  });

  describe('given one of the usual mistakes', () => {
    it('names the URL that was set up when GraphQL goes to another path', async () => {
      const queryMock = mounted();
      const mock = queryMock.mockQuery({ name: 'Q' });
      const warned = NOCK_MAJOR === 15 && once(process, 'warning');
      expect(await isBlocked(`${ORIGIN}/api/graphql`, jsonPost({ query: Q }))).to.equal(true);
      const explanation = /\/api\/graphql[^]*set up for http:\/\/127.0.0.1:4010\/graphql/;
      expect(() => mock.body()).to.throw(explanation);
      // nock 15 does not show the body of a request that nothing matched.
      if (warned) expect((await warned)[0].message).to.match(explanation);
      else expect(() => queryMock.verify()).to.throw(explanation);
    });

    it('warns when GraphQL goes to another origin, or setup was not called', async () => {
      const url = `${await realOrigin()}/graphql`;
      for (const [queryMock, message] of [
        [mounted(), `set up for ${ENDPOINT}`],
        [new QueryMock(), 'setup(url) has not been called'],
      ]) {
        const mock = queryMock.mockQuery({ name: 'Q' });
        const [[warning]] = await Promise.all([once(process, 'warning'), ask(url, Q)]);
        expect(warning.message).to.include(url).and.include(message);
        expect(() => mock.body()).to.throw(message);
        queryMock.cleanup();
      }
    });
  });
});
