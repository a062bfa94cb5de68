import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import nock from 'nock';
import { QueryMock } from 'querymock';
import { ENDPOINT, NOCK_MAJOR, ORIGIN, realServer, thrownBy } from '../support/helpers.mjs';
import { later, printed } from '../support/hooks.mjs';
import { ADA, beginTest, clients, messagesOf, paste, SCHEMA, USER, watching } from './support.mjs';

const graphql = (...args) => nock(ORIGIN).post('/graphql', ...args);
const PARTIAL = { data: { user: { id: '1' } } };
const HERE = String.raw`spec.watch.nock.spec.mjs:\d+`;

for (const [client, send] of Object.entries(clients)) {
  describe(`Watching nock, with ${client}`, () => {
    beforeEach(() => {
      if (!nock.isActive()) nock.activate();
      later(() => (nock.cleanAll(), nock.enableNetConnect()));
    });
    const ask = (variables = { id: '1' }, ...rest) => send({ query: USER, variables }, ...rest);

    it('makes a call of each operation, with all the accessors', async () => {
      graphql().reply(200, { data: ADA });
      const queryMock = watching(nock);
      const waited = queryMock.waitForCall();
      await ask({ id: '7' }, ENDPOINT, { 'x-team': 'tea' });
      expect(queryMock.callCount).to.equal(1);
      expect(queryMock.variables()).to.deep.equal({ id: '7' });
      expect(queryMock.header('x-team')).to.equal('tea');
      expect(queryMock.lastCall()).to.deep.include({ status: 200, response: { data: ADA } });
      expect(await waited).to.include({ operationName: 'User', url: '/graphql' });
      expect(queryMock.warnings()).to.deep.equal([]);
    });

    const text = JSON.stringify(PARTIAL);
    const gzipped = { 'content-encoding': 'gzip' };
    const withCallback = (done) => setTimeout(done, 1, null, PARTIAL);
    const replies = {
      'an object': (it) => it.reply(200, PARTIAL),
      'a text': (it) => it.reply(200, ` ${text}`),
      'a buffer': (it) => it.reply(200, Buffer.from(text)),
      'a gzipped body': (it) => it.reply(200, gzipSync(text), gzipped),
      'a function': (it) => it.reply(200, () => PARTIAL),
      'an async function of the whole reply': (it) =>
        it.reply(async () => [201, gzipSync(text), gzipped]),
      'a function with a callback': (it) =>
        it.reply(
          200,
          NOCK_MAJOR === 14 ? (_, __, done) => withCallback(done) : (_, done) => withCallback(done),
        ),
      'a stream': (it) => it.reply(200, () => Readable.from([text.slice(0, 9), text.slice(9)])),
      'a delayed object': (it) => it.delay(5).reply(200, PARTIAL),
    };
    for (const [what, reply] of Object.entries(replies)) {
      it(`leaves ${what} as it is, and checks it`, async () => {
        reply(graphql());
        const unwatched = await ask();
        const queryMock = watching(nock);
        reply(graphql());
        expect(await ask()).to.deep.equal(unwatched);
        expect(queryMock.response()).to.deep.equal(PARTIAL);
        expect(messagesOf(queryMock).join()).to.match(
          RegExp(`^In the nock interceptor for "User" \\(${HERE}\\), user.name is selected but`),
        );
      });
    }

    it("leaves nock's errors as they are", async () => {
      async function outcomes() {
        graphql().replyWithError('Down');
        graphql().reply(502, 'Bad gateway');
        graphql().reply(async () => Promise.reject(new Error('Broken')));
        return [await ask(), await ask(), await ask(), await ask()];
      }
      const unwatched = await outcomes();
      const queryMock = watching(nock);
      expect(await outcomes()).to.deep.equal(unwatched);
      expect(queryMock.calls().map(({ status }) => status)).to.eql([undefined, 502, undefined]);
      expect(queryMock.unmatchedCalls()).to.have.length(1);
    });

    it('leaves REST alone, also where it has a "query" or an "id"', async () => {
      const queryMock = watching(nock);
      const bodies = [{ query: 'shoes' }, { query: '{"a":1}' }, { query: { all: {} } }, { id: 5 }];
      bodies.push({ id: 5, name: 'A saved one', query: USER });
      nock(ORIGIN).post('/search').times(bodies.length).reply(200, { hits: [] });
      for (const body of [...bodies, ...bodies]) await send(body, `${ORIGIN}/search`);
      expect(queryMock.history()).to.deep.equal([]);
      expect(queryMock.warnings()).to.deep.equal([]);
      queryMock.verify();
    });

    it("holds a reply and its operation to the QueryMock's schema, and fills nothing in", async () => {
      const queryMock = watching(nock, { schema: SCHEMA, onMiss: 'warn' });
      const body = { data: { user: { name: 7 } } };
      graphql().twice().reply(200, body);
      expect((await ask()).text).to.equal(JSON.stringify(body));
      await send({ query: 'query Typo { user { name nmae } }' });
      expect(messagesOf(queryMock).join('\n'))
        .to.include('user.id is selected but missing. Add it, with a value of the type ID!')
        .and.include('user.name does not fit the schema: String takes a string, not 7.')
        .and.include('Cannot query field "nmae"')
        .and.not.include('nmae is selected but missing');
    });

    it('checks each operation of a batch against its own reply', async () => {
      const queryMock = watching(nock);
      graphql().reply(200, [{ data: { admin: true } }, PARTIAL]);
      await send([{ query: 'query IsAdmin { admin }' }, { query: USER }]);
      expect(queryMock.responses()).to.deep.equal([{ data: { admin: true } }, PARTIAL]);
      expect(queryMock.warnings().map(({ path }) => path)).to.deep.equal([['user', 'name']]);
    });

    it('knows a persisted query by the text that it first came with', async () => {
      const queryMock = watching(nock);
      const extensions = { persistedQuery: { version: 1, sha256Hash: `hash-${client}` } };
      const byHash = { operationName: 'User', extensions };
      graphql().reply(200, { errors: [{ message: 'PersistedQueryNotFound' }] });
      graphql().reply(200, { data: ADA });
      graphql().reply(200, PARTIAL);
      for (const body of [byHash, { ...byHash, query: USER }, byHash]) await send(body);
      expect(queryMock.responses()).to.deep.equal([{ data: ADA }, PARTIAL]);
      expect(queryMock.warnings()).to.have.length(1);
    });

    it('warns of a syntax error that an interceptor answers', async () => {
      const queryMock = watching(nock);
      graphql().reply(200, { data: ADA });
      expect((await send({ query: 'query User { user {' })).status).to.equal(200);
      expect(messagesOf(queryMock).join()).to.include('a server would refuse it. Syntax Error');
      queryMock.verify();
    });

    it('says how the nearest interceptor differs, and suggests one that answers', async () => {
      const queryMock = watching(nock);
      graphql({ query: USER, variables: { id: 7 } }).reply(200, { data: ADA });
      await ask({ id: '7' });
      expect(thrownBy(() => queryMock.verify()).message)
        .to.include('No mock for query "User": no nock interceptor matches its request.')
        .and.match(RegExp(`${HERE}\\n +variables.id: expected 7 \\(number\\), got "7"`));

      paste(queryMock.unmatchedCalls()[0], { nock });
      await send({ query: 'query Users { users { id } }' });
      expect(queryMock.unmatchedCalls().map((it) => it.operationName)).to.eql(['User', 'Users']);
      queryMock.reset();
      expect((await ask({ id: '7' })).status).to.equal(200);
      expect(queryMock.warnings()).to.deep.equal([]);
    });

    it('says that an interceptor is used up', async () => {
      const queryMock = watching(nock, { onMiss: 'warn' });
      graphql().reply(200, { data: ADA });
      await ask();
      await ask();
      queryMock.verify();
      expect(printed.join()).to.match(RegExp(`its nock interceptor \\(${HERE}\\) is used up`));
    });

    it('makes a miss of what disableNetConnect() refuses', async () => {
      nock.disableNetConnect();
      const unwatched = await ask();
      const queryMock = watching(nock);
      expect(await ask()).to.deep.equal(unwatched);
      expect(thrownBy(() => queryMock.verify()).message).to.include(
        `No mock for query "User": nock has no interceptor left for POST ${ENDPOINT}.`,
      );
    });

    it('makes neither a call nor a miss of what may go to a real server', async () => {
      const origin = await realServer((_, reply) => reply.end('{"data":{}}'));
      const queryMock = watching(nock);
      const askReal = async () => expect((await ask({}, `${origin}/graphql`)).status).to.equal(200);
      await askReal();
      nock.disableNetConnect();
      nock.enableNetConnect('127.0.0.1');
      await askReal();
      nock(origin, { allowUnmocked: true }).post('/graphql', { other: 1 }).reply(200);
      await askReal();
      expect(queryMock.history()).to.deep.equal([]);
    });

    it('lasts across resets and restarts of nock, counts once, and ends when told', async () => {
      const queryMock = watching(nock);
      queryMock.watch(nock);
      queryMock.cleanup();
      nock.cleanAll();
      nock.restore();
      nock.activate();
      queryMock.reset();
      graphql().twice().reply(200, { data: ADA });
      await ask();
      queryMock.stop();
      await ask();
      await ask();
      expect(queryMock.history()).to.have.length(1);
    });

    it('fails a test that ends as its miss comes, and lets no timer run before the next', async () => {
      graphql(/Other/).reply(200, { data: ADA });
      const endTest = await beginTest(watching(nock));
      const isRefused = new Promise((resolve) => nock.emitter.once('no match', resolve));
      const reply = ask();
      await isRefused;
      const { failure, hasTurned } = await endTest();
      expect(hasTurned).to.equal(false);
      expect(failure).to.include('No mock for query "User"');
      await reply;
    });

    it("counts the QueryMock's own calls and misses once, beside an interceptor's", async () => {
      const queryMock = watching(nock);
      nock(ORIGIN)
        .post('/graphql', /Earlier/)
        .reply(200, { data: { a: 1 } });
      queryMock.setup(ENDPOINT);
      later(() => queryMock.cleanup());
      queryMock.mockQuery({ name: 'Own', data: { a: 1 } });
      nock(ORIGIN)
        .post('/graphql', /Later/)
        .reply(200, { data: { a: 1 } });
      const names = ['Own', 'Earlier', 'Later', 'Missed'];
      for (const name of names) await send({ query: `query ${name} { a }` });
      expect(queryMock.history().map(({ id }) => id)).to.deep.equal(names);
      expect(queryMock.unmatchedCalls().map(({ id }) => id)).to.deep.equal(['Missed']);
    });
  });
}

describe('watch', () => {
  it('names what it takes', () => {
    const watch = (other) => new QueryMock().watch(other);
    expect(() => watch(undefined)).to.throw(/setupServer\(\).* or nock itself.* got undefined/);
    expect(() => watch(nock(ORIGIN))).to.throw('but got one scope of nock');
  });
});
