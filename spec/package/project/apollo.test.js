/* global expect */
const { ApolloClient, gql, InMemoryCache } = require('@apollo/client');
const { MockLink, setQueryMock } = require('@apollo/client/testing');

it('gets querymock/apollo through the alias', async () => {
  expect(setQueryMock).toBeInstanceOf(Function);
  const query = gql('query Count { count }');
  const link = new MockLink([{ request: { query }, result: { data: { count: 1 } } }]);
  const client = new ApolloClient({ link, cache: new InMemoryCache() });
  expect((await client.query({ query })).data).toEqual({ count: 1 });
});
