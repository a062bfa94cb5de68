// A virtual service: logging in gives a token, and `me` fails without it.
import { GraphQLError } from 'graphql';
import { fakeSchema } from 'querymock/schema';

const typeDefs = /* GraphQL */ `
  type User {
    id: ID!
    name: String!
    email: String!
  }
  type Login {
    token: String!
    user: User!
  }
  type Query {
    me: User
  }
  type Mutation {
    logIn(email: String!, password: String!): Login
  }
`;

const ada = { id: '1', name: 'Ada', email: 'ada@example.com' };
const TOKEN = 'token-for-ada';

const refusal = (message, code) => new GraphQLError(message, { extensions: { code } });

// Try it with: npx querymock serve examples/login-service.mjs
export default fakeSchema(typeDefs, {
  mocks: {
    Mutation: {
      logIn(_, { email, password }) {
        if (email === ada.email && password === 'correct horse') return { token: TOKEN, user: ada };
        throw refusal('Wrong email or password', 'BAD_CREDENTIALS');
      },
    },
    Query: {
      me(_, __, { headers }) {
        if (headers.authorization === `Bearer ${TOKEN}`) return ada;
        throw refusal('Log in first', 'UNAUTHENTICATED');
      },
    },
  },
});
