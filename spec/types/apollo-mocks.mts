// Compiled against the built declarations by `npm run test:types`, and never run.
import type { TypedDocumentNode } from '@graphql-typed-document-node/core';
import { type MockedResponse, type MockHandle, QueryMock, type Warning } from 'querymock';

declare const query: TypedDocumentNode<{ book: { title: string } }, { id: string }>;
const data = { book: { title: 'Emma' } };
const mocks: MockedResponse[] = [
  { request: { query, variables: { id: '1' } }, result: { data }, maxUsageCount: 2 },
  {
    request: { query, variables: ({ id }) => id === '1' },
    result: ({ id }) => ({ data: { id: String(id) } }),
  },
  { request: { query }, variableMatcher: () => true, newData: () => ({ data }), delay: Infinity },
  { request: { query }, error: new Error('Down'), delay: () => 5 },
];

const queryMock = new QueryMock({ checkFixtures: 'fail' });
export const handles: MockHandle[] = queryMock.mockResponses(mocks);
export const warnings: Warning[] = queryMock.warnings();
queryMock.mockQuery({ query, data, checkFixtures: 'off' });

// @ts-expect-error: there is no such mode
queryMock.mockQuery({ query, data, checkFixtures: true });
// @ts-expect-error: this is mockQuery's form
queryMock.mockResponses([{ query, data }]);
