import { createRequire } from 'node:module';
import * as apollo4 from '@apollo/client';
import { LocalState } from '@apollo/client/local-state';
import { MockLink, realisticDelay } from '@apollo/client/testing';
import { expect } from 'chai';
import { GraphQLError, parse } from 'graphql';
import { QueryMock } from 'querymock';
import { ENDPOINT, jsonPost, mounted, outlasts, thrownBy } from '../support/helpers.mjs';
import { later, printed } from '../support/hooks.mjs';

const require = createRequire(import.meta.url);
const apollo3 = require('apollo-client-3/core');
const { MockLink: MockLink3 } = require('apollo-client-3/testing/core');

const versions = {
  3: {
    ...apollo3,
    mockLink: (mocks) => new MockLink3(mocks, true, { showWarnings: false }),
    options: () => ({ resolvers: { Book: { liked: () => true } } }),
  },
  4: {
    ...apollo4,
    mockLink: (mocks) => new MockLink(mocks, { showWarnings: false, defaultOptions: { delay: 0 } }),
    options: () => ({ localState: new LocalState({ resolvers: { Book: { liked: () => true } } }) }),
  },
};

const BOOK = parse('query Book($id: ID) { book(id: $id) { title } }');
const ISBN = parse('query Book($id: ID) { book(id: $id) { isbn } }');
const PAGE = parse('query Page($n: Int = 10) { book(n: $n) { title } }');
const LOCAL = parse(
  'query Local { book @connection(key: "b") { ...L } } fragment L on Book { title liked @client }',
);
const [ON_BOOK, ON_FILM] = ['Book', 'Film'].map((type) =>
  parse(`query On { book { ... on ${type} { title } } }`),
);
const UNNAMED = parse('{ book { title } }');
const SAVE = parse('mutation Save($at: Date) { book(at: $at) { title } }');

const titled = (title) => ({ data: { book: { __typename: 'Book', title } } });
const mock = (title, variables, rest, query = BOOK) => ({
  request: { query, variables },
  result: titled(title),
  ...rest,
});
const times = (count, variables) => Array(count).fill([BOOK, variables]);

/** Each call's title, or how it ended. */
async function outcomes({ ApolloClient, InMemoryCache, options }, link, calls) {
  const client = new ApolloClient({ link, cache: new InMemoryCache(), ...options() });
  const seen = [];
  for (const [query, variables] of calls) {
    const common = { variables, fetchPolicy: 'no-cache', context: { queryDeduplication: false } };
    const sent =
      query === SAVE
        ? client.mutate({ mutation: query, ...common })
        : client.query({ query, ...common });
    const outcome = sent.then(
      ({ data }) =>
        Object.values({ ...data.book, __typename: '' })
          .sort()
          .join(' ')
          .trim(),
      ({ message, graphQLErrors, errors = graphQLErrors }) => {
        if (errors?.length) return `errors: ${errors[0].message} ${errors[0].extensions?.code}`;
        return /^No (more )?mock|Infinity/.test(message) ? 'unanswered' : `error: ${message}`;
      },
    );
    const index = seen.push('held') - 1;
    const noted = outcome.then((it) => (seen[index] = it));
    // A call that should be held is not awaited, and must outlast the calls after it.
    if (variables?.id !== 'held') await noted;
  }
  const result = [...seen];
  client.stop();
  return result;
}

for (const [version, apollo] of Object.entries(versions)) {
  describe(`mockResponses answers as the MockLink of Apollo ${version} does`, () => {
    const cases = [
      [
        'fragments on other types',
        [mock('film', {}, {}, ON_FILM), mock('book', {}, {}, ON_BOOK)],
        [[ON_BOOK]],
        ['book'],
      ],
      [
        'one use each, in order',
        [mock('a', { id: 1 }), mock('b', { id: 2 }), mock('c', { id: 1 })],
        [...times(3, { id: 1 }), [BOOK, { id: 2 }]],
        ['a', 'c', 'unanswered', 'b'],
      ],
      [
        'no variables',
        [mock('a')],
        [
          [BOOK, { id: 1 }],
          [BOOK, { id: undefined }],
        ],
        ['unanswered', 'a'],
      ],
      [
        'maxUsageCount',
        [
          mock('a', {}, { maxUsageCount: 2 }),
          mock('b', {}, { maxUsageCount: Infinity }),
          mock('c'),
        ],
        times(5),
        ['a', 'a', 'b', 'b', 'b'],
      ],
      [
        'defaults',
        [
          mock('a', undefined, {}, PAGE),
          mock('b', { n: 10 }, {}, PAGE),
          mock('c', { n: 5 }, {}, PAGE),
        ],
        [[PAGE, { n: 5 }], [PAGE, { n: 10 }], [PAGE]],
        ['c', 'a', 'b'],
      ],
      [
        'a variable that HttpLink drops',
        [mock('a', { id: 1, lang: 'en' })],
        [[BOOK, { id: 1, lang: 'en' }]],
        ['a'],
      ],
      [
        'a result function',
        [mock('', {}, { result: ({ n }) => titled(`n=${n}`) }, PAGE)],
        [[PAGE]],
        ['n=10'],
      ],
      [
        'errors',
        [
          mock(
            '',
            {},
            { result: { errors: [new GraphQLError('No', { extensions: { code: 'X' } })] } },
          ),
        ],
        times(1),
        ['errors: No X'],
      ],
      [
        'an error, which beats a result',
        [mock('a', {}, { error: new Error('Down') })],
        times(2),
        ['error: Down', 'unanswered'],
      ],
      ['nothing to reply with', [{ request: { query: BOOK } }], times(1), ['unanswered']],
      [
        'delays',
        [
          mock('a', {}, { delay: 5 }),
          { request: { query: BOOK, variables: { id: 'held' } }, delay: Infinity },
        ],
        [[BOOK, { id: 'held' }], [BOOK]],
        ['held', 'a'],
      ],
      [
        'two documents of one name',
        [mock('', {}, { result: { data: { book: { isbn: 'i' } } } }, ISBN), mock('a')],
        [[BOOK], [BOOK], [ISBN]],
        ['a', 'unanswered', 'i'],
      ],
      ['client-only parts', [mock('a', {}, {}, LOCAL)], [[LOCAL]], ['a true']],
      ['an anonymous query', [mock('a', {}, {}, UNNAMED)], [[UNNAMED]], ['a']],
      [
        'a mutation with a Date',
        [mock('a', { at: new Date(0) }, {}, SAVE)],
        [
          [SAVE, { at: new Date(1) }],
          [SAVE, { at: new Date(0) }],
        ],
        ['unanswered', 'a'],
      ],
      ...(version === '3'
        ? [
            [
              'variableMatcher',
              [mock('a', undefined, { variableMatcher: ({ id }) => id > 1 }), mock('b', { id: 2 })],
              [[BOOK, { id: 1 }], ...times(2, { id: 2 })],
              ['unanswered', 'a', 'b'],
            ],
            [
              'newData',
              [
                mock('', { id: 1 }, { newData: ({ id }) => titled(`new ${id}`) }),
                mock('b', { id: 1 }),
              ],
              times(4, { id: 1 }),
              ['new 1', 'b', 'new 1', 'new 1'],
            ],
          ]
        : [
            [
              'a predicate',
              [mock('a', ({ id }) => id > 1), mock('b', { id: 2 })],
              [[BOOK, { id: 1 }], ...times(2, { id: 2 })],
              ['unanswered', 'a', 'b'],
            ],
            [
              'a delay function',
              [
                mock('a', {}, { delay: realisticDelay({ min: 1, max: 3 }) }),
                mock('b', { id: 1 }, { delay: ({ variables }) => variables.id }),
              ],
              [[BOOK], [BOOK, { id: 1 }]],
              ['a', 'b'],
            ],
          ]),
    ];
    for (const [what, mocks, calls, expected] of cases) {
      it(`for ${what}`, async () => {
        // Apollo 3 says that newData is deprecated.
        apollo.setLogVerbosity('silent');
        later(() => apollo.setLogVerbosity('log'));
        const queryMock = new QueryMock();
        later(() => queryMock.cleanup());
        expect(queryMock.mockResponses(mocks)).to.have.length(mocks.length);
        const link = new apollo.HttpLink({ uri: ENDPOINT, fetch: queryMock.fetch });
        expect(await outcomes(apollo, link, calls)).to.deep.equal(expected);
        expect(await outcomes(apollo, apollo.mockLink(mocks), calls)).to.deep.equal(expected);
        expect(printed).to.deep.equal([]);
      });
    }
  });
}

describe('mockResponses', () => {
  const send = (queryMock, selection = 'title', variables = {}) =>
    queryMock
      .fetch(
        ENDPOINT,
        jsonPost({ query: `query Book($id: ID) { book(id: $id) { ${selection} } }`, variables }),
      )
      .then((reply) => reply.json(), String);

  it('serves an unchanged client, and records on each handle', async () => {
    const [first, second] = mounted().mockResponses(
      Object.freeze([mock('a', { id: 1 }), mock('b', { id: 2 })].map(Object.freeze)),
    );
    const link = new apollo4.HttpLink({ uri: ENDPOINT });
    expect(await outcomes(versions[4], link, [[BOOK, { id: 2 }]])).to.deep.equal(['b']);
    expect([first.callCount, second.variables()]).to.deep.equal([0, { id: 2 }]);
  });

  it('does not count a reply that is held for good as running', async () => {
    const queryMock = new QueryMock();
    const [handle] = queryMock.mockResponses([
      mock('a', {}, { delay: Infinity }),
      mock('b', { id: 2 }),
    ]);
    const reply = send(queryMock);
    await handle.waitForCall();
    await queryMock.settled();
    const other = send(queryMock, 'title', { id: 2 });
    expect(await outlasts(reply, other)).to.equal(true);
    expect((await other).data.book.title).to.equal('b');
  });

  it("explains a miss in Apollo's terms", async () => {
    const queryMock = new QueryMock();
    queryMock.mockResponses([mock('a')]);
    expect(await send(queryMock, 'title isbn')).to.match(
      /document differs[^]*apollo-mocks.spec.mjs:\d+, mocks\[0\]\n.*request selects book.isbn/,
    );
    await send(queryMock);
    expect(await send(queryMock)).to.include('raise "maxUsageCount"');
  });

  it('warns of a result that does not fit, and of a key in the wrong place', async () => {
    const queryMock = new QueryMock();
    queryMock.mockResponses([
      mock('', {}, { result: { data: { book: {} } }, variables: { id: 1 }, note: 'mine' }),
      mock('', {}, { result: titled('a').data }),
    ]);
    await send(queryMock);
    await send(queryMock);
    expect(printed.join('\n')).to.match(
      /^.*"variables" has no effect. Move it into "request".\n.*mocks\[0\]\), book.title .*\n.*mocks\[1\]\), "result" has no "data".*$/,
    );
  });

  for (const [mocks, message] of [
    [mock('a'), 'must be an array'],
    [[mock('a'), { name: 'Book' }], 'mocks[1]: expected { request, result }'],
    [[{ request: {} }], '"request.query" must be a GraphQL document'],
    [[mock('a', {}, { maxUsageCount: 0 })], '"maxUsageCount" must be'],
    [[mock('a', {}, { variableMatcher: () => true })], 'Keep one'],
  ]) {
    it(`registers nothing, and throws: ${message}`, () => {
      const queryMock = new QueryMock();
      expect(thrownBy(() => queryMock.mockResponses(mocks)).message).to.include(message);
      queryMock.verify({ unused: true });
    });
  }

  it('is what mockQuery points to', () => {
    for (const given of [mock('a'), [mock('a')]]) {
      expect(() => new QueryMock().mockQuery(given)).to.throw('queryMock.mockResponses(mocks)');
    }
  });
});
