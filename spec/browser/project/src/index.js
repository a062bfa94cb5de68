import { buildSchema } from 'graphql';
import { fakeSchemaFromData, gql, QueryMock } from 'querymock/browser';
import { fakeSchema, mockList } from 'querymock/schema';

// graphql refuses a schema from another copy of itself, and the marker is from the other entry.
const schema = buildSchema('type Query { books: [Book!]! } type Book { title: String! }');
const queryMock = new QueryMock({ schema: fakeSchema(schema) });
queryMock.setup('/graphql');

const query = gql`
  query Books {
    books {
      title
    }
  }
`;

queryMock.mockQuery({ query, data: { books: mockList(3) } }); // the mock

const ask = (text) => fetch(`/graphql?query=${encodeURIComponent(text)}`);

window.outcome = (async () => ({
  books: (await (await ask(query.loc.source.body)).json()).data.books.length,
  miss: await ask('query Boks { books { title } }').catch(({ message }) => message),
  rows: fakeSchemaFromData({ books: [{ id: 1 }] }).execute('{ allBooks { id } }').data.allBooks
    .length,
}))();
