import { expect } from 'chai';
import { printed } from '../support/hooks.mjs';
import { overEachTransport } from '../support/transports.mjs';

const BOOK = 'query Book { book { title } }';
const HASH = '3f5a4b7a9f0c0d1e2f3a4b5c6d7e8f9091a2b3c4d5e6f708192a3b4c5d6e7f80';
const messages = (queryMock) => queryMock.warnings().map(({ message }) => message);

overEachTransport('A mock that does not fit', (start) => {
  for (const [what, selection, data, path, advice] of [
    [
      'a missing field',
      '{ book { title isbn } }',
      { book: { title: 'Emma' } },
      ['book', 'isbn'],
      /book\.isbn is selected but missing/,
    ],
    [
      'data wrapped twice',
      '{ book { title } a }',
      { data: { book: {} } },
      ['book'],
      /"data" is wrapped twice/,
    ],
    [
      'another root field',
      '{ book { title } }',
      { dog: {} },
      ['book'],
      /root field book .* has "dog"/,
    ],
    [
      'a name for an alias',
      '{ first: book { title } }',
      { book: { title: 'Emma' } },
      ['first'],
      /the alias "first"/,
    ],
    [
      'a fragment without __typename',
      '{ book { ...F __typename } } fragment F on Book { title }',
      { book: { title: 'Emma' } },
      ['book', '__typename'],
      /Add __typename: 'Book'/,
    ],
    [
      'two objects with one id',
      '{ books { id title } }',
      { books: ['Emma', 'Dune'].map((title) => ({ __typename: 'Book', id: '1', title })) },
      ['books', 1],
      /books\[0\] and books\[1\] .* books\[0\]\.title is "Emma"/,
    ],
  ]) {
    it(`is sent unchanged, with one warning that names its line, for ${what}`, async () => {
      const { queryMock, ask } = await start();
      queryMock.mockQuery({ name: 'Q', data });
      for (let call = 0; call < 2; call++) {
        expect(await ask(`query Q ${selection}`)).to.deep.equal({ data });
      }
      const [{ message }] = queryMock.warnings();
      expect(queryMock.warnings()).to.deep.equal([{ message, path }]);
      expect(message)
        .to.match(advice)
        .and.match(/^In the mock for "Q" \(.*:\d+\)/);
      expect(printed).to.deep.equal([`QueryMock warning: ${message}`]);
      queryMock.verify();
      queryMock.reset();
      expect(queryMock.warnings()).to.deep.equal([]);
    });
  }

  it('is told that an error needs a status', async () => {
    const { queryMock, ask } = await start();
    queryMock.mockQuery({ name: 'Book', error: new Error('Down') });
    expect(await ask(BOOK)).to.deep.equal({ data: null });
    expect(messages(queryMock)).to.have.length(1);
    expect(printed[0]).to.match(/"error" .* needs a "status".*"networkError".*"graphqlErrors"/);
  });

  it('is told that it has nothing to reply with, once it is asked', async () => {
    const { queryMock, ask } = await start();
    queryMock.mockQuery({ name: 'Book' });
    expect(printed).to.deep.equal([]);
    expect(await ask(BOOK)).to.deep.equal({ data: null });
    expect(printed[0]).to.include('nothing to reply with');
  });
});

overEachTransport('A miss on variables', (start) => {
  for (const [query, config, sent, reason] of [
    [
      '{ a }',
      { variables: { lang: 'en' } },
      {},
      /expected "en", got nothing\n.*does not declare \$lang/,
    ],
    ['($lang: ID) { a(l: $lang) }', { variables: { lnag: 'en' } }, {}, /Did you mean \$lang\?/],
    [
      '($n: Int = 10) { a(n: $n) }',
      { variables: { n: 10 } },
      {},
      /expected 10, got nothing\n.*default does not travel/,
    ],
    [
      '($n: Int = 10) { a(n: $n) }',
      { variables: {} },
      { n: 10 },
      /default of \$n, which a client .* fills in/,
    ],
    ['($n: Int) { a }', { variables: { n: 1 } }, {}, /never uses \$n/],
    ['($n: Int) { a(n: $n) }', { variables: { $n: 1 } }, { n: 1 }, /without the "\$"/],
    ['($n: Int) { a(n: $n) }', { variables: { n: null } }, {}, /undefined does not travel/],
    ['($n: Int) { a(n: $n) }', { variables: {} }, { n: 1 }, /must list all that is sent/],
    [
      '($in: In) { a(in: $in) }',
      { variables: { in: {} }, ignoreThesePropertiesInVariables: ['at'] },
      { in: { at: 1 } },
      /whole path: "in.at"/,
    ],
  ]) {
    it(`says why: ${reason.source}`, async () => {
      const { queryMock, failure } = await start();
      queryMock.mockQuery({ name: 'Q', data: { a: 1 }, ...config });
      expect(await failure(`query Q ${query}`, sent)).to.match(reason);
    });
  }
});

overEachTransport('An operation without its text', (start) => {
  const byId = { operationName: 'Book', documentId: 'abc', variables: { id: 1 } };
  const byHash = {
    operationName: 'Book',
    extensions: { persistedQuery: { version: 1, sha256Hash: HASH } },
  };

  it('is answered by the mock of its name', async () => {
    const { queryMock, post } = await start();
    const data = { book: { title: 'Emma' } };
    const mock = queryMock.mockQuery({ name: 'Book', variables: { id: 1 }, data });
    queryMock.mockQuery({ query: 'mutation Save { save }', data: ({ id }) => ({ save: id }) });
    expect(await (await post(byId)).json()).to.deep.equal({ data });
    const save = { operationName: 'Save', id: 7, variables: { id: 2 } };
    expect(await (await post(save)).json()).to.deep.equal({ data: { save: 2 } });
    expect(mock.lastCall()).to.deep.include({ operationName: 'Book', query: '', body: byId });
    expect([printed, queryMock.toContracts()]).to.deep.equal([[], []]);
    queryMock.verify();
  });

  it('misses like any other when its variables differ', async () => {
    const { queryMock, post } = await start();
    queryMock.mockQuery({ name: 'Book', variables: { id: 2 }, data: {} });
    await post(byId).catch(() => undefined);
    expect(queryMock.unmatchedCalls()[0].reason)
      .to.include('expected 2, got 1')
      .and.not.include('declare');
  });

  for (const [what, options, config] of [
    ['a schema', { schema: 'type Query { book: ID }' }, { name: 'Book' }],
    ['a mock by field', {}, { field: 'book' }],
    ['a table that lacks it', { persistedQueries: { abd: BOOK } }, { name: 'Book' }],
  ]) {
    it(`is refused with ${what}`, async () => {
      const { queryMock, post } = await start(options);
      queryMock.mockQuery(config);
      expect((await (await post(byId)).json()).errors[1].message).to.include('persistedQueries');
      expect(() => queryMock.verify()).to.throw('"abc" is unknown');
    });
  }

  it('is warned of when its hash is never followed by the text', async () => {
    const { queryMock, post } = await start();
    const mock = queryMock.mockQuery({ name: 'Book', data: {} });
    await post(byHash);
    expect(messages(queryMock)[0]).to.match(/"Book" .* never sent again .* persistedQueries/);
    expect(() => mock.assertCalled()).to.throw('persistedQueries');
    queryMock.verify();
    queryMock.cleanup();
    expect([printed.length, queryMock.warnings().length]).to.deep.equal([1, 1]);
  });

  it('fails verify for that under "fail"', async () => {
    const { queryMock, post } = await start({ checkFixtures: 'fail' });
    await post(byHash);
    expect(() => queryMock.verify()).to.throw('persistedQueries');
  });

  it('is not warned of when the text follows, with or without the hash', async () => {
    const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(BOOK));
    const sha256Hash = Array.from(new Uint8Array(digest), (it) =>
      it.toString(16).padStart(2, '0'),
    ).join('');
    const extensions = { persistedQuery: { version: 1, sha256Hash } };
    const { queryMock, post } = await start();
    for (const again of [{ query: BOOK, extensions }, { query: BOOK }]) {
      queryMock.mockQuery({ name: 'Book', data: { book: null } });
      await post({ extensions });
      await post(again);
      queryMock.verify();
      expect([printed, queryMock.warnings()]).to.deep.equal([[], []]);
      queryMock.reset();
    }
  });
});
