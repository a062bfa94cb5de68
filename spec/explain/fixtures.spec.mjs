import { ApolloClient, HttpLink, InMemoryCache } from '@apollo/client';
import { expect } from 'chai';
import { gql, QueryMock } from 'querymock';
import { ENDPOINT, jsonPost } from '../support/helpers.mjs';
import { later, printed } from '../support/hooks.mjs';
import { library } from '../support/library.mjs';

const ask = async (queryMock, query, variables, headers) =>
  (await queryMock.fetch(ENDPOINT, jsonPost({ query, variables }, headers))).text();
const messages = (queryMock) => queryMock.warnings().map(({ message }) => message);

async function warningsFor(selection, config, { variables, ...options } = {}) {
  const queryMock = new QueryMock(options);
  queryMock.mockQuery({ name: 'Q', ...config });
  await ask(queryMock, /^\w/.test(selection) ? selection : `query Q ${selection}`, variables);
  return messages(queryMock);
}

const book = (id, rest) => ({ __typename: 'Book', id, ...rest });
const SEARCH =
  '{ search { __typename ... on Book { title isbn } ... on Movie { title minutes } } }';

describe('The check of a reply', () => {
  it('takes Note for a type that implements Node', async () => {
    const data = { note: { __typename: 'Note', id: '1' } };
    expect(await warningsFor('{ note { __typename ... on Node { id } } }', { data })).to.deep.equal(
      [],
    );
  });

  class Shelf {
    get size() {
      return 1;
    }
  }

  for (const [selection, data, message, options] of [
    ['{ book { title } }', { book: { titel: 'a' } }, 'There is "titel": rename that to "title"'],
    ['{ me { firstName } }', { me: { first_name: 'a' } }, 'rename that to "firstName"'],
    ['{ me { avatarUrl } }', { me: { avatar: 'a' } }, 'should that be "avatarUrl"?'],
    ['{ book { name: title } }', { book: { title: 'a' } }, 'the alias "name"'],
    ['{ book { title } }', { title: 'a' }, 'The root field is left out: move "title" into book'],
    ['{ books { edges { node { id } } } }', { books: [{ id: 1 }] }, 'A level is left out'],
    ['{ book { title } }', { book: { book: { title: 'a' } } }, 'It is inside "book"'],
    ['{ book { title } }', { errors: [{ message: 'No' }] }, 'use "graphqlErrors"'],
    ['{ book { title } }', { book: { title: undefined } }, 'It is undefined'],
    ['{ book { title } }', { book: () => ({ title: 'a' }) }, 'It is a function'],
    ['{ shelf { size } }', { shelf: new Shelf() }, 'It is inherited'],
    ['{ book { constructor } }', { book: {} }, 'book.constructor is selected but missing'],
    ['{ grid { a } }', { grid: [[{ a: 1 }], [{}, {}, {}]] }, /grid\[1\]\[0\]\.a .* for 2 others/],
    ['{ book { author { name } } }', { book: { author: 'Ada' } }, 'book.author is "Ada", but'],
    ['{ books { id } }', { books: [null, 7] }, 'books[1] is 7, but'],
    ['{ book { ... { title } } }', { book: {} }, 'book.title'],
    [
      '{ hit { ...R } } fragment R on Result { ... on Book { title isbn } ... on Film { minutes } }',
      { hit: { __typename: 'Book', title: 'a' } },
      'hit.isbn',
    ],
    [
      '{ hit { ... on Item { id ... on Book { title } } } }',
      { hit: { __typename: 'Book', title: 'a' } },
      'hit.id',
    ],
    ['{ book { ... @defer { title } } }', { book: {} }, 'book.title'],
    ['{ ...F } fragment F on query_root { a }', {}, 'root field a'],
    ['{ book { ... on Book { title isbn } } }', { book: { title: 'a' } }, 'book.isbn'],
    ['{ book { ... on Book { title } } }', { book: { titel: 'a' } }, 'rename that to "title"'],
    [
      '{ book { ... on Book { ... on Node { id } } } }',
      { book: { __typename: 'Book' } },
      'book.id',
    ],
    ['{ n { ... on Owned { by { id } } } }', { n: { __typename: 'Book', by: {} } }, 'n.by.id'],
    [SEARCH, { search: [{ __typename: 'Movie', title: 'a' }] }, 'search[0].minutes'],
    [SEARCH, { search: [{ title: 'a', minutes: 1 }] }, "Add __typename: 'Movie'."],
    [SEARCH, { search: [{ __typename: null }] }, "__typename: 'Book' or __typename: 'Movie'"],
    ...['book', 'Bok', 'Books', 'Boko', 'Bool'].map((__typename) => [
      SEARCH,
      { search: [{ __typename, title: 'a', isbn: 'b' }] },
      `"${__typename}", so the fragment on Book does not apply`,
    ]),
    ['($on: Boolean!) { a @include(if: $on) }', {}, 'root field a', { variables: { on: true } }],
    ['($on: Boolean = false) { a @skip(if: $on) }', {}, 'root field a'],
    [
      '{ a { id x: n } b { id y: n } }',
      { a: book(1, { x: 1 }), b: book('1', { y: 2 }) },
      'a.x is 1 and b.y is 2',
    ],
    [
      '{ a { id } b { id n } c { id n } }',
      { a: book(1), b: book(1, { n: 1 }), c: book(1, { n: 2 }) },
      'b and c are both',
    ],
    [
      '{ a { id by { id } } }',
      { a: [1, 2].map((id) => book(1, { by: { id } })) },
      'a[0].by is { id: 1 }',
    ],
    [
      '{ a { _id n } }',
      { a: [1, 2].map((n) => ({ __typename: 'A', _id: 1, n })) },
      'a[0] and a[1]',
    ],
    [
      '{ books { id title } }',
      {
        books: [
          { id: '1', title: 'a' },
          { id: '1', title: 'b' },
        ].map((it) => book(it.id, it)),
      },
      'Give each its own id',
      {},
    ],
    [
      '{ books { __typename id title } }',
      {
        books: [
          { id: '1', title: 'a' },
          { id: '1', title: 'b' },
        ],
      },
      'Give each its own id',
      { schema: library },
    ],
    ['{ a }', () => {}, 'the data function returned nothing'],
    ['{ a }', async () => ({}), 'root field a'],
  ]) {
    it(`finds in ${selection}: ${message}`, async () => {
      const found = await warningsFor(selection, { data }, options);
      expect(found).to.have.length(1);
      expect(found[0]).to[typeof message === 'string' ? 'include' : 'match'](message);
    });
  }

  for (const [what, selection, config, options] of [
    ['extra keys', '{ book { title } }', { data: { book: { title: 'a', isbn: 'b' }, data: {} } }],
    ['null', '{ a { b } c { d } e }', { data: { a: null, c: [null], e: null } }],
    ['data: null', '{ a }', { data: null }],
    ['an empty list', '{ a { b } }', { data: { a: [] } }],
    [
      'skipped fields',
      '($on: Boolean!) { a @skip(if: $on) b @include(if: false) ... @skip(if: true) { c } }',
      { data: {} },
      { variables: { on: true } },
    ],
    ['a local field', '{ a b @client }', { data: { a: 1 } }],
    [
      'a fragment on another type',
      SEARCH,
      { data: { search: [{ __typename: 'Song', title: 'a' }] } },
    ],
    [
      "a key of another type's fragment",
      '{ n { ... on Book { title isbn } } }',
      { data: { n: { __typename: 'Movie', title: 'a' } } },
    ],
    [
      'an object that no fragment fits',
      '{ n { ... on Book { __typename title } } }',
      { data: { n: {} } },
    ],
    ...[
      ['Book', 'EBook'],
      ['IBook', 'Book'],
      ['Titled', 'Title'],
      ['Book1', 'Book2'],
    ].map(([on, __typename]) => [
      `${__typename} as a kind of ${on}`,
      `{ n { __typename ... on ${on} { id } } }`,
      { data: { n: { __typename, id: 1 } } },
    ]),
    [
      'a type with a near name',
      '{ n { ... on Card { id } ... on Node { id } } }',
      { data: { n: { __typename: 'Cart', id: 1 } } },
    ],
    [
      'JSON scalars',
      '{ a b }',
      { data: { a: { x: [1] }, b: [book(1, { n: 1 }), book(1, { n: 2 })] } },
    ],
    ['errors', '{ a b }', { data: { a: 1 }, graphqlErrors: [{ message: 'No' }] }],
    ['an Error in the data', '{ a b }', { data: { a: new Error('No') } }],
    [
      'a __typename that nothing needs',
      '{ book { __typename title } }',
      { data: { book: { title: 'a' } } },
    ],
    [
      'no __typename at the root',
      '{ ...F } fragment F on Query { __typename a }',
      { data: { a: 1 } },
    ],
    [
      'one object twice',
      '{ a { id n m } }',
      { data: { a: [book(1, { n: 1, m: { x: 1, y: 2 } }), book(1, { n: 1, m: { y: 2, x: 1 } })] } },
    ],
    [
      'one id in two types',
      '{ a { id n } }',
      { data: { a: [book(1, { n: 1 }), { __typename: 'Movie', id: 1, n: 2 }] } },
    ],
    [
      'other arguments',
      '{ a { id n(x: 1) } b { id n(x: 2) } }',
      { data: { a: book(1, { n: 1 }), b: book(1, { n: 2 }) } },
    ],
    [
      'one key for two fields',
      '{ a { id n: x } b { id n: y } }',
      { data: { a: book(1, { n: 1 }), b: book(1, { n: 2 }) } },
    ],
    [
      'an alias called id',
      '{ a { id: genre n } }',
      { data: { a: [book(1, { n: 1 }), book(1, { n: 2 })] } },
    ],
    [
      'two changes in one mutation',
      'mutation Q { a: like { id n } b: like { id n } }',
      { data: { a: book(1, { n: 1 }), b: book(1, { n: 2 }) } },
    ],
    ['a failing status', '{ a }', { status: 500, data: {} }],
    ["a handler's failure", '{ a }', { customHandler: () => [500, { oops: true }] }],
    ["a handler's page", '{ a }', { customHandler: () => [200, '<html>'] }],
    [
      'what changeServerResponse supplies',
      '{ a }',
      { changeServerResponse: () => ({ data: { a: 1 } }) },
    ],
    [
      'what a schema generates',
      '{ search { __typename ... on Node { id } ... on Book { title } } }',
      {},
      { schema: library },
    ],
  ]) {
    it(`passes ${what}`, async () => {
      expect(await warningsFor(selection, config, options)).to.deep.equal([]);
    });
  }

  it('holds an object without __typename to a fragment where the schema says that it applies', async () => {
    const lacking = async (selection, data) => {
      const queryMock = new QueryMock({ schema: library });
      const query = `query Q ${selection}`;
      queryMock.mockResponses([{ request: { query }, result: { data } }]);
      await ask(queryMock, query);
      return queryMock.warnings().map(({ path }) => path.join('.'));
    };
    const books = { books: [{ id: '1', author: { id: '2' } }] };
    expect(await lacking('{ books { id ... on Book { pages } } }', books)).to.deep.equal([
      'books.0.pages',
    ]);
    expect(
      await lacking('{ books { ... on Book { author { id ... on Author { name } } } } }', books),
    ).to.deep.equal(['books.0.author.name']);
    const search = { search: [{}] };
    expect(await lacking('{ search { ... on Titled { title } } }', search)).to.deep.equal([
      'search.0.title',
    ]);
    expect(await lacking('{ search { ... on Book { title } } }', search)).to.deep.equal([]);
  });

  it("reads a handler's body, as an object or as text", async () => {
    for (const [body, message] of [
      [{ data: { book: {} } }, 'book.title'],
      ['{"data":{"book":{}}}', 'book.title'],
      [{ book: { title: 'a' } }, 'has no "data" or "errors"'],
      [{ data: [] }, 'has [] as its "data"'],
    ]) {
      const found = await warningsFor('{ book { title } }', { customHandler: () => [200, body] });
      expect(found.join()).to.include(message);
    }
  });

  it("reads a subscription's events", async () => {
    const queryMock = new QueryMock();
    const events = queryMock.mockSubscription({ name: 'S' });
    for (const added of [{ id: 1 }, {}, {}]) events.next({ added });
    events.complete();
    await ask(queryMock, 'subscription S { added { id } }', {}, { accept: 'text/event-stream' });
    expect(queryMock.warnings().map(({ path }) => path)).to.deep.equal([['added', 'id']]);
  });

  it('looks again when a reply that was sound changes', async () => {
    const queryMock = new QueryMock();
    const data = { a: 1 };
    queryMock.mockQuery({ name: 'Q', data });
    await ask(queryMock, 'query Q { a }');
    delete data.a;
    await ask(queryMock, 'query Q { a }');
    expect(queryMock.warnings()).to.have.length(1);
  });

  it('minds a held reply with no data only if it is released', async () => {
    for (const isReleased of [false, true]) {
      const queryMock = new QueryMock();
      const release = queryMock.mockQueryWithControlledResolution({ name: 'Q' });
      const reply = ask(queryMock, 'query Q { a }').catch(String);
      await release.waitForCall();
      if (isReleased) release();
      else release.reject();
      await reply;
      expect(queryMock.warnings()).to.have.length(Number(isReleased));
    }
  });

  it('follows the variables of each call', async () => {
    const queryMock = new QueryMock();
    queryMock.mockQuery({ name: 'Q', data: { b: 1 } });
    for (const on of [false, true]) {
      await ask(queryMock, 'query Q($on: Boolean!) { b a @include(if: $on) }', { on });
      expect(queryMock.warnings()).to.have.length(Number(on));
    }
  });

  it('explains what Apollo makes of a fragment without __typename, and of a repeated id', async () => {
    const queryMock = new QueryMock();
    const link = new HttpLink({ uri: ENDPOINT, fetch: queryMock.fetch });
    const client = new ApolloClient({ link, cache: new InMemoryCache() });
    later(() => client.stop());
    queryMock.mockQuery({ name: 'One', data: { book: { title: 'Emma' } } });
    queryMock.mockQuery({
      name: 'Two',
      data: { books: ['Emma', 'Dune'].map((title) => book('1', { title })) },
    });

    const one = await client.query({
      query: gql('query One { book { ...Cover } } fragment Cover on Book { title }'),
    });
    const two = await client.query({ query: gql('query Two { books { id title } }') });
    expect(one.data).to.deep.equal({ book: {} });
    expect(two.data.books[0]).to.deep.equal(two.data.books[1]);
    expect(messages(queryMock).join('\n')).to.match(
      /fixtures.spec.mjs:\d+.*__typename: 'Book'.*\n.*books\[0\] and books\[1\]/,
    );
  });
});

describe('An option with no effect', () => {
  const handler = () => [200, { data: null }];
  for (const [config, message] of [
    [{ error: 'Down', status: 200 }, '"error" has no effect'],
    [{ status: 500, data: { a: 1 } }, '"data" has no effect'],
    [
      { status: 500, error: { a: 1 }, graphqlErrors: [{ message: 'No' }] },
      '"graphqlErrors" has no',
    ],
    [{ status: 204, data: { a: 1 } }, 'a 204 has no body'],
    [{ networkError: true, data: { a: 1 }, status: 500 }, '"data" and "status" have no effect'],
    [
      { customHandler: handler, graphqlErrors: [{ message: 'No' }] },
      '"customHandler" makes the whole',
    ],
    [{ variables: { a: 1 }, matchVariables: () => true }, '"variables" has no effect'],
    [{ variables: { a: 1 }, matchOnVariables: false }, '"variables" has no effect'],
    [{ ignoreThesePropertiesInVariables: ['a'] }, 'without "variables", any variables match'],
    [{ persist: true, times: 2 }, '"persist" has no effect'],
    [{ status: 401, error: new Error('No'), extensions: { a: 1 } }],
    [{ status: 500, data: {} }],
    [{ networkError: false, data: { a: 1 }, delay: 1 }],
    [{ networkError: true, delay: 1, times: 1, persist: false }],
    [{ customHandler: handler, responseHeaders: { a: 'b' } }],
    [{ matchOnVariables: true, ignoreThesePropertiesInVariables: ['a'] }],
  ]) {
    it(`is ${message ? 'named at registration' : 'not found'} in ${Object.keys(config).join(', ')}`, () => {
      const queryMock = new QueryMock();
      queryMock.mockQuery({ name: 'Q', ...config });
      expect(printed).to.have.length(message ? 1 : 0);
      if (message) expect(printed[0]).to.include(message).and.include('fixtures.spec.mjs');
    });
  }
});

describe('checkFixtures', () => {
  for (const [instance, mock, outcome] of [
    ['fail', undefined, 'fail'],
    ['off', undefined, 'off'],
    ['fail', 'off', 'off'],
    ['off', 'warn', 'warn'],
    [undefined, 'fail', 'fail'],
  ]) {
    it(`is "${outcome}" when the instance says ${instance} and the mock ${mock}`, async () => {
      const queryMock = new QueryMock({ checkFixtures: instance });
      queryMock.mockQuery({ name: 'Q', data: {}, checkFixtures: mock });
      expect(await ask(queryMock, 'query Q { a }')).to.equal('{"data":{}}');
      expect(queryMock.warnings()).to.have.length(outcome === 'off' ? 0 : 1);
      expect(printed).to.have.length(outcome === 'warn' ? 1 : 0);
      if (outcome === 'fail') expect(() => queryMock.verify()).to.throw('root field a');
      else queryMock.verify();
    });
  }

  it('refuses any other value', () => {
    expect(() => new QueryMock({ checkFixtures: true })).to.throw('one of "warn", "fail", "off"');
  });
});

describe('A warning', () => {
  it('belongs to each isolated test that meets it, and is printed once', async () => {
    const queryMock = new QueryMock();
    queryMock.mockQuery({ name: 'Q', data: { a: 1 } });
    const count = queryMock.isolate(async (selection) => {
      await ask(queryMock, `query Q ${selection}`);
      return queryMock.warnings().length;
    });
    expect(await Promise.all(['{ b }', '{ a }', '{ b }'].map(count))).to.deep.equal([1, 0, 1]);
    expect([queryMock.warnings().length, printed.length]).to.deep.equal([0, 1]);
  });

  it('stops coming when a server is asked for ever new fields and hashes', async () => {
    const queryMock = new QueryMock();
    queryMock.mockQuery({ name: 'Q', data: {} });
    for (let n = 0; n < 50; n++) {
      await ask(queryMock, `query Q { f${n} }`);
      await queryMock.fetch(
        ENDPOINT,
        jsonPost({ extensions: { persistedQuery: { sha256Hash: `${n}` } } }),
      );
    }
    expect([printed.length, queryMock.warnings().length]).to.deep.equal([20, 40]);
  });

  it('shows no credentials', async () => {
    const queryMock = new QueryMock();
    queryMock.mockQuery({ name: 'Q', data: { me: 'top-secret' } });
    await ask(queryMock, 'query Q { me { id } }', {}, { authorization: 'Bearer top-secret' });
    expect(printed[0]).to.include('me is "[hidden]"');
  });
});

describe('A mock that is aimed wrongly', () => {
  for (const [config, query, advice] of [
    [
      { name: 'book' },
      'query Get { book }',
      `a root field, not the operation's name. Write field: "book"`,
    ],
    [{ field: 'first' }, 'query Get { first: book }', 'an alias. Write field: "book"'],
    [{ field: 'Get' }, 'query Get { book }', 'Write name: "Get"'],
    [{ name: 'Get' }, '{ book }', 'The operation has no name'],
  ]) {
    it(`is told: ${advice}`, async () => {
      const queryMock = new QueryMock();
      queryMock.mockQuery(config);
      expect(await ask(queryMock, query).catch(String)).to.include(advice);
    });
  }

  it('is told which later mock took its calls', async () => {
    const queryMock = new QueryMock();
    for (const a of [1, 2]) queryMock.mockQuery({ name: 'Q', data: { a } });
    await ask(queryMock, 'query Q { a }');
    expect(() => queryMock.verify({ unused: true })).to.throw(/answered instead.*times: 1/);
  });
});
