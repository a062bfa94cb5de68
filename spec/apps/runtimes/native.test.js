import { ApolloClient, gql, HttpLink, InMemoryCache } from '@apollo/client';
import { useQuery } from '@apollo/client/react';
import { render, screen } from '@testing-library/react-native';
import { QueryMock } from 'querymock';
import { createElement } from 'react';
import { Text } from 'react-native';

const uri = 'http://127.0.0.1:4010/graphql';
const USER = gql('query User { user { id name } }');

function Profile({ client }) {
  const { data, error } = useQuery(USER, { client });
  return createElement(Text, null, error ? 'Failed' : (data?.user.name ?? 'Loading'));
}

function renderProfile() {
  const client = new ApolloClient({
    link: new HttpLink({ uri }),
    cache: new InMemoryCache(),
    // Apollo's look for its DevTools needs a `navigator`, which Node 20 lacks.
    devtools: { enabled: false },
  });
  render(createElement(Profile, { client }));
}

const queryMock = new QueryMock({ schema: `${__dirname}/schema.graphql` });
queryMock.attach(uri);

it('swallows a miss', async () => {
  renderProfile();
  await screen.findByText('Failed');
});

it('loads the user', async () => {
  const data = { user: { name: 'Ada' } };
  const release = queryMock.mockQueryWithControlledResolution({ name: 'User', data });
  renderProfile();
  await release.waitForCall();
  screen.getByText('Loading');
  release();
  await screen.findByText('Ada');
  release.assertCalled(1);
});
