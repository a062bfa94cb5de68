import { ApolloClient, ApolloLink, HttpLink, InMemoryCache } from '@apollo/client';
import { GraphQLWsLink } from '@apollo/client/link/subscriptions';
import { ApolloProvider } from '@apollo/client/react';
import { relayStylePagination } from '@apollo/client/utilities';
import { createClient } from 'graphql-ws';
import { useState } from 'react';
import { Activity } from './Activity';
import { Archive } from './Archive';
import { Tasks } from './Tasks';

const pages = { tasks: Tasks, archive: Archive, activity: Activity };

function createApolloClient() {
  const sockets = createClient({ url: `${location.origin.replace('http', 'ws')}/graphql` });
  return new ApolloClient({
    link: ApolloLink.split(
      ({ operationType }) => operationType === 'subscription',
      new GraphQLWsLink(sockets),
      new HttpLink({ uri: '/graphql' }),
    ),
    cache: new InMemoryCache({
      typePolicies: { Query: { fields: { archive: relayStylePagination() } } },
    }),
  });
}

export function App({ page = 'tasks' }) {
  const [client] = useState(createApolloClient);
  const Page = pages[page];
  return (
    <ApolloProvider client={client}>
      <Page />
    </ApolloProvider>
  );
}
