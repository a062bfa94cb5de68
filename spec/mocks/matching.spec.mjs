import { expect } from 'chai';
import { expect as jest } from 'expect';
import { gql } from 'querymock';
import { overEachTransport } from '../support/transports.mjs';

const USER = 'query User($id: ID, $input: Input) { user(id: $id, input: $input) { name } }';

overEachTransport('Matching', (start) => {
  /** Registers a mock for each config, which answers with its position. */
  async function competing(...configs) {
    const client = await start();
    configs.forEach((config, n) =>
      client.queryMock.mockQuery({ name: 'User', data: { n }, ...config }),
    );
    const winner = async (variables) => (await client.ask(USER, variables)).data.n;
    return { ...client, winner };
  }

  it('reads the name from the document, and lets operationName pick among several', async () => {
    const { queryMock, ask, post } = await start();
    queryMock.mockQuery({ name: 'A', data: { a: 1 } });
    queryMock.mockQuery({ name: 'B', data: { b: 2 } });
    expect(await ask('# query B\nquery A { a }')).to.deep.equal({ data: { a: 1 } });
    const reply = await post({ query: 'query A { a } query B { b }', operationName: 'B' });
    expect(await reply.json()).to.deep.equal({ data: { b: 2 } });
  });

  it('matches a RegExp name every time, even with the g flag', async () => {
    const { winner } = await competing({ name: /^Us/g });
    expect([await winner(), await winner()]).to.deep.equal([0, 0]);
  });

  it('takes a document as text, as an AST or as a String object', async () => {
    for (const query of [USER, gql(USER), new String(USER)]) {
      const { winner, queryMock } = await competing({ name: undefined, query });
      expect(await winner()).to.equal(0);
      queryMock.cleanup();
    }
  });

  it('matches an anonymous document on content, whatever its layout and __typename', async () => {
    const { queryMock, ask, failure } = await start();
    queryMock.mockQuery({ query: '{books{...F}} fragment F on Book {id}', data: { books: [] } });
    const sent = 'fragment F on Book { id __typename }\nquery {\n books { ...F __typename }\n}';
    expect(await ask(sent)).to.deep.equal({ data: { books: [] } });
    expect(await failure('{books{...F}} fragment F on Book {title}')).to.include('anonymous query');
  });

  it('matches a root field behind an alias or a fragment, unless it is skipped', async () => {
    const { queryMock, ask, failure } = await start();
    const books = queryMock.mockQuery({ field: 'books', data: {} });
    await ask('{ all: books { id } }');
    await ask('query Q { ... on Query { books { id } } }');
    await failure('query ($no: Boolean = true) { books @skip(if: $no) { id } me }');
    expect(books.callCount).to.equal(2);
  });

  it('narrows by kind of operation', async () => {
    const { winner, ask } = await competing({ operation: 'query' }, { operation: 'mutation' });
    expect(await winner()).to.equal(0);
    expect((await ask('mutation User { a }')).data.n).to.equal(1);
  });

  it('compares variables as they travel', async () => {
    const when = new Date('2024-05-01T00:00:00Z');
    const { winner } = await competing(
      {},
      { variables: { input: { b: null, when }, id: undefined } },
    );
    expect(await winner({ input: { when: when.toJSON(), b: null } })).to.equal(1);
    expect(await winner({ input: { when: when.toJSON() } })).to.equal(0);
    expect(await winner({ input: { when: when.toJSON(), b: null }, id: null })).to.equal(0);
  });

  it('takes RegExps and asymmetric matchers, at any depth', async () => {
    const { winner } = await competing(
      {},
      { variables: { id: /^\d+$/, input: { tags: [jest.any(String)] } } },
      { variables: jest.objectContaining({ id: 'x' }) },
    );
    expect(await winner({ id: '12', input: { tags: ['a'] } })).to.equal(1);
    expect(await winner({ id: 12, input: { tags: ['a'] } })).to.equal(0);
    expect(await winner({ id: 'x', input: {} })).to.equal(2);
  });

  it('follows matchOnVariables both ways', async () => {
    const { winner } = await competing(
      { matchOnVariables: true },
      { matchOnVariables: false, variables: { id: 1 } },
    );
    expect([await winner(), await winner({}), await winner({ id: 2 })]).to.deep.equal([0, 0, 1]);
  });

  it('ignores names and dotted paths on both sides', async () => {
    const { winner } = await competing(
      {},
      {
        variables: { id: 1, input: { items: [{ sku: 'a', nonce: 0 }] } },
        ignoreThesePropertiesInVariables: ['id', 'input.items.*.nonce'],
      },
    );
    expect(await winner({ input: { items: [{ sku: 'a', nonce: 9 }] } })).to.equal(1);
    expect(await winner({ input: { items: [{ sku: 'b', nonce: 0 }] } })).to.equal(0);
  });

  it('lets matchVariables decide alone, and awaits it', async () => {
    const { winner } = await competing(
      {},
      { variables: { id: 1 }, matchVariables: async ({ id }) => id > 5 },
    );
    expect([await winner({ id: 6 }), await winner({ id: 1 })]).to.deep.equal([1, 0]);
  });

  it('answers from limited mocks first, constrained ones first, then oldest or newest', async () => {
    const variables = { id: 1 };
    const { winner } = await competing(
      { variables },
      { variables: { id: jest.anything() } },
      {},
      { times: 1 },
      { persist: false },
      { variables, times: 2 },
    );
    const order = [];
    for (let call = 0; call < 6; call++) order.push(await winner(variables));
    expect(order).to.deep.equal([5, 5, 3, 4, 1, 1]);
    expect(await winner({})).to.equal(2);
  });

  it('never gives one use to two concurrent requests', async () => {
    const slowly = () => new Promise((resolve) => setTimeout(resolve, 5, true));
    const { winner } = await competing({}, { times: 2, matchVariables: slowly });
    const winners = await Promise.all(Array.from({ length: 6 }, () => winner()));
    expect(winners.sort()).to.deep.equal([0, 0, 0, 0, 1, 1]);
  });

  it('treats constructor and __proto__ as ordinary names', async () => {
    const { queryMock, ask, failure } = await start();
    const odd = JSON.parse('{ "__proto__": { "constructor": 1 } }');
    expect(await failure('query constructor { a }')).to.include('No mock for query "constructor"');
    const mock = queryMock.mockQuery({ name: '__proto__', variables: odd, data: odd });
    expect(await failure('query __proto__ { a }', {})).to.include('variables differ');
    const reply = await ask('query __proto__ { a }', odd);
    expect(JSON.stringify([reply.data, mock.variables()])).to.equal(JSON.stringify([odd, odd]));
    expect(mock.header('constructor')).to.equal(undefined);
  });

  it("does not run other operations' matchers", async () => {
    let runs = 0;
    const { winner } = await competing({}, { name: 'Other', matchVariables: () => ++runs });
    await winner();
    expect(runs).to.equal(0);
  });
});
