// Random arrays of mocks and random calls, on two MockLinks under a fake clock.
import FakeTimers from '@sinonjs/fake-timers';
import { expect } from 'chai';
import fc from 'fast-check';

const texts = [
  'query Book($id: ID) { book(id: $id) { title } }',
  'query Book($id: ID) { book(id: $id) { isbn title } }',
  'query Book($id: ID) { book(id: $id) { title isbn } }',
  'query Page($id: ID = 1) { book(id: $id) @connection(key: "b") { title } }',
  'mutation Save($id: ID) { book(id: $id) { title } }',
  'subscription Added($id: ID) { book(id: $id) { title } }',
  '{ book { title } }',
];
const [date, failure] = [new Date(0), new Error('Down')];
const ids = [undefined, null, 1, '1', 2, date, new Date(0), date.toJSON(), { a: [1] }, NaN];
const variables = fc.option(fc.record({ id: fc.constantFrom(...ids) }), { nil: undefined });
const optional = (...values) => fc.constantFrom(undefined, undefined, ...values);
const document = fc.oneof(fc.constant(0), fc.nat(texts.length - 1));

const mock = fc.record({
  document,
  variables,
  matching: optional(undefined, undefined, 'variables', 'variableMatcher'),
  reply: fc.constantFrom('data', 'data', 'function', 'newData', 'error', 'errors', 'empty', 'none'),
  delay: optional(0, 5, 30, Infinity),
  maxUsageCount: optional(2, Infinity),
});
const call = fc.record({
  document,
  variables,
  wait: fc.constantFrom(0, 1, 10),
  leaves: optional(true),
});
const scenario = fc.record({
  // A long array is searched another way.
  mocks: fc.oneof(
    fc.array(mock, { maxLength: 10 }),
    fc.array(
      mock.map((it) => ({ ...it, matching: undefined, reply: 'data' })),
      { minLength: 55, maxLength: 70 },
    ),
  ),
  calls: fc.array(call, { minLength: 1, maxLength: 14, size: 'max' }),
});

/** All that the app and the test's own functions can see, in order and with its time. */
async function trace({ gql, ApolloClient, InMemoryCache }, makeLink, { mocks, calls }) {
  const seen = [];
  const clock = FakeTimers.install({ toFake: ['setTimeout', 'clearTimeout', 'Date'] });
  const see = (...what) => seen.push([clock.now, ...what]);
  const responses = mocks.map(
    ({ document, variables, matching, reply, delay, maxUsageCount }, n) => {
      const result = { data: { book: { __typename: 'Book', title: `No. ${n}`, isbn: date } } };
      const made = (given) => (see('made', n, given), result);
      const fits = (given) => (see('asked', n, given), given.id === 1);
      const replies = {
        data: { result },
        function: { result: made },
        newData: { newData: made },
        error: { error: failure },
        errors: { result: { errors: [{ message: 'No' }] } },
        empty: { result: {} },
      };
      return {
        request: {
          query: gql(texts[document]),
          variables: matching ? (matching === 'variables' ? fits : undefined) : variables,
        },
        ...(matching === 'variableMatcher' && { variableMatcher: fits }),
        ...replies[reply],
        delay,
        maxUsageCount,
      };
    },
  );

  try {
    const client = new ApolloClient({
      link: makeLink(responses),
      cache: new InMemoryCache(),
      devtools: { enabled: false },
    });
    for (const [n, { document, variables, wait, leaves }] of calls.entries()) {
      const query = gql(texts[document]);
      const options = {
        variables,
        fetchPolicy: 'no-cache',
        context: { queryDeduplication: false },
      };
      const next = ({ data, error }) => see(n, data, data?.book?.isbn === date, error?.message);
      const error = (it) => see(n, it.name, it.message, (it.networkError ?? it) === failure);
      if (texts[document].startsWith('mutation')) {
        client.mutate({ mutation: query, ...options }).then(next, error);
      } else {
        const method = texts[document].startsWith('subscription') ? 'subscribe' : 'watchQuery';
        const subscription = client[method]({ query, ...options }).subscribe({ next, error });
        if (leaves) setTimeout(() => subscription.unsubscribe(), 3);
      }
      for (let turn = 0; turn < 20; turn++) await undefined;
      await clock.tickAsync(wait);
    }
    await clock.tickAsync(50);
    client.stop();
  } finally {
    clock.uninstall();
  }
  return seen;
}

export async function holdsToTheirs(apollo, numRuns) {
  const options = apollo.linkArguments({ showWarnings: false, defaultOptions: { delay: 20 } });
  const traceOf = ({ MockLink }, given) =>
    trace(apollo, (mocks) => new MockLink(mocks, ...options), given);
  let replies = 0;
  const property = fc.asyncProperty(scenario, async (given) => {
    const theirs = await traceOf(apollo.theirs, given);
    expect(await traceOf(apollo.ours, given)).to.deep.equal(theirs);
    replies += theirs.filter((it) => it[2]?.book).length;
  });
  apollo.setLogVerbosity('silent');
  try {
    await fc.assert(property, { seed: 18, numRuns });
  } finally {
    apollo.setLogVerbosity('log');
  }
  expect(replies).to.be.above(numRuns);
}
