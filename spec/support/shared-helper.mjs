import { QueryMock } from 'querymock';

/** Registers mocks in a file that is no test, as a suite's render helper does. */
export function withMocks(mocks, options) {
  const queryMock = new QueryMock(options);
  queryMock.mockResponses(mocks);
  return queryMock;
}
