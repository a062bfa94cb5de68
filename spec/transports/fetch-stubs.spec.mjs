import { once } from 'node:events';
import { mock as nodeMock } from 'node:test';
import { expect } from 'chai';
import { QueryMock } from 'querymock';
import { ask, ENDPOINT, jsonPost, mounted, ORIGIN, realServer } from '../support/helpers.mjs';
import { later } from '../support/hooks.mjs';
import { node } from '../support/run.mjs';

const Q = 'query Q { a }';

describe('A fetch stub that was there before the import', () => {
  async function outputOf(stub, steps) {
    const { output } = await node([
      '--input-type=module',
      '-e',
      `const real = fetch;
      globalThis.fetch = Object.assign(${stub}, { reset: () => 'reset' });
      const { hnock, QueryMock } = await import('querymock');
      const queryMock = new QueryMock();
      queryMock.setup('${ENDPOINT}');
      queryMock.mockQuery({ name: 'Q', data: { a: 1 } });
      hnock('${ORIGIN}').get('/plain').reply(200, 'hnock');
      const show = async (...args) => console.log(await (await fetch(...args)).text());
      await show('${ENDPOINT}', ${JSON.stringify(jsonPost({ query: Q }))});
      ${steps};
      queryMock.verify();`,
    ]);
    return output.trim().split('\n');
  }

  it('gets all that is not ours, as it was sent, and keeps its methods', async () => {
    const lines = await outputOf(
      'async (...args) => Response.json(args)',
      `await show('${ORIGIN}/plain');
      await show('${ORIGIN}/rest', { method: 'PUT' });
      await show('http://127.0.0.1:4011/');
      await show('/relative');
      console.log(fetch.reset())`,
    );
    expect(lines).to.deep.equal([
      '{"data":{"a":1}}',
      'hnock',
      `["${ORIGIN}/rest",{"method":"PUT"}]`,
      '["http://127.0.0.1:4011/"]',
      '["/relative"]',
      'reset',
    ]);
  });

  it('cannot pass another path of the origin on to the network', async () => {
    const lines = await outputOf(
      '(...args) => real(...args)',
      `await show('${ORIGIN}/rest').catch((error) => console.log(error.cause.message))`,
    );
    expect(lines[1]).to.include('No match');
  });
});

describe('A fetch stub that swallows the GraphQL request', () => {
  function stub(fake) {
    const before = fetch;
    globalThis.fetch = fake;
    later(() => (globalThis.fetch = before));
  }
  const empty = async () => new Response('');

  it('is named when a call is missed', async () => {
    const mock = mounted().mockQuery({ name: 'Q' });
    stub(nodeMock.fn(empty));
    await fetch(`${ORIGIN}/rest`);
    expect(() => mock.body()).to.throw(/^(?![^]*is a stub)/);
    await fetch(ENDPOINT, jsonPost({ query: Q }));
    expect(() => mock.body()).to.throw(`stub (node:test's mock), which took POST ${ENDPOINT}`);
  });

  it('is only suspected if it keeps no log', () => {
    const mock = mounted().mockQuery({ name: 'Q' });
    stub(empty);
    expect(() => mock.body()).to.throw(
      '(the function "empty"), which may have taken the GraphQL request',
    );
  });
});

describe('warnings()', () => {
  it('lists a request that went elsewhere, which is still a process warning', async () => {
    const url = `${await realServer((_, reply) => reply.end('{}'))}/graphql`;
    for (const queryMock of [mounted(), new QueryMock()]) {
      queryMock.mockQuery({ name: 'Q' });
      const [[{ name, message }]] = await Promise.all([once(process, 'warning'), ask(url, Q)]);
      expect([name, queryMock.warnings()]).to.deep.equal([
        'QueryMockWarning',
        [{ message, path: [] }],
      ]);
      queryMock.cleanup();
    }
  });
});
