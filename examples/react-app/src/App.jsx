import { ApolloClient, HttpLink, InMemoryCache } from '@apollo/client';
import { ApolloProvider } from '@apollo/client/react';
import { useState } from 'react';
import { Tasks } from './Tasks';

const createClient = () =>
  new ApolloClient({ link: new HttpLink({ uri: '/graphql' }), cache: new InMemoryCache() });

export function App() {
  const [client] = useState(createClient);
  return (
    <ApolloProvider client={client}>
      <Tasks />
    </ApolloProvider>
  );
}
