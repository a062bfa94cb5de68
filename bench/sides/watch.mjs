// Suites that another library answers: alone, with the set-up lines, and with all of those but `watch`.
import path from 'node:path';
import { ENDPOINT, ORIGIN } from '../measure.mjs';
import { root, run } from './report.mjs';

const filesOf = (extension, source) =>
  Object.fromEntries(Array.from({ length: 20 }, (_, n) => [`${n}.test.${extension}`, source]));

const setUpLines = (side, other, load) =>
  side === 'alone'
    ? ''
    : `${load}
      const queryMock = new QueryMock();
      queryMock.attach();
      ${side === 'watched' ? `queryMock.watch(${other});` : ''}
      afterEach(() => expect(queryMock.callCount > 0).toBe(${side === 'watched'}));`;

const COMPONENT_TESTS = `
  import { ApolloClient, gql, HttpLink, InMemoryCache } from '@apollo/client';
  import { ApolloProvider, useQuery } from '@apollo/client/react';
  import { render, screen } from '@testing-library/react';
  import { graphql, HttpResponse } from 'msw';
  import { createElement } from 'react';
  import { server } from './set-up.mjs';
  const query = gql('query Title($n: Int) { title(n: $n) }');
  const Title = (variables) => useQuery(query, { variables }).data?.title;
  it.each([0, 1, 2, 3, 4, 5, 6, 7])('shows %i', async (n) => {
    server.use(graphql.query('Title', () => HttpResponse.json({ data: { title: 'T' + n } })));
    const client = new ApolloClient({ link: new HttpLink({ uri: '${ENDPOINT}' }), cache: new InMemoryCache() });
    render(createElement(ApolloProvider, { client }, createElement(Title, { n })));
    await screen.findByText('T' + n);
  });`;

export function mswSuite(side) {
  const test = { globals: true, environment: 'jsdom', server: { deps: { external: ['/dist/'] } } };
  const files = {
    ...filesOf('mjs', COMPONENT_TESTS),
    'vitest.config.mjs': `export default { test: ${JSON.stringify(test)} };`,
    'set-up.mjs': `import { setupServer } from 'msw/node';
      export const server = setupServer();
      beforeAll(() => server.listen({ onUnhandledRequest: 'error' }));
      afterEach(() => server.resetHandlers());
      afterAll(() => server.close());
      ${setUpLines(side, 'server', "import { QueryMock } from 'querymock';")}`,
  };
  return run(files, [path.join(root, 'node_modules/vitest/vitest.mjs'), 'run', '--maxWorkers=1'])
    .milliseconds;
}

const SERVICE_TESTS = `
  const { request } = require('graphql-request');
  const nock = require('nock');
  it.each([0, 1, 2, 3, 4, 5, 6, 7])('asks %i', async () => {
    for (let n = 0; n < 3; n++) {
      nock('${ORIGIN}').post('/graphql', ({ operationName }) => operationName === 'Q' + n).reply(200, { data: { a: n } });
      expect(await request('${ENDPOINT}', 'query Q' + n + ' { a }')).toEqual({ a: n });
    }
  });`;

export function nockSuite(side) {
  const files = {
    ...filesOf('js', SERVICE_TESTS),
    'jest.config.json': JSON.stringify({ transform: {}, setupFilesAfterEnv: ['./set-up.js'] }),
    'set-up.js': `const nock = require('nock');
      nock.disableNetConnect();
      afterAll(() => nock.restore());
      ${setUpLines(side, 'nock', "const { QueryMock } = require('querymock');")}`,
  };
  return run(files, [path.join(root, 'node_modules/jest/bin/jest.js'), '--runInBand']).milliseconds;
}
