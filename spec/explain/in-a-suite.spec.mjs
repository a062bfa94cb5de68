import { expect } from 'chai';
import { gql, QueryMock } from 'querymock';
import { attachedHooks, ENDPOINT, jsonPost, rejection, thrownBy } from '../support/helpers.mjs';
import { printed } from '../support/hooks.mjs';
import { library } from '../support/library.mjs';
import { withMocks } from '../support/shared-helper.mjs';

const ask = async (queryMock, query, variables) =>
  (await queryMock.fetch(ENDPOINT, jsonPost({ query, variables }))).json();
const messages = (queryMock) => queryMock.warnings().map(({ message }) => message);
const responding = (query, data, variables) => ({
  request: { query: gql(query), variables },
  result: { data },
});

describe("onMiss: 'warn'", () => {
  it('fails the request and no test, and warns once', async () => {
    const queryMock = new QueryMock({ onMiss: 'warn' });
    const hooks = attachedHooks(queryMock);
    hooks.before();
    for (let n = 0; n < 2; n++) {
      expect((await rejection(ask(queryMock, 'query A { a }'))).message).to.match(/^No mock for/);
    }
    queryMock.verify();
    await hooks.after();
    const [{ reason }] = queryMock.unmatchedCalls();
    expect(queryMock.unmatchedCalls()).to.have.length(2);
    expect([messages(queryMock), printed]).to.deep.equal([
      [reason],
      [`QueryMock warning: ${reason}`],
    ]);
  });

  it('still fails for a broken mock', async () => {
    const queryMock = new QueryMock({ onMiss: 'warn' });
    queryMock.mockQuery({ name: 'A', data: () => JSON.parse('{') });
    await rejection(ask(queryMock, 'query A { a }'));
    expect(() => queryMock.verify()).to.throw('the data function threw');
  });

  it('is one of two values', () => {
    expect(thrownBy(() => new QueryMock({ onMiss: 'off' })).message).to.include('"fail", "warn"');
  });
});

describe('A message', () => {
  it('names the test, and not the helpers that registered the mock', async () => {
    const setUp = () => withMocks([responding('query A { a }', {})]);
    const [queryMock, here] = [setUp(), new Error().stack.match(/in-a-suite.spec.mjs:\d+/)[0]];
    await ask(queryMock, 'query A { a }');
    expect(printed.join()).to.include(`${here}, mocks[0]`);
  });

  for (const [selection, data, message] of [
    ['{ a b }', {}, 'the data is missing the selected fields a and b. Add them, with null'],
    [
      '{ books { id title isbn } }',
      { books: [{}, {}, {}] },
      /books\[0\] is missing the selected fields id, title and isbn\. Add them.* for 2 others\.$/,
    ],
    [
      '{ book { title isbn } }',
      { book: { titel: 'a' } },
      'title and isbn. For title: There is "titel": rename that to "title". Add the rest',
    ],
  ]) {
    it(`lists an object's missing fields in one sentence: ${selection}`, async () => {
      const queryMock = new QueryMock();
      queryMock.mockQuery({ name: 'Q', data });
      await ask(queryMock, `query Q ${selection}`);
      expect(messages(queryMock)).to.have.length(1);
      expect(printed[0]).to[typeof message === 'string' ? 'include' : 'match'](message);
    });
  }

  it("shows a repeated mock once, and suggests one in Apollo's form", async () => {
    const query = 'query A($id: ID) { a(id: $id) }';
    const queryMock = withMocks([1, 1, 2, 1].map((id) => responding(query, { a: 1 }, { id })));
    await ask(queryMock, query, { id: 1 });
    const { message } = await rejection(ask(queryMock, query, { id: 3 }));
    expect(message.match(/id: expected \d/g)).to.deep.equal(['id: expected 1', 'id: expected 2']);

    const source = message.slice(message.indexOf('add to the mocks:') + 17).trim();
    queryMock.mockResponses([new Function('ADocument', `return ${source}`)(gql(query))]);
    expect(await ask(queryMock, query, { id: 3 })).to.deep.equal({ data: { a: 'a' } });
  });

  for (const [on, __typename, options] of [
    ['Contact', 'Contract'],
    ['Contract', 'Contact'],
    ['Plan', 'Plant'],
    [
      'Card',
      'Cart',
      {
        schema: 'type Query { n: N } union N = Card | Cart type Card { a: ID } type Cart { a: ID }',
      },
    ],
  ]) {
    it(`does not take ${__typename} for a typo of ${on}`, async () => {
      const query = `query Q { n { __typename ... on ${on} { a } } }`;
      const queryMock = withMocks([responding(query, { n: { __typename, a: '1' } })], options);
      await ask(queryMock, query);
      expect(messages(queryMock)).to.deep.equal([]);
    });
  }
});

describe("With a schema, Apollo's result", () => {
  async function warningsFor(selection, data) {
    const query = `query Q ${selection}`;
    const queryMock = withMocks([responding(query, data)], { schema: library });
    expect(await ask(queryMock, query)).to.deep.equal({ data });
    return queryMock.warnings();
  }

  const SEARCH = '{ search { __typename ... on Book { n: pages } ... on Movie { minutes } } }';
  for (const [selection, data, path, message] of [
    ['{ books { id } }', { books: null }, 'books', 'cannot be null'],
    ['{ books { id } }', { books: [{ id: 1 }, null] }, 'books.1', 'cannot be null'],
    ['{ books { id } }', { books: { id: 1 } }, 'books', 'a list takes an array'],
    ['{ book { id } }', { book: [{ id: 1 }] }, 'book', 'Book takes an object'],
    ['{ book { id } }', { book: 'Emma' }, 'book', 'Book takes an object'],
    ['{ book { pages } }', { book: { pages: 'three' } }, 'book.pages', 'Int takes a whole number'],
    ['{ book { genre } }', { book: { genre: 'CRIM' } }, 'book.genre', '"CRIME"'],
    ['{ book { id } }', { book: { __typename: 'Bok', id: 1 } }, 'book.__typename', '"Book"'],
    [SEARCH, { search: [{ __typename: 'Bok', n: 1 }] }, 'search.0.__typename', '"Book"'],
    [
      SEARCH,
      { search: [1.5, 2.5].map((n) => ({ __typename: 'Book', n })) },
      'search.0.n',
      '1 other',
    ],
  ]) {
    it(`is sent as it is, with a warning for ${JSON.stringify(data)}`, async () => {
      const warnings = await warningsFor(selection, data);
      expect(warnings.map((it) => it.path.join('.'))).to.deep.equal([path]);
      expect(warnings[0].message).to.include(message);
    });
  }

  it('passes where it fits', async () => {
    const book = { id: 1, isbn: null, meta: { a: [1] }, grid: [[1]], reviews: [null], spare: 1 };
    const selection = '{ book { id isbn meta grid reviews { stars } } }';
    expect(await warningsFor(selection, { book })).to.deep.equal([]);
  });
});

describe('A reply is sent, and a miss is one, when a test has broken', () => {
  const broken = () => {
    throw new Error('Stubbed');
  };
  for (const [name, owner, key] of [
    ['Error.prepareStackTrace', Error, 'prepareStackTrace'],
    ['Error.captureStackTrace', Error, 'captureStackTrace'],
    ['process.cwd', process, 'cwd'],
    ['Math.random', Math, 'random'],
    ['console.warn', console, 'warn'],
    ['toLocaleString', Number.prototype, 'toLocaleString'],
  ]) {
    it(name, async () => {
      const queryMock = new QueryMock();
      const real = owner[key];
      owner[key] = broken;
      let reply, error;
      try {
        queryMock.mockQuery({ name: 'A', data: { a: [{}, {}] }, times: 1 });
        reply = await ask(queryMock, 'query A { a { id } }');
        error = await ask(queryMock, 'query A { a { id } }').catch((it) => it);
      } finally {
        owner[key] = real;
      }
      expect(reply).to.deep.equal({ data: { a: [{}, {}] } });
      expect(error.message).to.include('No mock for query "A"');
      expect(queryMock.unmatchedCalls()).to.have.length(1);
    });
  }
});
