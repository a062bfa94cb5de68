// Real clients under Jest's own jsdom, each posting to a relative URL.
const { render, screen } = require('@testing-library/react');
const { QueryMock } = require('querymock');
const { createElement: h, useEffect, useState } = require('react');

// After our import, where a set-up file has not installed it before.
if (process.env.POLYFILL) require(process.env.POLYFILL);

const queryMock = new QueryMock();
queryMock.attach('/graphql');

const text = 'query Book($id: ID) { book(id: $id) { title } }';
const variables = { id: '7' };
const title = (data, error) => h('p', null, error?.message ?? data?.book.title ?? 'Loading');

function withApollo({ ApolloClient, HttpLink, InMemoryCache, gql }, { ApolloProvider, useQuery }) {
  const client = new ApolloClient({
    link: new HttpLink({ uri: '/graphql' }),
    cache: new InMemoryCache(),
  });
  function Book() {
    const { data, error } = useQuery(gql(text), { variables });
    return title(data, error);
  }
  return h(ApolloProvider, { client }, h(Book));
}

function withPromise(load) {
  function Book() {
    const [[data, error], setResult] = useState([]);
    useEffect(
      () =>
        void load().then(
          (it) => setResult([it]),
          (it) => setResult([null, it]),
        ),
      [],
    );
    return title(data, error);
  }
  return h(Book);
}

const apps = {
  'Apollo Client 3': () => withApollo(require('apollo-client-3'), require('apollo-client-3')),
  'Apollo Client 4': () => withApollo(require('@apollo/client'), require('@apollo/client/react')),
  urql() {
    const { Client, fetchExchange, Provider, useQuery } = require('urql');
    function Book() {
      const [{ data, error }] = useQuery({ query: text, variables });
      return title(data, error);
    }
    return h(
      Provider,
      { value: new Client({ url: '/graphql', exchanges: [fetchExchange] }) },
      h(Book),
    );
  },
  // It takes no relative URL, in a browser either.
  'graphql-request': () =>
    withPromise(() =>
      require('graphql-request').request(`${location.origin}/graphql`, text, variables),
    ),
  axios: () =>
    withPromise(
      async () => (await require('axios').post('/graphql', { query: text, variables })).data.data,
    ),
};

describe.each(Object.keys(apps))('%s', (name) => {
  it('shows a spinner, then the data', async () => {
    const book = { __typename: 'Book', title: 'Emma' };
    const release = queryMock.mockQueryWithControlledResolution({ name: 'Book', data: { book } });
    render(apps[name]());
    await release.waitForCall();
    screen.getByText('Loading');
    release();
    await screen.findByText('Emma');
    expect([release.allVariables(), release.response()]).toStrictEqual([
      [variables],
      { data: { book } },
    ]);
  });

  it('shows a broken connection, under fake timers', async () => {
    jest.useFakeTimers();
    try {
      const down = queryMock.mockQuery({ name: 'Book', networkError: true });
      render(apps[name]());
      await screen.findByText(/fetch failed|Network Error/);
      expect(down.callCount).toBe(1);
    } finally {
      jest.useRealTimers();
    }
  });
});
