// Compiled against the built declarations by `npm run test:types`, and never run.
import type { DocumentTypeDecoration, TypedDocumentNode } from '@graphql-typed-document-node/core';
import {
  fakeSchema,
  fakeSchemaFromData,
  gql,
  mockConnection,
  mockList,
  QueryMock,
} from 'querymock';
import type { MockHandle, SchemaSource } from 'querymock';
import { fakeSchema as fromSchemaEntry } from 'querymock/schema';

type Same<A, B> =
  (<T>(value: T) => T extends A ? 1 : 2) extends <T>(value: T) => T extends B ? 1 : 2
    ? true
    : false;
declare function exactly<Expected>(): <Actual>(
  value: Actual & (Same<Actual, Expected> extends true ? unknown : never),
) => Actual | Expected;

interface Book {
  id: string;
  title: string;
  pages: number | null;
}
interface Result {
  book: Book | null;
  books: Book[];
  shelf: { edges: { node: Book }[] };
}
interface Variables {
  id: string;
  filter?: { year: number };
}

/** As codegen writes it. */
declare class TypedDocumentString<R, V> extends String implements DocumentTypeDecoration<R, V> {
  __apiType?: DocumentTypeDecoration<R, V>['__apiType'];
}

declare const query: TypedDocumentNode<Result, Variables>;
declare const asString: TypedDocumentString<Result, Variables>;
const book = { id: '1', title: 'Emma', pages: null };
const data = { book, books: [book], shelf: { edges: [] } };

const plain = new QueryMock();
const handle = plain.mockQuery({ query, data, variables: { id: /\d/ } });
exactly<Variables>()(handle.variables());
exactly<Result>()(handle.response().data);
exactly<Variables>()((await handle.waitForCall()).variables);
exactly<MockHandle<Result, Variables>>()(plain.mockQuery({ query: asString, data }));
exactly<Variables[]>()(plain.mockQueryWithControlledResolution({ query, data }).allVariables());
plain.mockQuery({
  query,
  data: ({ id }) => ({ ...data, book: { ...book, id, pages: new Error() } }),
});
plain.mockQuery({ query, matchVariables: ({ id }) => id.startsWith('1'), status: 500 });
plain.mockSubscription({ query }).next(data);

// @ts-expect-error: a wrong field
plain.mockQuery({ query, data: { ...data, book: { ...book, titel: '' } } });
// @ts-expect-error: a wrong type
plain.mockQuery({ query: asString, data: { ...data, book: { ...book, pages: '7' } } });
// @ts-expect-error: without a schema, the data must be whole
plain.mockQuery({ query, data: { book } });
// @ts-expect-error: a wrong variable
plain.mockQuery({ query, variables: { id: 7 } });
// @ts-expect-error: an unknown variable
plain.mockQuery({ query: asString, variables: { di: '7' } });
// @ts-expect-error: also in an assertion
handle.assertCalledWith({ variables: { di: '7' } });
handle.assertCalledWith({ variables: { id: /7/ } });
plain.assertCalledWith({ variables: { anything: [1] } });
// @ts-expect-error: a wrong event
plain.mockSubscription({ query }).next({ ...data, books: 1 });
// @ts-expect-error: an unknown option
plain.mockQuery({ name: 'Book', varaibles: {} });

const fake = fakeSchema(gql('type Query { a: Int }'), {
  mocks: {
    User: (_, { id }, { seed, headers }) => ({ id, seed, by: headers.authorization }),
    Book: { title: ({ id }) => id },
  },
});
const filled = new QueryMock({ schema: fake });
filled.mockQuery({
  query,
  data: { book: { title: 'Emma' }, books: [{}, { pages: (_, __, { seed }) => seed }] },
});
filled.mockQuery({
  query,
  data: {
    books: mockList(3, (index) => ({ pages: index })),
    shelf: mockConnection({ total: 3, node: () => ({ title: '' }) }),
  },
});
filled.mockQuery({
  name: 'Untyped',
  data: { books: mockList(2), book: { title: (_, __, { seed }) => seed } },
});
filled.mockQuery({ query, customHandler: fake.handler({ book: { title: 'Emma' } }) });
new QueryMock({ schema: 'type Query { a: Int }' }).mockSubscription({ query }).next({ book: {} });
exactly<Result | null | undefined>()(
  fromSchemaEntry('').execute(query, { variables: { id: '1' }, data: { book: {} } }).data,
);

// @ts-expect-error: a wrong field, also in a partial
filled.mockQuery({ query, data: { books: [{ titel: 'Emma' }] } });
// @ts-expect-error: a wrong type from mockList
filled.mockQuery({ query, data: { books: mockList(1, () => ({ pages: 'many' })) } });
// @ts-expect-error: a book is no connection
filled.mockQuery({ query, data: { book: mockConnection() } });
// @ts-expect-error: a wrong variable
fake.execute(query, { variables: { id: 1 } });

const rows = fakeSchemaFromData({ books: [book], drafts: [] }).extend({ seed: 1 });
exactly<(typeof book)[]>()(rows.db.books);
rows.db.drafts.push({ id: 1 });

const declared: QueryMock<SchemaSource> = new QueryMock({ schema: '' });
declared.mockQuery({ query, data: { book: {} } });
export const either: QueryMock[] = [plain, filled, new QueryMock({ schema: rows, autoMock: true })];

// Without a typed document, anything goes.
for (const anything of [plain, filled]) {
  anything.mockQuery({
    name: 'A',
    data: { a: [{ b: 1 }, {}], c: new Error() },
    variables: { d: new Date() },
  });
}
plain.mockQuery({ query: gql('{ a }'), data: (variables) => ({ a: variables }) });
filled.mockQuery({
  query: gql('{ a }'),
  data: async (variables) => ({ a: await Promise.resolve(variables) }),
});
fake.execute('{ a }', {
  data: { a: [{ b: mockList(2, { c: (parent) => parent.d }) }] },
  variables: { e: 1 },
});
