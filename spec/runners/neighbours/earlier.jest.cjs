globalThis.fetch = jest.fn();
const { hnock, QueryMock } = require('querymock');

const queryMock = new QueryMock();
queryMock.attach('/graphql');
afterEach(() => hnock.cleanAll());

it('answers beside the mocks, and is called as the app called fetch', async () => {
  const load = async (url) => (await fetch(url)).json();
  fetch.mockResolvedValue({ json: async () => 'stub' });
  queryMock.mockQuery({ name: 'Q', data: { a: 1 } });
  hnock('http://localhost').get('/plain').reply(200, '"hnock"');
  expect(await load('/graphql?query=query Q { a }')).toEqual({ data: { a: 1 } });
  expect([await load('/plain'), await load('/rest')]).toEqual(['hnock', 'stub']);
  expect(fetch.mock.calls).toEqual([['/rest']]);
});
