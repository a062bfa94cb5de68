// Suites that another library answers: alone, with the set-up lines, and with all of those but `watch`.
import path from 'node:path';
import { ENDPOINT, ORIGIN } from '../measure.mjs';
import { root, run } from './report.mjs';

const filesOf = (extension, source) =>
  Object.fromEntries(Array.from({ length: 5 }, (_, n) => [`${n}.test.${extension}`, source]));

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
  import { createElement } from 'react';
  import { answer } from './set-up.mjs';
  const query = gql('query Title($n: Int) { title(n: $n) }');
  const Title = (variables) => useQuery(query, { variables }).data?.title;
  it.each([0, 1, 2, 3, 4, 5, 6, 7])('shows %i', async (n) => {
    answer({ data: { title: 'T' + n } });
    const client = new ApolloClient({ link: new HttpLink({ uri: '${ENDPOINT}' }), cache: new InMemoryCache() });
    render(createElement(ApolloProvider, { client }, createElement(Title, { n })));
    await screen.findByText('T' + n);
  });`;

const answerers = {
  msw: `import { graphql, HttpResponse } from 'msw';
    import { setupServer } from 'msw/node';
    const other = setupServer();
    beforeAll(() => other.listen({ onUnhandledRequest: 'error' }));
    afterEach(() => other.resetHandlers());
    afterAll(() => other.close());
    export const answer = (body) => other.use(graphql.query('Title', () => HttpResponse.json(body)));`,
  nock: `import other from 'nock';
    other.disableNetConnect();
    export const answer = (body) => other('${ORIGIN}').post('/graphql').reply(200, body);`,
};

export function components(side, library) {
  const test = { globals: true, environment: 'jsdom', server: { deps: { external: ['/dist/'] } } };
  const files = {
    ...filesOf('mjs', COMPONENT_TESTS),
    'vitest.config.mjs': `export default { test: ${JSON.stringify(test)} };`,
    'set-up.mjs': `${answerers[library]}
      ${setUpLines(side, 'other', "import { QueryMock } from 'querymock';")}`,
  };
  const vitest = [path.join(root, 'node_modules/vitest/vitest.mjs'), 'run', '--maxWorkers=1'];
  return run(files, vitest).milliseconds;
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

export function service(side) {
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
