// A newcomer's mistakes: the title, the mock, the request, and what the runner's output must say.
const BOOK = 'query GetBook($id: ID!) { book(id: $id) { title author { name } } }';
const book = { title: 'Emma', author: { name: 'Austen' } };
const name = 'GetBook';

const mistakes = [
  ['names the root field', { name: 'book', data: { book } }, /Write field: "book"/],
  ['keeps the dollar', { name, variables: { $id: '1' }, data: { book } }, /without the "\$"/],
  ['lists no variables', { name, variables: {}, data: { book } }, /must list all that is sent/],
  ['leaves out the root field', { name, data: book }, /move "title", "author" into book/],
  [
    'flattens an object',
    { name, data: { book: { ...book, author: 'Austen' } } },
    /book\.author is "Austen"/,
  ],
  ['forgets to return', { name, data: () => void book }, /data function returned nothing/],
  ['writes a resolver', { name, data: { book: () => book } }, /a function, which needs a schema/],
  ['puts errors in data', { name, data: { errors: [{ message: 'No' }] } }, /use "graphqlErrors"/],
  ['expects data with a 500', { name, status: 500, data: { book } }, /"data" has no effect/],
  [
    'returns bare data from a handler',
    { name, customHandler: () => [200, { book }] },
    /has no "data" or "errors"/,
  ],
  [
    'pastes an Apollo mock',
    { request: { query: BOOK }, result: { data: { book } } },
    /mockResponses\(mocks\)/,
  ],
  [
    'asks to fail',
    { name, data: { book: { author: null } }, checkFixtures: 'fail' },
    /book\.title is selected but missing/,
  ],
];

function define({ querymock, it, hooks }) {
  const url = 'http://127.0.0.1:4010/graphql';
  const queryMock = new querymock.QueryMock();
  queryMock.attach(url, hooks);

  // As jest-fail-on-console and its like do.
  const { warn } = console;
  hooks.beforeEach(() => {
    console.warn = (message) => {
      throw new Error(`Unexpected warning: ${message}`);
    };
  });
  hooks.afterEach(() => void (console.warn = warn));

  for (const [title, config] of mistakes) {
    it(title, async () => {
      queryMock.mockQuery(config);
      const body = JSON.stringify({ query: BOOK, variables: { id: '1' } });
      const headers = { 'content-type': 'application/json' };
      await fetch(url, { method: 'POST', headers, body }).catch(() => undefined);
    });
  }
}

module.exports = { mistakes, define };
