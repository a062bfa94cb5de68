// Runs the samples under "msw" and "Plain nock" in docs/migrating.md, against a small service.
import { expect } from 'chai';
import { QueryMock } from 'querymock';
import nock from 'nock';
import { ENDPOINT, jsonPost, mounted, ORIGIN } from './support/helpers.mjs';
import { later } from './support/hooks.mjs';
import { docSamples } from './support/samples.mjs';

const post = (query, variables) => fetch(ENDPOINT, jsonPost({ query, variables }));

async function openIssues(name) {
  await (await fetch(`${ORIGIN}/user`)).json();
  const { data } = await (
    await post(`{ repository(name: "${name}") { issues { title } } }`)
  ).json();
  return data.repository.issues.map(({ title }) => title);
}

async function allIssues(after) {
  const fields = 'nodes { title } pageInfo { hasNextPage endCursor }';
  const reply = await post(`query ($after: String) { issues(after: $after) { ${fields} } }`, {
    after,
  });
  if (!reply.ok) return allIssues(after);
  const { nodes, pageInfo } = (await reply.json()).data.issues;
  const rest = pageInfo.hasNextPage ? await allIssues(pageInfo.endCursor) : [];
  return [...nodes.map(({ title }) => title), ...rest];
}

/** Runs the sample that holds these words, with these names in scope. */
function runSample(words, scope) {
  const { code } = docSamples().find(
    (it) => it.page === 'docs/migrating.md' && it.code.includes(words),
  );
  const source = code
    .replace(/^import .*|: string( \| null)?/gm, '')
    .replaceAll('https://api.example.com', ORIGIN);
  const all = { expect, nock, QueryMock, openIssues, allIssues, ...scope };
  return new Function(...Object.keys(all), `return (async () => { ${source} })()`)(
    ...Object.values(all),
  );
}

class SetUpAtOnce extends QueryMock {
  attach(url) {
    this.setup(url);
    later(() => this.cleanup());
  }
}

async function runTestIn(words, scope) {
  let test;
  await runSample(words, { ...scope, QueryMock: SetUpAtOnce, it: (_, body) => (test = body) });
  await test();
}

describe('The guide from plain nock', () => {
  beforeEach(() => later(nock.cleanAll));

  for (const [when, words] of [
    ['before', 'body.query.includes'],
    ['after', 'issues.assertCalled'],
  ]) {
    it(`has a test that passes ${when} the move`, () => runTestIn(words));
  }

  it('pages and retries in the order written', async () => {
    const queryMock = mounted();
    await runSample('allIssues', { queryMock });
    expect(queryMock.calls().map(({ status }) => status)).to.deep.equal([200, 502, 502, 200]);
  });

  it('has a catch-all that takes anonymous operations, and that later mocks override', async () => {
    const queryMock = mounted();
    await runSample('/.*/', { queryMock });
    queryMock.mockQuery({ field: 'b', data: { b: 1 } });
    expect((await post('{ a }')).status).to.equal(401);
    expect((await post('{ b }')).status).to.equal(200);
  });

  it('is right about what checks unspent times', async () => {
    const queryMock = mounted();
    const feed = queryMock.mockQuery({ name: 'Feed', times: 3, data: { feed: [] } });
    expect(nock.isDone()).to.equal(true);
    expect(() => queryMock.verify({ unused: true })).to.throw('never called');
    await post('query Feed { feed }');
    queryMock.verify({ unused: true });
    expect(() => feed.assertCalled(3)).to.throw('3');
  });
});

describe('The guide from msw', () => {
  async function userName(id) {
    const reply = await post('query User($id: ID) { user(id: $id) { name } }', { id });
    return (await reply.json()).data.user.name;
  }

  it('has a test that passes before the move', async () => {
    const msw = await import('msw');
    const { setupServer } = await import('msw/node');
    const { graphql } = msw.graphql ? msw : await import('msw/graphql');
    await runTestIn('let sent', {
      setupServer,
      HttpResponse: msw.HttpResponse,
      graphql: graphql.link(ENDPOINT),
      beforeEach: (hook) => hook(),
      afterEach: later,
      userName,
    });
  });

  it('has a test that passes after the move', () => runTestIn('user.variables()', { userName }));
});
