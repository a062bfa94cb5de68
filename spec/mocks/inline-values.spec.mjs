import { expect } from 'chai';
import { expect as jest } from 'expect';
import { thrownBy } from '../support/helpers.mjs';
import { overEachTransport } from '../support/transports.mjs';

const user = (args, name = '') => `query ${name} { user(${args}) { name } }`;

/** Runs the code that a miss suggests. */
const paste = (message, queryMock) =>
  new Function('queryMock', message.slice(message.lastIndexOf('queryMock.mock')))(queryMock);

overEachTransport('Values that are written inline', (start) => {
  /** Registers a mock for each config, which answers with its position. */
  async function competing(...configs) {
    const client = await start({ checkFixtures: 'off' });
    configs.forEach((config, n) => client.queryMock.mockQuery({ data: { n }, ...config }));
    const winner = async (...request) => (await client.ask(...request)).data.n;
    return { ...client, winner };
  }
  const withArgs = (args, others) => ({ field: 'user', args, ...others });
  const anyUser = { field: 'user' };

  describe('with "args"', () => {
    it('match inline, through a variable or its default, and behind an alias or a fragment', async () => {
      const { winner } = await competing(withArgs({ id: '1' }), withArgs({ id: '2' }), anyUser);
      expect(await winner(user('id: "1"'))).to.equal(0);
      expect(await winner(user('id: "2"'))).to.equal(1);
      expect(await winner(user('id: $v', 'U($v: ID)'), { v: '1' })).to.equal(0);
      expect(await winner(user('id: $v', 'U($v: ID = "2")'))).to.equal(1);
      expect(await winner('{ ...F } fragment F on Query { me: user(id: "1") { name } }')).to.equal(
        0,
      );
      expect(await winner(user('id: "3"'))).to.equal(2);
    });

    it('are compared whole and as JSON, with an enum as its name', async () => {
      const when = new Date('2024-05-01T00:00:00Z');
      const { winner } = await competing(
        anyUser,
        withArgs({ where: { role: 'ADMIN', when, tags: ['a', null] }, first: 1.5, on: null }),
        withArgs({}),
      );
      const where = `where: { tags: ["a", $no], when: "${when.toJSON()}", role: ADMIN, x: $no }`;
      expect(await winner(user(`on: null, first: 1.5, ${where}, after: $no`))).to.equal(1);
      expect(await winner(user(`first: 1.5, ${where}`))).to.equal(0);
      expect(await winner(user(`on: null, first: 1.5, ${where}, more: 1`))).to.equal(0);
      expect(await winner('{ user { name } }')).to.equal(2);
    });

    it('take RegExps, matchers and paths to ignore', async () => {
      const { winner, queryMock } = await competing(
        anyUser,
        withArgs({ id: /^u\d$/, first: jest.any(Number) }),
        withArgs(jest.objectContaining({ id: 'x' })),
        withArgs({ input: { id: 1 } }, { ignoreThesePropertiesInVariables: ['input.nonce'] }),
      );
      expect(await winner(user('id: "u1", first: 3'))).to.equal(1);
      expect(await winner(user('id: "u1", first: "3"'))).to.equal(0);
      expect(await winner(user('id: "x", first: 3'))).to.equal(2);
      expect(await winner(user('input: { id: 1, nonce: 9 }'))).to.equal(3);
      expect(queryMock.warnings()).to.deep.equal([]);
    });

    it('fit any alias of the field, but no other field and none that is skipped', async () => {
      const { winner } = await competing(anyUser, withArgs({ id: 2 }));
      expect(await winner('{ a: user(id: 1) b: user(id: 2) }')).to.equal(1);
      expect(await winner('{ user(id: 1) team(id: 2) }')).to.equal(0);
      expect(await winner('{ a: user(id: 1) b: user(id: 2) @skip(if: true) }')).to.equal(0);
    });

    it('take an inline integer past 2^53 for its digits', async () => {
      const { winner } = await competing(anyUser, withArgs({ id: '9007199254740993' }));
      expect(await winner(user('id: 9007199254740993'))).to.equal(1);
      expect(await winner(user('id: 9007199254740992'))).to.equal(0);
    });

    it('warn where a schema gives their data to an alias with other arguments', async () => {
      const schema = 'type Query { user(id: ID): User } type User { name: String }';
      const { queryMock, ask } = await start({ schema });
      const both = (id) => `{ a: user(id: "1") { name } b: user(id: "${id}") { name } }`;
      const ada = { name: 'Ada' };
      queryMock.mockQuery(withArgs({ id: '1' }, { data: { a: ada }, times: 1 }));
      queryMock.mockQuery(withArgs({ id: '1' }, { data: { user: ada } }));
      for (const id of [2, 1]) await ask(both(id));
      expect(queryMock.warnings()).to.deep.equal([]);
      await ask(both(2));
      expect(queryMock.warnings()[0].message).to.include('give it data under each alias');
    });

    it('must hold together with "variables"', async () => {
      const { winner } = await competing(anyUser, withArgs({ id: 1 }, { variables: { n: 2 } }));
      const query = (id) => `query ($n: Int) { user(id: ${id}) { posts(first: $n) } }`;
      expect(await winner(query(1), { n: 2 })).to.equal(1);
      expect(await winner(query(1), { n: 3 })).to.equal(0);
      expect(await winner(query(2), { n: 2 })).to.equal(0);
    });

    it('rank as a constraint', async () => {
      const { winner } = await competing(
        withArgs({ id: 1 }),
        anyUser,
        { ...anyUser, times: 1 },
        withArgs({ id: 1 }, { times: 1 }),
      );
      const order = [];
      for (let call = 0; call < 3; call++) order.push(await winner(user('id: 1')));
      expect(order).to.deep.equal([3, 2, 0]);
    });

    it("show the argument's difference in a miss, with a mock that then answers", async () => {
      const { failure, queryMock, ask } = await competing(
        withArgs({ id: '9', role: 'USER' }),
        withArgs({ id: '1', role: 'ADMIN' }),
      );
      const query = user('id: 1, role: ADMIN', 'Named');
      const message = await failure(query);
      expect(message).to.include('the arguments differ');
      expect(message).to.match(
        /Nearest mocks:\n.*\n {4}id: expected "1" \(string\), got 1 \(number\)\n {2}the/,
      );
      expect(thrownBy(() => queryMock.verify())).to.deep.include({
        expected: { id: '1', role: 'ADMIN' },
        actual: { id: 1, role: 'ADMIN' },
      });
      expect(message).to.include('args: { id: 1, role: "ADMIN" }');
      paste(message, queryMock);
      expect(await ask(query)).to.deep.equal({ data: { user: { name: 'name' } } });
    });

    it('say in a miss that an argument belongs to a field further down', async () => {
      const { failure } = await competing(withArgs({ id: 1, after: 'c' }));
      expect(await failure('{ user(id: 1) { posts(after: "c") { id } } }')).to.include(
        '"after" is given to user.posts',
      );
    });

    it('name as the rival of an unused mock only one with the same arguments', async () => {
      const { winner, queryMock } = await competing(
        anyUser,
        withArgs({ id: 1 }),
        withArgs({ id: 2 }),
      );
      await winner(user('id: 2'));
      const unused = () => thrownBy(() => queryMock.verify({ unused: true })).message;
      expect(unused()).not.to.include('answered instead');
      queryMock.mockQuery(withArgs({ id: 1 }, { data: {} }));
      await winner(user('id: 1'));
      expect(unused().match(/answered instead/g)).to.have.length(1);
    });
  });

  describe('in named "query" mocks', () => {
    const withId = (id, others) => ({ query: user(`id: "${id}"`, 'P'), ...others });

    it('pick the mock with equal arguments, and else the newest', async () => {
      const { winner } = await competing(withId(1), withId(1), withId(2));
      expect(await winner(user('id: "1"', 'P'))).to.equal(1);
      expect(await winner(user('id: "2"', 'P'))).to.equal(2);
      expect(await winner(user('id: "3"', 'P'))).to.equal(2);
      expect(
        await winner('query P($v: ID) { u: user(id: $v) { __typename } }', { v: '1' }),
      ).to.equal(1);
    });

    it('count at any depth, through fragments, and in any order', async () => {
      const page = (after) => `query P { repo(a: 1, b: 2) { issues(after: ${after}) { id } } }`;
      const { winner } = await competing(
        { query: page('null') },
        { query: page('"c"') },
        { query: page('"d"') },
      );
      const sent =
        'query P { repo(b: 2, a: 1) { ...F } } fragment F on R { issues(after: "c") { id } }';
      expect(await winner(sent)).to.equal(1);
      expect(await winner(page('null'))).to.equal(0);
    });

    it('tell apart aliases whose values are swapped', async () => {
      const pair = (a, b) => `query P { a: user(id: ${a}) b: user(id: ${b}) }`;
      const { winner } = await competing({ query: pair(1, 2) }, { query: pair(2, 1) });
      expect(await winner(pair(1, 2))).to.equal(0);
    });

    it("count in the operation's directives", async () => {
      const inLanguage = (code) => `query P @inContext(language: ${code}) { shop }`;
      const { winner } = await competing({ query: inLanguage('EN') }, { query: inLanguage('FR') });
      expect(await winner(inLanguage('EN'))).to.equal(0);
    });

    it('pick from a queue, and spend only that mock', async () => {
      const { winner } = await competing(...[1, 2, 2].map((id) => withId(id, { times: 1 })));
      const order = [];
      for (let call = 0; call < 3; call++) order.push(await winner(user('id: "2"', 'P')));
      expect(order).to.deep.equal([1, 2, 0]);
    });

    it('outrank neither a newer mock by name, nor a limited or constrained one', async () => {
      for (const other of [
        { name: 'P' },
        withId(2, { times: 1 }),
        withId(2, { matchOnVariables: true }),
      ]) {
        const { winner, queryMock } = await competing(withId(1), other);
        expect(await winner(user('id: "1"', 'P'))).to.equal(1);
        queryMock.cleanup();
      }
    });

    it('do not pick a mock that refuses the variables', async () => {
      const { winner } = await competing(
        withId(1, { matchVariables: async () => true }),
        withId(1, { matchVariables: async () => false }),
        withId(2, { matchVariables: async () => true }),
      );
      expect(await winner(user('id: "1"', 'P'))).to.equal(0);
    });
  });

  describe('in the miss of an anonymous operation', () => {
    it('are shown in the document that was sent, and against the nearest', async () => {
      const { failure, queryMock, ask } = await competing(
        { query: user('id: "1"') },
        { query: '{ team { id } }' },
      );
      const message = await failure('{user(id:"2"){name}}');
      expect(message).to.include('Document sent: { user(id: "2") { name } }');
      expect(message).to.match(
        /Nearest mocks:\n {2}\{ user.*\n {4}user.id: expected "1", got "2"\n/,
      );
      expect(message).to.include('field: "user",\n    args: { id: "2" },\n    data:');
      paste(message, queryMock);
      expect((await ask(user('id: "2"'))).data.user.name).to.equal('name');
      expect(await failure(user('id: "3"'))).to.include('id: expected "2", got "3"');
    });

    for (const [sent, difference] of [
      ['{ user(id: "1") { name age id } }', 'the request selects user.id, and it does not'],
      ['{ user(id: "1") { age name } }', 'it selects the same, but its order'],
      ['mutation { user(id: "1") { name age } }', 'it is a query, and this is a mutation'],
    ]) {
      it(`give way to another difference: ${difference}`, async () => {
        const { failure } = await competing({ query: '{ user(id: "1") { name age } }' });
        expect(await failure(sent)).to.include(difference);
      });
    }

    it('make the mock to paste a whole document, where one by field would displace another', async () => {
      const page = (after) => `{ me { posts(after: "${after}") { id } } }`;
      const { failure, queryMock, ask, winner } = await competing({ query: page('a') });
      paste(await failure(page('b')), queryMock);
      expect((await ask(page('b'))).data).to.deep.equal({ me: { posts: [{ id: '1' }] } });
      expect(await winner(page('a'))).to.equal(0);
    });

    it('go to the first root field that has any, in the mock to paste', async () => {
      const { failure } = await competing();
      expect(await failure('{ viewer repo(n: "a") }')).to.include('"repo",\n    args: { n: "a" }');
    });

    it('leave the variables out of the mock to paste, unless they say more', async () => {
      const { failure } = await competing();
      expect(await failure('query ($v: ID) { user(id: $v) }', { v: '1' })).not.to.include(
        'variables:',
      );
      expect(await failure('query ($v: ID) { user(id: 1) { a(b: $v) } }', { v: '1' })).to.include(
        'args: { id: 1 },\n    variables: { v: "1" }',
      );
    });

    it('show no credential and stay short, and the pasted mock still answers', async () => {
      const { failure, queryMock, ask } = await competing({
        query: user('authorization: "older-one"'),
      });
      const long = `${'x'.repeat(95)}top-secret${'x'.repeat(1e5)}`;
      const query = user(
        `id: 1, authorization: "third-one", note: """${long}""", text: "${'y'.repeat(1e5)}"`,
      );
      const headers = { authorization: 'Bearer top-secret' };
      const message = await failure(query, {}, headers);
      expect(message).not.to.match(/top-s|third-one/);
      expect(message.length).to.be.below(2000);
      paste(message, queryMock);
      expect((await ask(query, {}, headers)).data.user.name).to.equal('name');
    });

    it('are compared once in fragments that are reached by 2^40 routes', async () => {
      const chain = Array.from(
        { length: 40 },
        (_, n) => `fragment F${n} on T { f { ...F${n + 1} } g { ...F${n + 1} } }`,
      );
      const query = (last) => `{ ...F0 ${last} } ${chain.join(' ')} fragment F40 on T { id(a: 1) }`;
      const { failure } = await competing({ query: query('') });
      expect(await failure(query('more'))).to.include('the request selects more');
    });
  });
});
