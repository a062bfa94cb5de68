import { expect } from 'chai';
import { QueryMock } from 'querymock';
import { apollos } from '../support/apollo.mjs';
import { folderWith, realServer, rejection, thrownBy, until } from '../support/helpers.mjs';
import { later, printed } from '../support/hooks.mjs';
import { library } from '../support/library.mjs';

for (const [version, apollo] of Object.entries(apollos)) {
  const { gql, ours, ApolloClient, InMemoryCache } = apollo;
  const BOOK = gql('query Book($id: ID) { book(id: $id) { title } }');
  const ADMIN = gql('query IsAdmin { isAdmin }');
  const book = (title) => ({ book: { __typename: 'Book', title } });
  const mock = (variables, data = book('Emma'), query = BOOK) => ({
    request: { query, variables },
    result: { data },
    delay: 0,
  });

  function clientWith(mocks, options) {
    // Apollo 3.14 says at every miss that its own onError is deprecated.
    apollo.setLogVerbosity('error');
    later(() => apollo.setLogVerbosity('log'));
    const link = new ours.MockLink(mocks, ...apollo.linkArguments(options));
    const client = new ApolloClient({ link, cache: new InMemoryCache() });
    later(() => client.stop());
    const ask = (query, variables, context) =>
      client.query({ query, variables, context, fetchPolicy: 'no-cache' });
    return Object.assign(ask, { client });
  }

  function tied(options) {
    const queryMock = new QueryMock(options);
    ours.setQueryMock(queryMock);
    later(() => (ours.setQueryMock(undefined), queryMock.cleanup()));
    return queryMock;
  }

  describe(`The MockLink for Apollo ${version}`, () => {
    async function explanation(mocks, ...call) {
      const { message } = await rejection(clientWith(mocks)(...call));
      expect(message).to.match(/^No more mocked responses/);
      expect(printed).to.have.length(1);
      return printed.pop();
    }

    it('explains a miss, with a mock to paste into the array', async () => {
      const variables = { id: new Date(0) };
      const text = await explanation([mock({ id: 1 }), mock({ id: 1 })], BOOK, variables);
      expect(text.match(/id: expected 1/g)).to.have.length(1);
      expect(text).to.match(
        /Nearest mock:\n {2}"Book" at spec.apollo.link.spec.mjs:\d+, mocks\[0\]/,
      );

      const [source] = text.match(/^ {2}\{$[^]*^ {2}\}$/m);
      const pasted = new Function('BookDocument', `return ${source.trim()}`)(BOOK);
      expect((await clientWith([pasted])(BOOK, variables)).data).to.deep.equal(book('title'));
      expect(printed).to.deep.equal([]);
    });

    it('suggests a predicate for variables that are too long to show', async () => {
      const variables = { id: 'x'.repeat(2000) };
      const [source] = (await explanation([], BOOK, variables)).match(/^ {2}\{$[^]*^ {2}\}$/m);
      const pasted = new Function('BookDocument', `return ${source.trim()}`)(BOOK);
      expect((await clientWith([pasted])(BOOK, variables)).data).to.deep.equal(book('title'));
    });

    const other = (fields) => gql(`query Book($id: ID) { book(id: $id) { ${fields} } }`);
    for (const [reason, mocks, ...call] of [
      ['no mocks are registered', [], ADMIN],
      ['the name is unknown', [mock()], ADMIN],
      ['the request selects book.isbn, and it does not', [mock()], other('title isbn')],
      ['Apollo compares the text', [mock({}, {}, other('isbn title'))], other('title isbn')],
      ['A Date is not its text', [mock({ id: new Date(0).toJSON() })], BOOK, { id: new Date(0) }],
      [
        'returned false',
        [version === '3' ? { ...mock(), variableMatcher: () => false } : mock(() => false)],
        BOOK,
        { id: 1 },
      ],
    ]) {
      it(`says that ${reason}`, async () =>
        expect(await explanation(mocks, ...call)).to.include(reason));
    }

    it('says that a mock is used up', async () => {
      const ask = clientWith([mock()]);
      await ask(BOOK);
      await rejection(ask(BOOK));
      expect(printed.join()).to.include('used up after 1 call: raise "maxUsageCount"');
    });

    it('names a wrong fixture, and sends it as it is', async () => {
      const ask = clientWith([mock({}, { book: { titel: 'a' } }), { ...mock(), result: {} }]);
      expect((await ask(BOOK)).data).to.deep.equal({ book: { titel: 'a' } });
      expect((await ask(BOOK)).data).to.equal(undefined);
      expect(printed.join('\n')).to.match(
        /mocks\[0\]\), book.title .*\n.*mocks\[1\]\), "result" has no "data"/,
      );
    });

    it('is silent with showWarnings: false', async () => {
      const { warn } = console;
      later(() => (console.warn = warn));
      console.warn = (text) => printed.push(text);
      const ask = clientWith([{ ...mock({}, {}), variables: {} }], { showWarnings: false });
      await ask(BOOK);
      await rejection(ask(ADMIN));
      expect(printed).to.deep.equal([]);
    });

    it('hands on the promise of an async result, as Apollo does, with a warning', async () => {
      const resultFrom = ({ MockLink }, result) =>
        new Promise((next) =>
          new MockLink([{ ...mock(), result }])
            .request({ query: BOOK, variables: {} })
            .subscribe({ next: (it) => next({ it }) }),
        );
      const promise = Promise.resolve({ data: book('Emma') });
      const warns = async () => {
        expect((await resultFrom(apollo.theirs, () => promise)).it).to.equal(promise);
        for (const result of [() => promise, promise]) {
          expect((await resultFrom(ours, result)).it).to.equal(promise);
          expect(printed.splice(0).join()).to.include('"result" is a promise, and Apollo does not');
        }
      };
      await warns();
      tied({ changeServerResponse: (_, body) => body });
      await warns();
    });

    it('names a field that holds a function', async () => {
      await clientWith([
        mock(
          {},
          book(() => 'Emma'),
        ),
      ])(BOOK);
      expect(printed.join()).to.include('book.title is selected but missing');
    });

    it('names a key that has no effect, though no call comes', () => {
      clientWith([{ ...mock(), variables: { id: 1 } }]);
      expect(printed.join()).to.include('"variables" has no effect. Move it into "request".');
    });

    it('checks a field that a variable includes, and one in a fragment', async () => {
      const query =
        gql(`query Book($all: Boolean = false) { book { ...Title isbn @include(if: $all) } }
        fragment Title on Book { title }`);
      const untitled = { book: { __typename: 'Book' } };
      const ask = clientWith([
        mock({ all: false }, book('Emma'), query),
        mock({ all: true }, book('Emma'), query),
        mock({ all: false }, untitled, query),
      ]);
      for (const all of [false, true, false]) await ask(query, { all });
      expect(printed).to.have.length(2);
      expect(printed[0]).to.include('mocks[1]), book.isbn is selected but missing');
      expect(printed[1]).to.include('mocks[2]), book.title is selected but missing');
    });

    it("takes Apollo's choice from a long array, where a default is only for the client", async () => {
      const query = gql(`query Book($id: ID, $key: String = "a") {
        book(id: $id) { title liked(key: $key) @client }
      }`);
      const mocks = [
        ...Array.from({ length: 60 }, (_, id) => mock({ id }, book('Other'), query)),
        mock({ id: 'x' }, book('Implied'), query),
        mock({ id: 'x', key: 'a' }, book('Spelt out'), query),
      ];
      const sent = gql('query Book($id: ID) { book(id: $id) { title } }');
      const resultFrom = ({ MockLink }) =>
        new Promise((next, error) =>
          new MockLink(mocks)
            .request({ query: sent, variables: { id: 'x', key: 'a' } })
            .subscribe({ next, error }),
        );
      expect(await resultFrom(ours)).to.deep.equal(await resultFrom(apollo.theirs));
    });

    it('sends what JSON cannot carry', async () => {
      const circular = { __typename: 'Book', title: 1n };
      circular.self = circular;
      const ask = clientWith([mock({}, { book: circular })]);
      expect((await ask(BOOK)).data.book.title).to.equal(1n);
    });
  });

  describe(`setQueryMock with Apollo ${version}`, () => {
    it("makes a link's calls the QueryMock's", async () => {
      const queryMock = tied();
      await clientWith([mock({ id: 1 })])(BOOK, { id: 1 }, { headers: { 'X-Team': 'a' } });
      expect(queryMock.calls()[0]).to.deep.include({
        operationName: 'Book',
        variables: { id: 1 },
        response: { data: book('Emma') },
      });
      expect(queryMock.headers()['x-team']).to.equal('a');
      queryMock.verify({ unused: true });
    });

    it('answers from the array first, and then from the mocks, in a later task', async () => {
      const queryMock = tied();
      const handle = queryMock.mockQuery({ name: 'Book', data: book('Dune') });
      const ask = clientWith([mock()]);
      expect((await ask(BOOK)).data).to.deep.equal(book('Emma'));
      let title;
      const second = ask(BOOK).then(({ data }) => (title = data.book.title));
      for (let turn = 0; turn < 100; turn++) await undefined;
      expect(title).to.equal(undefined);
      expect([await second, handle.callCount, queryMock.callCount]).to.deep.equal(['Dune', 1, 2]);
      expect(printed).to.deep.equal([]);
    });

    it('records the variables as they were at the call', async () => {
      const queryMock = tied();
      const variables = { id: { of: 1 } };
      const reply = clientWith([mock({ id: { of: 1 } })])(BOOK, variables);
      await queryMock.waitForCall();
      variables.id.of = 2;
      await reply;
      expect(queryMock.variables()).to.deep.equal({ id: { of: 1 } });
    });

    it('knows the unused mocks of a link that has outlasted a reset', async () => {
      const queryMock = tied();
      const ask = clientWith([mock({ id: 1 }), mock({ id: 2 })]);
      queryMock.reset();
      await ask(BOOK, { id: 1 });
      expect(() => queryMock.verify({ unused: true })).to.throw(
        /1 problem:[^]*mocks\[1\]\) was never called/,
      );
    });

    it('knows which mocks a link used before it was tied', async () => {
      const ask = clientWith([1, 2, 3].map((id) => mock({ id })));
      await ask(BOOK, { id: 1 });
      const queryMock = tied();
      await ask(BOOK, { id: 2 });
      expect(queryMock.allVariables()).to.deep.equal([{ id: 2 }]);
      expect(() => queryMock.verify({ unused: true })).to.throw(
        /1 problem:[^]*mocks\[2\]\) was never called/,
      );
    });

    it("keeps each link's array to itself", async () => {
      tied({ onMiss: 'warn' });
      clientWith([mock()]);
      await rejection(clientWith([])(BOOK));
    });

    it('fails verify for a miss, also after an async matcher', async () => {
      const queryMock = tied();
      queryMock.mockQuery({ name: 'Book', matchVariables: async () => false, data: {} });
      for (const query of [ADMIN, BOOK]) {
        expect((await rejection(clientWith([])(query))).message).to.match(/^No more mocked/);
      }
      expect(queryMock.unmatchedCalls()).to.have.length(2);
      expect(() => queryMock.verify()).to.throw('No mock for query "IsAdmin"');
    });

    it('holds, fails and streams as on any transport', async () => {
      const queryMock = tied();
      const ask = clientWith([]);
      const release = queryMock.mockQueryWithControlledResolution({
        name: 'Book',
        data: book('a'),
      });
      let hasReplied = false;
      const held = ask(BOOK).finally(() => (hasReplied = true));
      // Replies come in order, so this later one shows that the first is held.
      queryMock.mockQuery({ name: 'IsAdmin', data: { isAdmin: true }, times: 1 });
      await ask(ADMIN);
      expect(hasReplied).to.equal(false);
      release();
      expect((await held).data).to.deep.equal(book('a'));

      const down = new Error('Down');
      const failure = async (config) => {
        queryMock.mockQuery({ name: 'IsAdmin', ...config });
        const error = await rejection(ask(ADMIN));
        return error.networkError ?? error;
      };
      expect(await failure({ networkError: down })).to.equal(down);
      expect(await failure({ status: 503 })).to.include({ name: 'ServerError', statusCode: 503 });
      expect((await failure({ graphqlErrors: [{ message: 'No' }] })).message).to.equal('No');

      const events = queryMock.mockSubscription({ name: 'Added' });
      const titles = [];
      const ended = new Promise((complete) =>
        ask.client
          .subscribe({ query: gql('subscription Added { book { title } }') })
          .subscribe({ next: ({ data }) => titles.push(data.book.title), complete }),
      );
      for (const title of ['a', 'b']) events.next(book(title));
      events.complete();
      await ended;
      expect(titles).to.deep.equal(['a', 'b']);
    });

    it('answers from autoMock, and from a recording', async () => {
      tied({ schema: library, autoMock: true });
      expect((await clientWith([])(BOOK)).data.book.title).to.be.a('string');

      const origin = await realServer((_, reply) =>
        reply.end(JSON.stringify({ data: book('Real') })),
      );
      const file = `${folderWith()}/calls.json`;
      const recorder = tied();
      recorder.setup(`${origin}/graphql`);
      recorder.useRecording(file, { mode: 'all' });
      await clientWith([])(BOOK);
      recorder.cleanup();
      tied().useRecording(file, { mode: 'replay' });
      expect((await clientWith([])(BOOK)).data).to.deep.equal(book('Real'));
    });

    it('asks for the URL before it passes anything through', async () => {
      tied({ passthrough: true });
      expect((await rejection(clientWith([])(BOOK))).message).to.include("the real service's URL");
    });

    it('applies its options to the array', async () => {
      const strict = tied({ checkFixtures: 'fail' });
      await clientWith([mock({}, { book: {} })])(BOOK);
      expect(() => strict.verify()).to.throw('book.title is selected but missing');

      tied({ changeServerResponse: async () => ({ data: book('Changed') }) });
      expect((await clientWith([mock()])(BOOK)).data).to.deep.equal(book('Changed'));

      const checked = tied({ schema: library });
      const { data } = await clientWith([mock({}, { isAdmin: true }, ADMIN)])(ADMIN);
      expect(data).to.deep.equal({ isAdmin: true });
      expect(() => checked.verify()).to.throw('Cannot query field "isAdmin"');
    });

    it('checks a result against its schema', async () => {
      const queryMock = tied({ schema: library });
      expect((await clientWith([mock({}, book(7))])(BOOK)).data).to.deep.equal(book(7));
      expect(queryMock.warnings().map(({ path }) => path)).to.deep.equal([['book', 'title']]);
    });

    it('keeps a link with the isolated test that made it', async () => {
      const queryMock = tied();
      const asks = [];
      let go;
      const started = new Promise((resolve) => (go = resolve));
      const test = (title) =>
        queryMock.isolate(async () => {
          queryMock.mockQuery({ name: 'Book', data: book(title) });
          asks.push(clientWith([]));
          await started;
        })();
      const tests = [test('a'), test('b')];
      await until(() => asks.length === 2);
      const replies = await Promise.all(asks.map((ask) => ask(BOOK)));
      go();
      await Promise.all(tests);
      expect(replies.map(({ data }) => data.book.title)).to.deep.equal(['a', 'b']);
    });

    it('refuses what is no QueryMock', () => {
      expect(thrownBy(() => ours.setQueryMock({})).message).to.include('must be a QueryMock');
    });
  });
}
