// Compiled against the built declarations by `npm run test:types`, and never run.
import { QueryMock } from 'querymock';

const queryMock = new QueryMock();

/** As relay-runtime declares it. Its own declarations do not compile without skipLibCheck. */
declare const artifact: {
  readonly kind: 'Request';
  readonly fragment: { readonly kind: string; readonly name: string };
  readonly params: { readonly name: string; readonly operationKind: 'query' | 'mutation' } & (
    | { readonly id: string; readonly text: null }
    | { readonly id: null; readonly text: string | null; readonly cacheID: string }
  );
};
queryMock.mockQuery({ query: artifact, data: { book: null } });
// @ts-expect-error: a fragment's artifact is no operation
queryMock.mockQuery({ query: artifact.fragment });

queryMock.mockQuery({ field: 'user', args: { id: /\d/, role: 'ADMIN', first: 1 } });

// As TypeScript types an imported JSON file.
const manifest = {
  format: 'apollo-persisted-query-manifest',
  version: 1,
  operations: [{ id: 'a', name: 'A', type: 'query', body: 'query A { a }' }],
};
for (const persistedQueries of [manifest, { a: '{ a }' }, 'ids.json', new URL('file:///ids.json')])
  new QueryMock({ persistedQueries });

const har = { log: { version: '1.2', entries: [{ request: { url: '/graphql' } }] } };
queryMock.useRecording(har, { ignoreVariables: ['nonce'] });
