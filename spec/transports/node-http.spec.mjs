import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import { text } from 'node:stream/consumers';
import FakeTimers from '@sinonjs/fake-timers';
import axios from 'axios';
import { expect } from 'chai';
import nock from 'nock';
import {
  ENDPOINT,
  jsonPost,
  mounted,
  NOCK_MAJOR,
  realServer,
  rejection,
  until,
} from '../support/helpers.mjs';
import { later } from '../support/hooks.mjs';
import { closeLane } from '../support/transports.mjs';

const Q = 'query Q { a }';
const post = jsonPost({ query: Q }, { 'X-Team': 'red' });
const send = (options, url = ENDPOINT) => http.request(url, { ...post, ...options }).end(post.body);
const replyTo = async (outgoing) => (await once(outgoing, 'response'))[0];

describe('node:http on the direct lane', () => {
  it('sends and gets what it does through nock', async () => {
    async function observe() {
      const queryMock = mounted();
      queryMock.mockQuery({
        name: 'Q',
        data: { a: 'é' },
        status: 202,
        responseHeaders: { 'set-cookie': ['a=1', 'b=2'] },
      });
      const reply = await replyTo(send({ auth: 'ada:secret' }));
      const { statusCode, statusMessage, headers } = reply;
      const body = await text(reply);
      const [miss] = await once(http.get(`${ENDPOINT}?query=query+Other{a}`), 'error');
      const [reason] = miss.message.split('\n');
      queryMock.cleanup();
      return { statusCode, statusMessage, headers, body, reason, sent: queryMock.headers() };
    }
    const direct = await observe();
    closeLane();
    expect(direct).to.deep.equal(await observe());
    expect(direct.reason).to.include('No mock for query "Other"');
  });

  it('takes https, a body in pieces, 100-continue and a request that is meant for a proxy', async () => {
    const secure = 'https://127.0.0.1:4010/graphql';
    const mock = mounted({}, [ENDPOINT, secure]).mockQuery({ name: 'Q', data: { a: 1 } });
    const outgoing = https.request(secure, jsonPost('', { expect: '100-continue' }));
    await once(outgoing, 'continue');
    outgoing.write(post.body.slice(0, 5));
    await text(await replyTo(outgoing.end(post.body.slice(5))));
    await axios.post(ENDPOINT, { query: Q }, { proxy: { host: '127.0.0.1', port: 4011 } });
    expect(mock.bodies()).to.deep.equal([{ query: Q }, { query: Q }]);
  });

  it("keeps the client's timeout, which ends a delay", async () => {
    const queryMock = mounted();
    queryMock.mockQuery({ name: 'Q', delay: 60_000 });
    for (const outgoing of [send({ timeout: 20 }), send().setTimeout(20)]) {
      outgoing.on('timeout', () => outgoing.destroy(new Error('too slow'))).on('error', () => {});
    }
    const error = await rejection(axios.post(ENDPOINT, { query: Q }, { timeout: 20 }));
    expect(error.code).to.equal('ECONNABORTED');
    await queryMock.settled();
  });

  it('streams, and notices a client that hangs up', async () => {
    const events = mounted().mockSubscription({ name: 'S' });
    const init = jsonPost({ query: 'subscription S { a }' }, { accept: 'text/event-stream' });
    const reply = await replyTo(http.request(ENDPOINT, init).end(init.body));
    events.next({ a: 1 });
    let received = '';
    reply.on('data', (chunk) => (received += chunk));
    await until(() => received.includes('{"a":1}'));
    reply.destroy();
    await until(() => events.subscriberCount === 0);
  });

  it('settles only after a request that was just sent', async () => {
    const queryMock = mounted();
    const mock = queryMock.mockQuery({ name: 'Q', data: { a: 1 } });
    send().on('response', (reply) => reply.resume());
    await queryMock.settled();
    expect(mock.callCount).to.equal(1);
  });

  it('is seen by a spy on http.request', async () => {
    const [before, seen] = [http.request, []];
    http.request = (...args) => seen.push(args[0]) && before(...args);
    later(() => (http.request = before));
    mounted().mockQuery({ name: 'Q', data: { a: 1 } });
    expect([await text(await replyTo(send())), seen]).to.deep.equal([
      '{"data":{"a":1}}',
      [ENDPOINT],
    ]);
  });

  it('says why it cannot answer while nextTick is faked', async () => {
    mounted().mockQuery({ name: 'Q' });
    const clock = FakeTimers.install({ toFake: ['nextTick'] });
    const ticking = setInterval(() => clock.runMicrotasks(), 20);
    const error = await rejection(axios.post(ENDPOINT, { query: Q })).finally(() => {
      clearInterval(ticking);
      clock.runMicrotasks();
      clock.uninstall();
    });
    expect(error.message).to.include("Leave 'nextTick'");
  });
});

describe('A node:http request that nothing mocks', () => {
  const real = () => realServer((_, reply) => reply.end('real'));

  it('goes by its own agent, which may connect later and keep the connection', async () => {
    const url = await real();
    mounted();
    const agent = new http.Agent({ keepAlive: true });
    later(() => agent.destroy());
    let connections = 0;
    agent.createConnection = (options, done) =>
      void setTimeout(() => done(null, net.connect(options)), ++connections);
    for (const round of [1, 2]) {
      expect(await text(await replyTo(http.get(url, { agent }))), `round ${round}`).to.equal(
        'real',
      );
    }
    expect(connections).to.equal(1);
  });

  it('goes by its own createConnection', async () => {
    const { port } = new URL(await real());
    const createConnection = () => net.connect(port, '127.0.0.1');
    const args = ['http://127.0.0.1:4011/', { createConnection }];
    const requests = [http.get(...args), new http.ClientRequest(...args).end()];
    for (const outgoing of requests) expect(outgoing).to.be.instanceOf(http.ClientRequest);
    const texts = await Promise.all(requests.map((it) => replyTo(it).then(text)));
    expect(texts).to.deep.equal(['real', 'real']);
  });

  it("is told to nock's listeners, and is blocked by disableNetConnect()", async () => {
    const url = `${await real()}/a?b=1`;
    const [[heard]] = await Promise.all([
      once(nock.emitter, 'no match'),
      replyTo(http.get(url)).then(text),
    ]);
    expect(NOCK_MAJOR === 14 ? heard.href : heard.url).to.equal(url);
    nock.disableNetConnect();
    later(nock.enableNetConnect);
    expect((await once(http.get(url), 'error'))[0].message).to.include('Disallowed net connect');
  });
});
