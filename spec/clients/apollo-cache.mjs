// Run by apollo.spec.mjs.
import { isDeepStrictEqual } from 'node:util';
import { ApolloClient, HttpLink, InMemoryCache } from '@apollo/client';
import { relayStylePagination } from '@apollo/client/utilities';
import { gql, QueryMock } from 'querymock';
import { ENDPOINT } from '../support/helpers.mjs';
import { library } from '../support/library.mjs';

let warnings = 0;
console.warn = console.error = () => warnings++;

const queryMock = new QueryMock({ schema: library, autoMock: true });
queryMock.setup(ENDPOINT);
const cache = new InMemoryCache({
  typePolicies: { Query: { fields: { shelf: relayStylePagination() } } },
});
const client = new ApolloClient({ link: new HttpLink({ uri: ENDPOINT }), cache });

const fields = 'id title tags reviews { stars } author { id name }';
const listQuery = gql`query List($after: String) {
  shelf(first: 10, after: $after) { edges { cursor node { ${fields} } } pageInfo { hasNextPage endCursor } }
}`;
const list = client.watchQuery({ query: listQuery });
const watching = list.subscribe(() => {});
let { data } = await client.query({ query: listQuery });
let pages = 1;
for (; data.shelf.pageInfo.hasNextPage; pages++) {
  ({ data } = await list.fetchMore({ variables: { after: data.shelf.pageInfo.endCursor } }));
}
const books = client.readQuery({ query: listQuery }).shelf.edges.map(({ node }) => node);

const detailQuery = gql`query Detail($id: ID) { book(id: $id) { ${fields} } }`;
const detail = () =>
  client.query({
    query: detailQuery,
    variables: { id: books[12].id },
    fetchPolicy: 'network-only',
  });
const detailAgrees = isDeepStrictEqual((await detail()).data.book, books[12]);
const result = {
  loaded: books.length,
  distinct: new Set(books.map(({ id }) => id)).size,
  pages,
  detailAgrees,
  warnings,
};

// Shows that a warning would have been heard.
queryMock.mockQuery({
  name: 'Detail',
  customHandler: () => [200, { data: { book: { __typename: 'Book' } } }],
});
await detail();
console.log(JSON.stringify({ ...result, warnsWhenWrong: warnings > result.warnings }));
watching.unsubscribe();
queryMock.cleanup();
