import assert from 'node:assert';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { dataFor, queryFor, roundTrip, timeOnce } from '../measure.mjs';

const root = path.join(import.meta.dirname, '../..');

const testFile = (withDelay) => `
  const { gql } = require('@apollo/client');
  const { useQuery } = require('@apollo/client/react');
  const { MockedProvider } = require('@apollo/client/testing/react');
  const { render, screen } = require('@testing-library/react');
  const { createElement: h } = require('react');

  const query = gql(${JSON.stringify(queryFor('User'))});
  const User = ({ id }) => h('p', null, useQuery(query, { variables: { id } }).data?.user.name);
  it.each([0, 1, 2, 3, 4, 5, 6, 7])('shows user %d', async (id) => {
    const mocks = [id, id + 1, id + 2].map((id) => ({
      request: { query, variables: { id } },
      result: { data: { user: { __typename: 'User', id, name: 'No. ' + id } } },
      delay: ${withDelay ? undefined : 0},
    }));
    render(h(MockedProvider, { mocks }, h(User, { id })));
    await screen.findByText('No. ' + id);
  });`;

/** From starting Jest to its exit. The two sides differ only by the alias. */
export async function jestRun(aliased, withDelay) {
  // Inside the project, which has the packages. The built files are installed as a user's are.
  const folder = fs.mkdtempSync(path.join(root, '.samples-'));
  for (const name of ['package.json', 'dist/apollo.js', 'dist/bundle.js', 'dist/on-first-use.js']) {
    fs.cpSync(path.join(root, name), path.join(folder, 'node_modules/querymock', name));
  }
  fs.writeFileSync(path.join(folder, 'package.json'), '{}');
  for (let file = 0; file < 20; file++) {
    fs.writeFileSync(path.join(folder, `${file}.test.js`), testFile(withDelay));
  }
  const moduleNameMapper = aliased
    ? { '^@apollo/client/testing(/react)?$': 'querymock/apollo' }
    : {};
  const config = JSON.stringify({ testEnvironment: 'jsdom', transform: {}, moduleNameMapper });
  const args = [
    path.join(root, 'node_modules/jest/bin/jest.js'),
    '--runInBand',
    '--config',
    config,
  ];
  let run;
  const time = await timeOnce(
    () => (run = spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' })),
  );
  fs.rmSync(folder, { recursive: true });
  assert.match(run.stderr, /160 passed, 160 total/);
  return time;
}

export async function manyMocks(way, size) {
  const { ApolloClient, gql, InMemoryCache } = await import('@apollo/client');
  const { QueryMock } = await import('querymock');
  const { MockLink } = await import('querymock/apollo');
  const query = gql(queryFor('User'));

  async function work(count) {
    const ids = Array.from({ length: count }, (_, id) => id);
    const mocks = ids.map((id) => ({
      request: { query, variables: { id } },
      result: { data: dataFor(id) },
      delay: 0,
    }));
    if (way === 'mockResponses') {
      const queryMock = new QueryMock();
      queryMock.mockResponses(mocks);
      for (const id of ids.reverse()) await roundTrip(queryMock.fetch, 'User', id);
      return;
    }
    // All at once, or the time would be that of the link's timers.
    const client = new ApolloClient({ link: new MockLink(mocks), cache: new InMemoryCache() });
    const ask = async (id) => {
      const { data } = await client.query({ query, variables: { id }, fetchPolicy: 'no-cache' });
      assert.strictEqual(data.user.id, id);
    };
    await Promise.all(ids.reverse().map(ask));
  }
  await work(500);
  return timeOnce(() => work(size));
}
