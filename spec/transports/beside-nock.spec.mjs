import { createHash } from 'node:crypto';
import { once } from 'node:events';
import http from 'node:http';
import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import FakeTimers from '@sinonjs/fake-timers';
import { expect } from 'chai';
import nock from 'nock';
import { hnock } from 'querymock';
import undici from 'undici';
import {
  ask,
  causeOf,
  ENDPOINT,
  jsonPost,
  mounted,
  ORIGIN,
  realServer,
  rejection,
  until,
} from '../support/helpers.mjs';
import { later } from '../support/hooks.mjs';

const [OURS, THEIRS] = ['query Ours { a }', 'query Theirs { a }'];
const theirs = { data: 'theirs' };
const ours = { data: { a: 1 } };

function answering(options, url) {
  const queryMock = mounted(options, url);
  queryMock.mockQuery({ name: 'Ours', data: { a: 1 } });
  return queryMock;
}
const postedBy = (open) => async (url, query) => {
  const init = jsonPost({ query });
  const [reply] = await once(open(url, init).end(init.body), 'response');
  return JSON.parse(await text(reply));
};
const failureOf = async (sending) => causeOf(await rejection(sending)).message;

describe('A nock interceptor on the GraphQL URL that is made after setup', () => {
  afterEach(() => nock.cleanAll());

  for (const [client, send] of Object.entries({
    fetch: ask,
    'node:http': postedBy((...args) => http.request(...args)),
    'a ClientRequest': postedBy((...args) => new http.ClientRequest(...args)),
    undici: async (url, query) => (await undici.request(url, jsonPost({ query }))).body.json(),
  })) {
    it(`fails the request, and nothing else, if its matcher throws, by ${client}`, async () => {
      answering();
      nock(ORIGIN)
        .post('/graphql', (body) => body.variables.id === 1)
        .reply(200, theirs);
      const outcome = await send(ENDPOINT, THEIRS).then(
        JSON.stringify,
        (it) => causeOf(it).message,
      );
      expect(outcome).to.include("reading 'id'");
    });

    it(`answers what no mock fits, until it is used up, by ${client}`, async () => {
      const queryMock = answering();
      const scope = nock(ORIGIN).post('/graphql').reply(200, theirs);
      expect(await send(ENDPOINT, OURS)).to.deep.equal(ours);
      expect(await send(ENDPOINT, THEIRS)).to.deep.equal(theirs);
      scope.done();
      queryMock.verify();
      expect(queryMock.history()).to.have.length(1);
      expect(await failureOf(send(ENDPOINT, THEIRS))).to.include('No mock for query "Theirs"');
    });
  }

  for (const [what, make] of Object.entries({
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
    'a body': () => nock(ORIGIN).post('/graphql', { query: THEIRS }),
  })) {
    for (const url of [ENDPOINT, { origin: /127\.0\.0\.1:4010/, path: '/graphql' }]) {
      it(`may have ${what}, beside a QueryMock for ${url.origin ?? url}`, async () => {
        answering({}, url);
        make().reply(200, theirs);
        expect(await ask(ENDPOINT, OURS)).to.deep.equal(ours);
        expect(await ask(ENDPOINT, THEIRS)).to.deep.equal(theirs);
      });
    }
  }

  it('may belong to a scope from before setup', async () => {
    const scope = nock(ORIGIN).get('/health').reply(200);
    answering();
    scope.post('/graphql').reply(200, theirs);
    expect(await ask(ENDPOINT, OURS)).to.deep.equal(ours);
    expect(await ask(ENDPOINT, THEIRS)).to.deep.equal(theirs);
  });

  it('is an earlier one after the next setup, and is asked only once', async () => {
    const queryMock = answering();
    let asked = 0;
    nock(ORIGIN)
      .post('/graphql', () => ++asked < 0)
      .reply(200, theirs);
    queryMock.cleanup();
    queryMock.setup(ENDPOINT);
    expect(await failureOf(ask(ENDPOINT, THEIRS))).to.include('No mock for query "Theirs"');
    expect(asked).to.equal(1);
  });

  it('may send requests of its own from its reply function', async () => {
    answering();
    later(hnock.cleanAll);
    hnock(ORIGIN).get('/plain').reply(201);
    const statusOf = (path) =>
      fetch(ORIGIN + path).then(
        ({ status }) => status === 201,
        () => false,
      );
    nock(ORIGIN)
      .post('/graphql')
      .reply(200, async () => ({ data: [await statusOf('/plain'), await statusOf('/unmocked')] }));
    expect(await ask(ENDPOINT, THEIRS)).to.deep.equal({ data: [true, false] });
  });

  it('takes many requests at once with one listener on nock', async () => {
    answering();
    const before = nock.emitter.listenerCount('no match');
    const count = () => ({ data: nock.emitter.listenerCount('no match') - before });
    nock(ORIGIN).post('/graphql').times(12).reply(200, count);
    const replies = await Promise.all(Array.from({ length: 12 }, () => ask(ENDPOINT, THEIRS)));
    expect(replies).to.deep.equal(Array(12).fill({ data: 1 }));
  });

  it('says nothing of the connection that it was asked over', async () => {
    answering();
    nock(ORIGIN).post('/graphql').reply(200, theirs, { connection: 'close' });
    const reply = await fetch(ENDPOINT, jsonPost({ query: THEIRS }));
    expect(await reply.json()).to.deep.equal(theirs);
    expect([...reply.headers.keys()]).to.not.include('connection');
  });

  it('is asked too for a request that goes through nock', async () => {
    later(hnock.cleanAll);
    answering();
    hnock(ORIGIN).get('/graphql').reply(200);
    nock(ORIGIN).post('/graphql').reply(200, theirs);
    expect(await ask(ENDPOINT, THEIRS)).to.deep.equal(theirs);
  });

  it('leaves a miss that it does not match explained, once, and off the network', async () => {
    const reached = [];
    const origin = await realServer((request, reply) => reply.end(`${reached.push(request.url)}`));
    const queryMock = answering({}, `${origin}/graphql`);
    nock(origin, { allowUnmocked: true }).post('/graphql', { query: 'other' }).reply(200);
    expect(await failureOf(ask(`${origin}/graphql`, THEIRS))).to.include('No mock for query');
    expect(() => queryMock.verify()).to.throw('found 1 problem');
    expect(queryMock.warnings()).to.deep.equal([]);
    expect(reached).to.deep.equal([]);
  });

  it('comes before autoMock, which answers what it does not match', async () => {
    answering({ schema: 'type Query { a: Int! }', autoMock: true });
    nock(ORIGIN).post('/graphql', { query: THEIRS }).reply(200, theirs);
    expect((await ask(ENDPOINT, '{ a }')).data.a).to.be.a('number');
    expect(await ask(ENDPOINT, THEIRS)).to.deep.equal(theirs);
  });

  it('gets what a matcher turns down or a mock has no uses for, and each matcher runs once', async () => {
    const [queryMock, asked] = [mounted(), []];
    const matchVariables = async ({ id }) => asked.push(id) && id === 1;
    queryMock.mockQuery({ name: 'Ours', matchVariables, times: 1, data: { a: 1 } });
    nock(ORIGIN).post('/graphql').twice().reply(200, theirs);
    const replies = [];
    for (const id of [2, 1, 1]) replies.push(await ask(ENDPOINT, OURS, { id }));
    expect(replies).to.deep.equal([theirs, ours, theirs]);
    expect(asked).to.deep.equal([2, 1]);
  });

  it('does not hide a matcher that throws', async () => {
    mounted().mockQuery({ name: 'Ours', matchVariables: ({ user }) => user.id, data: { a: 1 } });
    nock(ORIGIN).post('/graphql').reply(200, theirs);
    expect(await failureOf(ask(ENDPOINT, OURS))).to.include("reading 'id'");
  });

  it('gets a batch only if no mock fits any part of it', async () => {
    answering();
    nock(ORIGIN).post('/graphql').reply(200, [theirs, theirs]);
    const send = async (...queries) =>
      (await fetch(ENDPOINT, jsonPost(queries.map((query) => ({ query }))))).json();
    const [missed, answered] = await send(THEIRS, OURS);
    expect(missed.errors[0].message).to.include('No mock for query "Theirs"');
    expect(answered).to.deep.equal(ours);
    expect(await send(THEIRS, THEIRS)).to.deep.equal([theirs, theirs]);
  });

  it('gets a hash, unless a mock has the name of its operation', async () => {
    const queryMock = answering();
    nock(ORIGIN).post('/graphql').reply(200, theirs);
    const sha256Hash = createHash('sha256').update(OURS).digest('hex');
    const extensions = { persistedQuery: { version: 1, sha256Hash } };
    const send = async (operationName) =>
      (await fetch(ENDPOINT, jsonPost({ operationName, extensions }))).json();
    expect((await send('Ours')).errors[0].message).to.equal('PersistedQueryNotFound');
    expect(await send('Theirs')).to.deep.equal(theirs);
    expect(queryMock.warnings()).to.deep.equal([]);
  });

  it('gets what is not GraphQL, but no body that was cut off', async () => {
    const queryMock = answering({ limits: { bodyBytes: 100 } });
    nock(ORIGIN)
      .put('/graphql')
      .reply(201)
      .post('/graphql')
      .reply(202)
      .options('/graphql')
      .reply(403);
    expect((await fetch(ENDPOINT, { method: 'OPTIONS' })).status).to.equal(403);
    expect((await fetch(ENDPOINT, { method: 'PUT', body: 'text' })).status).to.equal(201);
    queryMock.verify();
    expect((await fetch(ENDPOINT, jsonPost({ query: THEIRS.padEnd(200) }))).status).to.equal(413);
  });

  it('sees the request as it was sent, and gives its status, headers and compressed body', async () => {
    answering();
    const headers = { 'content-encoding': 'gzip', 'set-cookie': ['a=1', 'b=2'] };
    nock(ORIGIN, { reqheaders: { authorization: 'Bearer a' } })
      .post('/graphql', { query: 'query Zoë { a }' })
      .query({ key: '1' })
      .reply(418, gzipSync('é'), headers);
    const init = jsonPost({ query: 'query Zoë { a }' }, { authorization: 'Bearer a' });
    const reply = await fetch(`${ENDPOINT}?key=1`, init);
    expect(reply.status).to.equal(418);
    expect(reply.headers.getSetCookie()).to.deep.equal(['a=1', 'b=2']);
    expect(await reply.text()).to.equal('é');
  });

  it('gives bytes as they are', async () => {
    answering();
    nock(ORIGIN)
      .post('/graphql')
      .reply(200, Buffer.from([255, 0, 200]));
    const reply = await fetch(ENDPOINT, jsonPost({ query: THEIRS }));
    expect([...new Uint8Array(await reply.arrayBuffer())]).to.deep.equal([255, 0, 200]);
  });

  it('fails the connection, or streams', async () => {
    answering();
    const events = new PassThrough();
    nock(ORIGIN).post('/graphql').replyWithError(new Error('Down'));
    nock(ORIGIN).post('/graphql').reply(200, events);
    expect(await failureOf(ask(ENDPOINT, THEIRS))).to.equal('Down');
    events.write('data: 1\n\n');
    const reader = (await fetch(ENDPOINT, jsonPost({ query: THEIRS }))).body.getReader();
    expect(String(Buffer.from((await reader.read()).value))).to.equal('data: 1\n\n');
    await reader.cancel();
  });

  it('leaves nothing behind on nock, whether it answers or the client gives up', async () => {
    answering();
    const listeners = nock.emitter.listenerCount('no match');
    nock(ORIGIN).post('/graphql').reply(200, theirs);
    await ask(ENDPOINT, THEIRS);
    const never = nock(ORIGIN)
      .post('/graphql')
      .reply(200, () => new Promise(() => {}));
    const controller = new AbortController();
    const failed = rejection(
      fetch(ENDPOINT, { ...jsonPost({ query: THEIRS }), signal: controller.signal }),
    );
    await until(() => never.isDone());
    controller.abort();
    await failed;
    await until(() => nock.emitter.listenerCount('no match') === listeners);
  });

  it('keeps apart requests that overlap', async () => {
    const queryMock = answering();
    nock(ORIGIN).persist().post('/graphql', { query: THEIRS }).reply(200, theirs);
    const queries = [THEIRS, 'query Neither { a }', OURS, THEIRS];
    const outcomes = await Promise.allSettled(queries.map((query) => ask(ENDPOINT, query)));
    expect(outcomes.map(({ value }) => value)).to.deep.equal([theirs, undefined, ours, theirs]);
    expect(queryMock.unmatchedCalls()).to.have.length(1);
  });

  it("leaves the mocks answering under sinon's default fake timers", async () => {
    answering();
    nock(ORIGIN).post('/graphql').reply(200, theirs);
    const clock = FakeTimers.install();
    expect(await ask(ENDPOINT, OURS).finally(clock.uninstall)).to.deep.equal(ours);
  });
});

describe('A nock interceptor with a RegExp path', () => {
  afterEach(() => nock.cleanAll());

  it('leaves the lane open if that does not match', async () => {
    nock(ORIGIN)
      .post(/^\/upload\//)
      .reply(200);
    answering();
    const clock = FakeTimers.install();
    expect(await ask(ENDPOINT, OURS).finally(clock.uninstall)).to.deep.equal(ours);
  });

  it('may go by the query string', async () => {
    nock(ORIGIN).post(/key=1/).reply(200, theirs);
    answering();
    expect(await ask(`${ENDPOINT}?key=1`, OURS)).to.deep.equal(theirs);
  });
});

describe('A nock interceptor with a RegExp origin', () => {
  afterEach(() => nock.cleanAll());

  it('does not hide the mocks if it is from before setup and does not match', async () => {
    nock(/127\.0\.0\.1/)
      .post('/graphql', { query: THEIRS })
      .reply(200, theirs);
    answering();
    expect(await ask(ENDPOINT, OURS)).to.deep.equal(ours);
    expect(await ask(ENDPOINT, THEIRS)).to.deep.equal(theirs);
  });

  it('answers another path if it is made after setup', async () => {
    answering();
    nock(/127\.0\.0\.1/)
      .get('/rest')
      .reply(200, 'rest');
    expect(await ask(ENDPOINT, OURS)).to.deep.equal(ours);
    expect(await (await fetch(`${ORIGIN}/rest`)).text()).to.equal('rest');
  });

  it('does not hide an hnock mock if it is made after that', async () => {
    later(hnock.cleanAll);
    hnock(ORIGIN).get('/plain').reply(200, 'hnock');
    nock(/127\.0\.0\.1/)
      .get('/rest')
      .reply(200, 'rest');
    expect(await (await fetch(`${ORIGIN}/plain`)).text()).to.equal('hnock');
  });

  it('does not open the mocked origin if it is for another', async () => {
    const origin = await realServer((_, reply) => reply.end('real'));
    answering({}, `${origin}/graphql`);
    nock(/127\.0\.0\.2/)
      .get('/rest')
      .reply(200);
    const outcome = await fetch(`${origin}/rest`).then((it) => it.text(), causeOf);
    expect(String(outcome)).to.include('No match');
  });
});
