import { expect } from 'chai';
import { firstFrame, thrownBy } from '../support/helpers.mjs';
import { library } from '../support/library.mjs';
import { overEachTransport } from '../support/transports.mjs';

const USER =
  'query User($id: ID, $input: Input) { user(id: $id) { name friends { ...F } } } fragment F on User { id }';

/** Runs the code that a miss suggests. */
const paste = (message, queryMock) =>
  new Function('queryMock', message.slice(message.indexOf('queryMock.mock')))(queryMock);

overEachTransport('A miss', (start) => {
  it('names the nearest operation, and where it was registered', async () => {
    const { queryMock, failure } = await start();
    queryMock.mockQuery({ name: 'Orders' });
    queryMock.mockQuery({ name: 'Usre' });
    const message = await failure(USER);
    expect(message).to.match(
      /^No mock for query "User": the name is unknown. The nearest is "Usre"/,
    );
    expect(message).to.match(/"Usre" at spec.mocks.misses.spec.mjs:\d+\n {2}"Orders"/);
  });

  it('says when there are no mocks at all, and when a reset dropped the right one', async () => {
    const { queryMock, failure } = await start();
    expect(await failure(USER))
      .to.include('no mocks are registered')
      .and.not.include('dropped');
    queryMock.mockQuery({ name: 'User' });
    queryMock.reset();
    expect(await failure(USER)).to.match(
      /misses.spec.mjs:\d+ was dropped by the last setup[^]*await it there/,
    );
  });

  for (const [what, config] of Object.entries({
    'a RegExp': { name: /Us/ },
    'a field': { field: 'user' },
    'an anonymous document': { query: USER.replace('User', '') },
  })) {
    it(`says that a reset dropped a mock for ${what}, if that one would have answered`, async () => {
      const { queryMock, failure } = await start();
      queryMock.mockQuery(config);
      queryMock.reset();
      expect(await failure(USER)).to.include('was dropped by the last setup');
      expect(await failure('query Other { a }')).not.to.include('dropped');
    });
  }

  it('is spared a placeholder for a document only by a mock of that very name', async () => {
    const { queryMock, ask } = await start();
    queryMock.mockQuery({ name: /.*/, data: { any: 1 } });
    expect((await ask('test')).errors[0].message).to.include('Syntax Error');
    expect(() => queryMock.verify()).to.throw('give it to a mock as its "name"');

    queryMock.reset();
    const test = queryMock.mockQuery({ name: 'test', variables: { a: 1 }, data: { ok: 1 } });
    expect(await ask('test', { a: 1 })).to.deep.equal({ data: { ok: 1 } });
    expect(test.body().query).to.equal('test');
    expect(queryMock.warnings()[0].message).to.include('"test" is not GraphQL');
    queryMock.verify();
    expect((await ask('query test {', { a: 1 })).errors[0].message).to.include('Syntax Error');
  });

  it('shows both values and both types', async () => {
    const { queryMock, failure } = await start();
    queryMock.mockQuery({ name: 'User', variables: { id: 7 } });
    expect(await failure(USER, { id: '7' })).to.include(
      'id: expected 7 (number), got "7" (string)',
    );
  });

  it('lists the nearest mock first, and gives the runner a diff', async () => {
    const { queryMock, failure } = await start();
    const nearest = { id: 1, input: { tags: ['a', 'b'] } };
    const sent = { id: 1, input: { tags: ['a', 'c'] } };
    for (const variables of [{ id: 2 }, nearest, { id: 3, input: { tags: [] } }]) {
      queryMock.mockQuery({ name: 'User', variables });
    }
    expect(await failure(USER, sent)).to.match(
      /Nearest mocks:\n.*\n {4}input.tags\[1\]: expected "b", got "c"\n/,
    );
    expect(thrownBy(() => queryMock.verify())).to.deep.include({ expected: nearest, actual: sent });
  });

  it('shows where two long strings part', async () => {
    const { queryMock, failure } = await start();
    queryMock.mockQuery({ name: 'User', variables: { id: `${'x'.repeat(500)}one` } });
    expect(await failure(USER, { id: `${'x'.repeat(500)}two` })).to.match(
      /expected "…x+one", got "…x+two"/,
    );
  });

  it('tells a refusing predicate, a used-up mock and a wrong kind apart', async () => {
    const { queryMock, failure, ask } = await start();
    queryMock.mockQuery({ name: 'Picky', matchVariables: () => false });
    queryMock.mockQuery({ name: 'Once', persist: false });
    queryMock.mockQuery({ name: 'Save', operation: 'mutation' });
    await ask('query Once { a }');
    expect(await failure('query Picky { a }')).to.include('matchVariables refused');
    expect(await failure('query Once { a }')).to.include('used up after 1 call');
    expect(await failure('query Save { a }')).to.include('its mock is for a mutation');
  });

  it('points out a variable that the operation does not declare, but still answers with it', async () => {
    const { queryMock, failure, ask } = await start();
    queryMock.mockQuery({ name: 'User', variables: { genre: 'a' }, data: { ok: 1 } });
    expect(await ask(USER, { genre: 'a' })).to.deep.equal({ data: { ok: 1 } });
    expect(await failure(USER, { genre: 'b' })).to.include('does not declare $genre');
  });

  for (const [what, query, variables, data] of [
    [
      'named',
      USER,
      { id: '1', input: { 'odd key': ["it's\n", null] } },
      { user: { name: 'name', friends: [{ id: '1' }] } },
    ],
    [
      'fragment',
      'query F { me { __typename ... on User { id } } }',
      undefined,
      { me: { __typename: 'User', id: '1' } },
    ],
    ['anonymous', '{ all: books { id } }', undefined, { all: [{ id: '1' }] }],
    [
      'line-separated',
      'query Q($v: JSON) { a }',
      { v: { 'a\u2028b': 'one\u2028two\u2029three' } },
      { a: 'a' },
    ],
    ['huge', 'query Q($id: ID, $text: String) { a }', { id: 1, text: 'x'.repeat(1e6) }, { a: 'a' }],
  ]) {
    it(`ends with a mock that answers the ${what} request when pasted`, async () => {
      const { queryMock, failure, ask } = await start();
      paste(await failure(query, variables), queryMock);
      expect(await ask(query, variables)).to.deep.equal({ data });
    });
  }

  it('suggests lists where the schema has them', async () => {
    const { queryMock, failure, ask } = await start({ schema: library, fill: false });
    const query = 'query Q { books { title author { name } } }';
    paste(await failure(query), queryMock);
    expect((await ask(query)).data.books).to.have.length(1);
  });

  it('suggests one line where the schema fills in the data', async () => {
    const { queryMock, failure, ask } = await start({ schema: library });
    const query = 'query Q($id: ID!) { book(id: $id) { title } books { title author { name } } }';
    const error = await failure(query, { id: '7' });
    expect(error.split('\n').at(-1)).to.equal(
      '  queryMock.mockQuery({ name: "Q", variables: { id: "7" } });',
    );
    paste(error, queryMock);
    expect((await ask(query, { id: '7' })).data.books[0].author.name).to.be.a('string');
  });

  it('cuts a wide selection short, and still gives code that runs', async () => {
    const { queryMock, failure, ask } = await start();
    const query = `query Wide { ${Array.from({ length: 500 }, (_, n) => `f${n}`).join(' ')} }`;
    paste(await failure(query), queryMock);
    expect(Object.keys((await ask(query)).data)).to.have.length(40);
  });

  it('stays short with 1,000 mocks and a 1 MB variable', async () => {
    const { queryMock, failure } = await start();
    for (let id = 0; id < 1000; id++) {
      queryMock.mockQuery({ name: 'User', variables: { id } });
      queryMock.mockQuery({ name: `Other${id}` });
    }
    const wide = Object.fromEntries(Array.from({ length: 5000 }, (_, n) => [`key${n}`, n]));
    expect((await failure(USER, { id: 'x'.repeat(1e6), input: wide })).length).to.be.below(2000);
    expect((await failure('query Nobody { a }', wide)).length).to.be.below(2000);
  });

  it('never prints credentials, even when they are also variables', async () => {
    const { queryMock, failure } = await start();
    queryMock.mockQuery({
      name: 'User',
      variables: { id: 1, input: { authorization: 'older-one' } },
    });
    const headers = { authorization: 'Bearer top-secret', cookie: 'sid=choc-chip' };
    const message = await failure(
      USER,
      { id: 'top-secret', input: { a: 'choc-chip', authorization: 'third-one' } },
      headers,
    );
    const error = thrownBy(() => queryMock.verify());
    expect(message + error.message + JSON.stringify(error)).not.to.match(
      /top-secret|choc-chip|third-one|older-one/,
    );
  });

  it('is logged in order with the answered calls, and reported once however often it repeats', async () => {
    const { queryMock, failure, ask } = await start();
    queryMock.mockQuery({ name: 'Known' });
    const reason = await failure(USER, { id: 1 });
    await ask('query Known { a }');
    await failure(USER, { id: 1 });
    expect(queryMock.getCalls().map(({ id }) => id)).to.deep.equal(['Known']);
    expect(queryMock.unmatchedCalls()[0]).to.deep.include({
      id: 'User',
      variables: { id: 1 },
      reason,
    });
    expect(queryMock.history().map(({ outcome }) => outcome)).to.deep.equal([
      'unmatched',
      'answered',
      'unmatched',
    ]);
    const error = thrownBy(() => queryMock.verify());
    expect(error.message).to.include('found 1 problem:').and.include('(2 times)');
    expect(firstFrame(error)).to.include('misses.spec.mjs');
    queryMock.reset();
    queryMock.verify();
  });

  it('includes the mocks never called only on request', async () => {
    const { queryMock } = await start();
    queryMock.mockQuery({ name: 'Idle' });
    queryMock.verify();
    expect(() => queryMock.verify({ unused: true })).to.throw(
      /"Idle" \(.*misses.spec.mjs:\d+\) was never called/,
    );
  });
});
