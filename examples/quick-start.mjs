// A mock, a loading state, the recorded call and an explained miss, with an unmodified Apollo Client.
import { ApolloClient, HttpLink, InMemoryCache } from '@apollo/client';
import { gql, QueryMock } from 'querymock';

const url = 'http://127.0.0.1:4010/graphql';
const client = new ApolloClient({
  link: new HttpLink({ uri: url, headers: { 'x-team': 'docs' } }),
  cache: new InMemoryCache(),
});
const query = gql`
  query User($id: ID!) {
    user(id: $id) {
      name
    }
  }
`;
const loadUser = (id) => client.query({ query, variables: { id } });

const queryMock = new QueryMock();
queryMock.setup(url);

const user = queryMock.mockQueryWithControlledResolution({
  name: 'User',
  variables: { id: 7 },
  data: { user: { __typename: 'User', name: 'Ada' } },
});

let state = 'loading';
const loaded = loadUser(7).then(({ data }) => (state = data.user.name));
await user.waitForCall();
console.log('While the reply is held:', state);
user();
await loaded;
console.log('Once it is released:', state);

console.log('Calls:', user.callCount);
console.log('Variables:', user.body().variables);
console.log('Headers:', user.headers('x-team'));

console.log('\nNow the app sends the id as a string:\n');
await loadUser('7').catch((error) => console.log((error.cause ?? error).message));

queryMock.cleanup();
