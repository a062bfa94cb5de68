import { test as base } from '@playwright/test';
import { QueryMock } from 'querymock';
import { GRAPHQL_URL } from '../app/graphql.js';

export { expect } from '@playwright/test';

export const test = base.extend({
  queryMock: [
    async ({ context, baseURL }, use) => {
      const queryMock = new QueryMock();
      await queryMock.route(context, GRAPHQL_URL, { app: baseURL });
      await use(queryMock);
      queryMock.cleanup();
      queryMock.verify();
    },
    // Also for a test that does not ask for it, so that no operation gets past.
    { auto: true },
  ],
});
