import { expect } from 'chai';
import * as msw from 'msw';
import { setupServer } from 'msw/node';
import { ENDPOINT, ORIGIN, realServer, thrownBy } from '../support/helpers.mjs';
import { later, printed } from '../support/hooks.mjs';
import { ADA, beginTest, clients, messagesOf, paste, SCHEMA, USER, watching } from './support.mjs';

const { delay, http, HttpResponse, passthrough } = msw;
const { graphql } = msw.graphql ? msw : await import('msw/graphql');
const api = graphql.link(ENDPOINT);
const answers = (data) => () => HttpResponse.json({ data });

/** msw 3 does not know where a GraphQL handler was written. */
const placeOf = ({ info }) =>
  /spec.watch.msw.spec.mjs:\d+/.exec(info.callFrame)?.[0] ?? info.header;

function listening(strategy, ...handlers) {
  const server = setupServer(...handlers);
  server.listen({ onUnhandledRequest: strategy, onUnhandledFrame: strategy });
  const { error, warn } = console;
  console.error = () => {};
  console.warn = (text) => /^\[MSW/.test(text) || warn(text);
  later(() => (server.close(), Object.assign(console, { error, warn })));
  return server;
}

for (const [client, send] of Object.entries(clients)) {
  describe(`Watching msw, with ${client}`, () => {
    const ask = (variables = { id: '1' }, ...rest) => send({ query: USER, variables }, ...rest);

    const handlers = {
      'a GraphQL handler': () => api.query('User', answers(ADA)),
      'an HTTP handler': () => http.post(ENDPOINT, answers(ADA)),
      'a handler that reads the body': () =>
        http.post(ENDPOINT, async ({ request }) => (await request.json(), answers(ADA)())),
    };
    for (const [what, make] of Object.entries(handlers)) {
      it(`makes a call of what ${what} answers, with all the accessors`, async () => {
        const server = listening('error', make());
        const unwatched = await ask();
        const queryMock = watching(server);
        expect(await ask({ id: '7' }, ENDPOINT, { 'x-team': 'tea' })).to.deep.equal(unwatched);
        expect(queryMock.callCount).to.equal(1);
        expect(queryMock.variables()).to.deep.equal({ id: '7' });
        expect(queryMock.header('x-team')).to.equal('tea');
        expect(queryMock.lastCall()).to.deep.include({ status: 200, response: { data: ADA } });
        expect(queryMock.warnings()).to.deep.equal([]);
      });
    }

    it('has the call while its handler is still waiting', async () => {
      let release;
      const released = new Promise((resolve) => (release = resolve));
      const server = listening(
        'error',
        api.query('User', () => released.then(answers(ADA))),
      );
      const queryMock = watching(server);
      const reply = ask();
      expect(await queryMock.waitForCall()).to.include({ id: 'User', status: undefined });
      release();
      await reply;
      expect(queryMock.responses()).to.deep.equal([{ data: ADA }]);
    });

    it("leaves msw's errors as they are", async () => {
      const fails = [
        () => HttpResponse.error(),
        () => new HttpResponse('Bad gateway', { status: 502 }),
        () => Promise.reject(new Error('Broken')),
      ];
      const server = listening('error');
      async function outcomes() {
        server.use(...fails.map((it) => api.query('User', it, { once: true })));
        const all = [await ask(), await ask(), await ask(), await ask()];
        return all.map(({ status, error }) => status ?? error);
      }
      const unwatched = await outcomes();
      const queryMock = watching(server);
      expect(await outcomes()).to.deep.equal(unwatched);
      expect(queryMock.calls().map(({ status }) => status)).to.eql([undefined, 502, 500]);
      expect(queryMock.unmatchedCalls().map(({ reason }) => reason.split('\n')[0])).to.eql([
        'No mock for query "User": its msw handler has { once: true }, and is used up.',
      ]);
    });

    it("leaves REST, and the test's own listeners, alone", async () => {
      const server = listening('error', api.query('User', answers(ADA)));
      server.use(http.post(`${ORIGIN}/search`, () => HttpResponse.json({ hits: [] })));
      const queryMock = watching(server);
      const heard = [];
      server.events.on('response:mocked', ({ response }) => heard.push(response.json()));
      for (const path of ['search', 'other']) await send({ query: 'shoes' }, `${ORIGIN}/${path}`);
      await ask();
      expect(await Promise.all(heard)).to.deep.equal([{ hits: [] }, { data: ADA }]);
      expect(queryMock.history().map(({ response }) => response)).to.deep.equal([{ data: ADA }]);
    });

    it('says so where a listener of the test has used up a body, and changes no reply', async () => {
      const server = listening('error', http.post(ENDPOINT, answers(ADA)));
      server.events.on('response:mocked', ({ response }) => response.text());
      const queryMock = watching(server);
      expect((await ask()).status).to.equal(200);
      await queryMock.settled();
      expect(messagesOf(queryMock).join()).to.include('A reply was not checked');
    });

    it('names the handler whose reply does not fit', async () => {
      const usual = api.query('User', answers({ user: { id: '1' } }));
      const passesOn = api.query('User', () => undefined);
      const override = api.query('User', answers({ user: { name: 'Ada' } }), { once: true });
      const server = listening('error', usual);
      const queryMock = watching(server);
      server.use(passesOn, override);
      await ask();
      await ask();
      const at = (it) => `In the msw handler for "User" (${placeOf(it)})`;
      expect(messagesOf(queryMock)).to.deep.equal([
        `${at(override)}, user.id is selected but missing. Add it, with null if it has no value.`,
        `${at(usual)}, user.name is selected but missing. Add it, with null if it has no value.`,
      ]);
    });

    it("holds a reply to the QueryMock's schema, and with checkFixtures: 'fail' fails", async () => {
      const server = listening(
        'error',
        api.query('User', answers({ user: { id: null, name: '' } })),
      );
      const queryMock = watching(server, { schema: SCHEMA, checkFixtures: 'fail' });
      await ask();
      expect(() => queryMock.verify()).to.throw(
        'user.id does not fit the schema: it cannot be null',
      );
    });

    for (const strategy of ['error', 'warn', 'bypass']) {
      it(`makes a miss of what nothing answers under "${strategy}", with a handler to paste`, async () => {
        const server = listening(strategy, api.query('Users', answers({})));
        const queryMock = watching(server);
        await ask();
        expect(queryMock.callCount).to.equal(0);
        expect(thrownBy(() => queryMock.verify()).message)
          .to.include('No mock for query "User": msw has no handler for it. The nearest is "Users"')
          .and.not.include('mockQuery');

        paste(queryMock.unmatchedCalls()[0], { server, graphql, HttpResponse });
        queryMock.reset();
        expect((await ask()).status).to.equal(200);
        expect(queryMock.warnings()).to.deep.equal([]);
      });
    }

    it("says why a handler does not match, and only warns with onMiss: 'warn'", async () => {
      const elsewhere = graphql.link(`${ORIGIN}/other`).query('IsAdmin', answers({}));
      const server = listening('error', api.mutation('User', answers(ADA)), elsewhere);
      const queryMock = watching(server, { onMiss: 'warn' });
      for (const query of [USER, 'query IsAdmin { admin }', '{ admin }', 'query Cut {'])
        await send({ query });
      queryMock.verify();
      expect(printed.join())
        .to.include('its msw handler is for a mutation')
        .and.include(`its msw handler does not match this request to ${ENDPOINT}`)
        .and.include('one by name cannot match it')
        .and.include('was not answered. Syntax Error');
    });

    it('makes neither a call nor a miss of what a real server answers', async () => {
      const url = `${await realServer((_, reply) => reply.end('{"data":{}}'))}/graphql`;
      const server = listening('bypass');
      const queryMock = watching(server);
      expect((await ask({}, url)).status).to.equal(200);
      server.use(graphql.link(url).query('User', () => delay(20).then(passthrough)));
      expect((await ask({}, url)).status).to.equal(200);
      expect(queryMock.history()).to.deep.equal([]);
      expect(queryMock.callCount).to.equal(0);
      expect(queryMock.warnings()).to.deep.equal([]);
    });

    it("lasts across msw's resets and its own, and ends when told", async () => {
      const server = listening('error', api.query('User', answers(ADA)));
      const queryMock = watching(server);
      server.resetHandlers();
      server.events.removeAllListeners();
      server.close();
      queryMock.cleanup();
      queryMock.reset();
      server.listen();
      await ask();
      queryMock.stop();
      queryMock.reset();
      await ask();
      expect(queryMock.callCount).to.equal(0);
      later(queryMock.watch(server));
      server.events.removeAllListeners();
      queryMock.reset();
      await ask();
      expect(queryMock.callCount).to.equal(1);
    });

    /** Ends a test the moment that msw has its request, and gives how it ended. */
    async function endsDuringRequest(...handlers) {
      const server = listening('error', ...handlers);
      const queryMock = watching(server);
      const endTest = await beginTest(queryMock);
      const hasStarted = new Promise((resolve) => server.events.on('request:start', resolve));
      const reply = ask();
      await hasStarted;
      const ending = { ...(await endTest()), warnings: messagesOf(queryMock).join() };
      await reply;
      return ending;
    }

    it('checks a reply that the test has not awaited, and lets no timer run', async () => {
      const partial = api.query('User', answers({ user: { id: '1' } }));
      const { warnings, hasTurned } = await endsDuringRequest(partial);
      expect(warnings).to.include('user.name is selected but missing');
      expect(hasTurned).to.equal(false);
    });

    it('fails a test for a miss that it has not awaited, and lets no timer run', async () => {
      const { failure, hasTurned } = await endsDuringRequest();
      expect(failure).to.include('"User": msw has no handler');
      expect(hasTurned).to.equal(false);
    });

    it('keeps the calls of isolated tests apart', async () => {
      const server = listening(
        'error',
        api.query('User', () => delay(5).then(answers(ADA))),
      );
      const queryMock = watching(server);
      const own = queryMock.isolate(async (id) => (await ask({ id }), queryMock.allVariables()));
      expect(await Promise.all([own('1'), own('2')])).to.eql([[{ id: '1' }], [{ id: '2' }]]);
    });
  });
}
