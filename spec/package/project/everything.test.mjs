// What loads a dependency or a file of ours only on first use.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect } from 'chai';
import { QueryMock } from 'querymock';
import nock from 'nock';

const post = (url, query) =>
  fetch(url, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ query }),
  }).then((reply) => reply.json());

let queryMock;
afterEach(() => queryMock.cleanup());

it("shares the project's nock, and names the test's line", async () => {
  queryMock = new QueryMock();
  queryMock.setup('http://127.0.0.1:4010/graphql');
  expect(nock.activeMocks().join()).to.include('127.0.0.1:4010');
  queryMock.mockQuery({ name: 'Count', data: { count: 1 } });
  await post('http://127.0.0.1:4010/graphql', 'query Cuont { count }').catch(() => {});
  expect(() => queryMock.verify()).to.throw(/"Count" at everything\.test\.mjs:\d+/);
});

it('passes a request through, from its worker thread', async () => {
  const real = createServer((_, response) =>
    response.setHeader('connection', 'close').end('{"data":{"count":2}}'),
  );
  await once(real.listen(0, '127.0.0.1').unref(), 'listening');
  const url = `http://127.0.0.1:${real.address().port}/graphql`;
  queryMock = new QueryMock();
  queryMock.setup(url);
  queryMock.mockQuery({ name: 'Count', passthrough: true });
  expect(await post(url, 'query Count { count }')).to.deep.equal({ data: { count: 2 } });
});

it('serves a schema from a glob, with GraphiQL', async () => {
  queryMock = new QueryMock({ schema: '*.graphql' });
  queryMock.mockQuery({ name: 'Count' });
  const server = await queryMock.listen();
  try {
    expect((await post(server.url, 'query Count { count }')).data.count).to.be.a('number');
    const script = await fetch(new URL('/__querymock/graphiql.js', server.url));
    expect(await script.text()).to.include('graphiql');
  } finally {
    await server.close();
  }
});
