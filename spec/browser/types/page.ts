// A DOM project without Node's types.
import {
  fakeSchemaFromData,
  gql,
  type MockHandle,
  QueryMock,
  type Upload,
} from 'querymock/browser';
import { fakeSchema, mockList } from 'querymock/schema';

const queryMock = new QueryMock({ schema: fakeSchema('type Query { names: [String] }') });
queryMock.setup(['/graphql', new URL('wss://example.com/live')]);

export const handle: MockHandle = queryMock.mockQuery({
  query: gql('query Names { names }'),
  data: { names: mockList(2) },
});
export const given: [typeof fetch, typeof WebSocket] = [queryMock.fetch, queryMock.WebSocket];
export const read = ({ content }: Upload): string => new TextDecoder().decode(content);
export const rows = new QueryMock({ schema: fakeSchemaFromData({ books: [{ id: 1 }] }) });

// @ts-expect-error -- not an option
queryMock.mockQuery({ name: 'Names', dat: {} });
