import { expect } from 'chai';
import { ROOT } from '../support/helpers.mjs';
import { project, reportOf } from './project.mjs';

const brief = ({ findings }) =>
  findings.map(({ kind, operation, count, causes }) => [kind, operation, count, ...causes]);

describe('What querymock report gathers', () => {
  it('counts each call by how it ended', async () => {
    const { json, code } = await reportOf(`test('all', async () => {
      const data = { a: 1 };
      const mocks = {
        Data: { data: { a: { errors: ['only data'] } } },
        Errors: { data, graphqlErrors: [{ message: 'No' }] },
        Status: { status: 503 },
        Network: { networkError: true },
        Garbled: { customHandler: () => [200, '<html>'] },
      };
      for (const [name, config] of Object.entries(mocks)) {
        queryMock.mockQuery({ name, checkFixtures: 'off', ...config });
        await ask('query ' + name + ' { a }');
      }
      const held = (name) => {
        const release = queryMock.mockQueryWithControlledResolution({ name, data });
        return [release, ask('mutation ' + name + ' { a }')];
      };
      const [[release, released], [{ reject }, rejected]] = ['Released', 'Rejected', 'Held'].map(held);
      await turn();
      release();
      reject();
      await Promise.all([released, rejected, ask('query Missed { a }'), ask('{ b __typename c: a }')]);

      const events = queryMock.mockSubscription({ name: 'Events' });
      queryMock.mockSubscription({ name: 'Silent' });
      for (const name of ['Events', 'Silent'])
        await send('subscription ' + name + ' { a }', {}, { accept: 'text/event-stream' });
      events.next(data);
      events.next(data);
      events.error([{ message: 'No' }]);

      queryMock.mockQuery({ name: 'Deferred', data: { a: 1, b: 2 } });
      await ask('query Deferred { a ... @defer { b } }', {}, { accept: 'multipart/mixed' });
      queryMock.cleanup();
    });`);
    const seen = json.operations.map(({ kind, name, calls, outcomes }) => [
      `${kind} ${name}`,
      [calls, ...Object.keys(outcomes).flatMap((it) => Array(outcomes[it]).fill(it))],
    ]);
    expect([code, Object.fromEntries(seen)]).to.deep.equal([
      0,
      {
        'query Data': [1, 'data'],
        'query Errors': [1, 'errors'],
        'query Status': [1, 'failed'],
        'query Network': [1, 'failed'],
        'query Garbled': [1, 'failed'],
        'mutation Released': [1, 'data'],
        'mutation Rejected': [1, 'failed'],
        'mutation Held': [1, 'pending'],
        'query Missed': [1],
        'query { b a }': [1],
        'subscription Events': [1, 'data', 'errors'],
        'subscription Silent': [1, 'pending'],
        'query Deferred': [1, 'data'],
      },
    ]);
  });

  it('groups findings by cause, the commonest first, each with its tests and its fix', async () => {
    const { json, summary } = await reportOf(`
      const USER = 'query User($id: ID) { user(id: $id) { name email } }';
      for (const id of [1, 2, 3]) test('forgets ' + id, async () => {
        queryMock.reset();
        if (id > 1) queryMock.mockQuery({ name: 'User', variables: { id }, data: { user: { name: 'Ada' } } });
        await ask('query IsAdmin { admin }');
        if (id > 1) await ask(USER, { id });
        if (id > 2) await ask(USER, { id: 9 });
      });
      test('errs otherwise', async () => {
        queryMock.mockQuery({ name: 'Once', times: 1, data: { a: 1 } });
        await ask('query Once { a }');
        await ask('query Once { a }');
      });`);
    expect(brief(json)).to.deep.equal([
      ['miss', 'IsAdmin', 3, 'no mock'],
      ['fixture', 'User', 2, 'absent user.email'],
      ['miss', 'Once', 1, 'used up'],
      ['miss', 'User', 1, 'variables'],
    ]);
    expect(json.findings[0].tests).to.deep.equal(
      [1, 2, 3].map((id) => ({ file: 'a.test.js', title: `forgets ${id}` })),
    );
    expect(json.findings[0].message).to.include('queryMock.mockQuery({\n').and.include('IsAdmin');
    expect(summary)
      .to.match(
        /3× The query "IsAdmin" has no mock.\n +3 tests, such as a.test.js › forgets 1\n +Fix: Mock it/,
      )
      .and.match(/2× In "User", user is missing email.\n.*\n +Fix: Add it/)
      .and.include('Fix: Correct the nearest mock, or add one (id: expected 3, got 9).')
      .and.match(/query User +3 +2 +- +- +-\n/);
  });

  it('tells apart the other causes of a miss, and lists an option that has no effect', async () => {
    const { json } = await reportOf(`test('errs', async () => {
      queryMock.mockQuery({ name: 'Kind', operation: 'query', data: { a: 1 }, error: 'idle' });
      queryMock.mockResponses([{ request: { query: 'query Text { a }' }, result: { data: { a: 1 } } }]);
      await ask('mutation Kind { a }');
      await ask('query Text { b }');
    });`);
    expect(brief(json).filter(([kind]) => kind !== 'unused')).to.deep.equal([
      ['miss', 'Kind', 1, 'kind'],
      ['miss', 'Text', 1, 'document'],
      ['fixture', 'Kind', 1, '"error" has no effect'],
    ]);
  });

  it('calls a mock unused only if no test of any worker used it', async () => {
    const shared = `module.exports = (queryMock) => {
      for (const name of ['Sometimes', 'Never']) queryMock.mockQuery({ name, data: { a: 1 } });
    };`;
    const { json } = await project({
      'shared.js': shared,
      'a.test.js': `test('idles', () => {
        require('./shared')(queryMock);
        queryMock.mockQuery({ name: 'Own', data: { a: 1 } });
      });`,
      'b.test.js': `test('uses', async () => {
        require('./shared')(queryMock);
        queryMock.mockQuery({ name: 'Own', data: { a: 1 } });
        await ask('query Sometimes { a }');
        await ask('query Own { a }');
      });`,
    }).run();
    expect(brief(json)).to.deep.equal([
      ['unused', 'Never', 2, 'unused'],
      ['unused', 'Own', 1, 'unused'],
    ]);
    expect(json.findings[0].message).to.include('shared.js');
    expect(json.findings[1].tests).to.deep.equal([{ file: 'a.test.js', title: 'idles' }]);
  });

  it('sees querymock/apollo, silenced or tied to a QueryMock', async () => {
    const suite = project({
      'a.test.js': `
        const from = require('node:module').createRequire(${JSON.stringify(`${ROOT}/`)});
        const { MockLink, setQueryMock } = from('querymock/apollo');
        const { ApolloClient, InMemoryCache, gql } = from('@apollo/client');
        const query = gql('query User($id: ID, $password: String) { user(id: $id) { name email age } }');
        const user = { __typename: 'User', name: 'Ada', email: null, age: 36 };
        const mock = (id, reply) => ({ request: { query, variables: { id } }, delay: 0, ...reply });
        const shared = () => mock(1, { result: { data: { user } } });
        function load(mocks, variables) {
          const link = new MockLink(mocks, { showWarnings: false });
          return new ApolloClient({ link, cache: new InMemoryCache() }).query({ query, variables }).catch(() => {});
        }
        test('succeeds', () => load([shared(), mock(7, { error: new Error('Idle') })], { id: 1 }));
        test('errs', () => load([shared(), mock(2, { result: { errors: [{ message: 'No' }] } })], { id: 2 }));
        test('fails', () => load([mock(3, { error: new Error('Down') })], { id: 3 }));
        test('waits', () => void load([mock(4, { delay: Infinity })], { id: 4 }));
        test('lacks', () => load([mock(5, { result: { data: { user: { name: 'Ada' } } } })], { id: 5 }));
        test('misses', () => {
          const request = { query, variables: { password: 'hush-mocked' } };
          return load([{ ...shared(), request }], { password: 'hush-sent' });
        });
        test('is tied', () => {
          setQueryMock(queryMock);
          queryMock.mockQuery({ name: 'User', status: 500 });
          return load([], { id: 6 });
        });`,
    });
    const { json } = await suite.run([], 'a.test.js');
    expect(json.operations).to.deep.equal([
      {
        name: 'User',
        kind: 'query',
        calls: 7,
        outcomes: { data: 2, errors: 1, failed: 2, pending: 1 },
      },
    ]);
    expect(
      json.findings.map((it) => [...it.causes, ...it.tests.map(({ title }) => title)]),
    ).to.deep.equal([
      ['unused', 'misses', 'succeeds'],
      ['variables', 'misses'],
      ['absent user.email', 'absent user.age', 'lacks'],
    ]);
    expect(json.findings[0].message).to.include('a.test.js, mocks[1]');
    expect(suite.read('report.json')).not.to.include('hush');
  });

  it('names the running test for a call to a server that a hook started', async () => {
    const { json } = await reportOf(`
      const { before, after } = require('node:test');
      let server;
      before(async () => void (server = await queryMock.listen()));
      after(() => server.close());
      for (const name of ['One', 'Two'])
        test(name, async () => void (await fetch(server.url + '?query=query ' + name + ' { a }')));`);
    expect(json.findings.map(({ tests }) => tests[0].title)).to.deep.equal(['One', 'Two']);
  });

  it('keeps what a worker did before it was killed', async () => {
    const { json, code } = await project({
      'a.test.js': `
        test('first', () => ask('query Before { a }'));
        test('second', () => process.kill(process.pid, 'SIGKILL'));`,
    }).run();
    expect([code, brief(json)]).to.deep.equal([1, [['miss', 'Before', 1, 'no mock']]]);
  });

  it('writes no credential and no secret-named value anywhere', async () => {
    const suite = project({
      'baseline.json': '{ "version": 1, "entries": [] }',
      'a.test.js': `test('logs in', async () => {
        const long = 'hush-long-' + 'x'.repeat(300) + 'hush-end';
        const LOGIN = 'mutation Login($p: String, $input: In) { login(password: $p, input: $input) { id } }';
        queryMock.mockQuery({ name: 'Login', variables: { p: 'hush-mocked', input: { otp: 9876, apiKey: long + '1' } } });
        const input = { otp: 4321, apiKey: long + '2', secret: 'hush', note: 'is hush-header', user: 'Ada' };
        await ask(LOGIN, { p: 'hush-sent', input }, { 'x-api-key': 'hush-header' });
        queryMock.mockQuery({ query: '{ b(token: "hush-document") }' });
        await ask('{ a(token: "hush-written") }', { echo: 'hush-written' });
        queryMock.mockQuery({ name: 'Me', data: { t: 'hush-data' } });
        await ask('query Me { t: accessToken { value } }');
        queryMock.mockQuery({ name: 'Bare', customHandler: () => [200, { password: 'hush-bare' }] });
        await ask('query Bare { a }');
      });`,
    });
    const { summary, json } = await suite.run(
      ['--html=r.html', '--baseline=baseline.json'],
      'a.test.js',
    );
    await suite.report('--merge', 'report.json', '--baseline=baseline.json', '--update-baseline');
    expect(json.findings.filter(({ kind }) => kind !== 'unused')).to.have.length(4);
    for (const text of [summary, ...['report.json', 'r.html', 'baseline.json'].map(suite.read)])
      expect(text, text).not.to.match(/hush|xxxx|\b(9876|4321)\b/);
    expect(summary).to.include('"Ada"').and.include('p: expected "[hidden]"');
  });

  it('names arguments as a cause, and hides the secrets of inline values on both sides', async () => {
    const { json } = await reportOf(`test('inline', async () => {
      queryMock.mockQuery({ field: 'login', args: { user: 'Bob', password: 'hush-args' } });
      await ask('mutation { login(user: "Ada", password: "hush-sent") }');
      queryMock.mockQuery({ query: '{ me(otp: 9876, token: { value: "hush-document" }) }' });
      await ask('{ me(otp: 4321, token: { value: "hush-written" }) }');
      queryMock.mockQuery({ query: '{ you { a(otp: 9876, secret: "hush") } }' });
      await ask('{ you { a(otp: 4321, secret: "hush") } }');
    });`);
    const misses = json.findings.filter(({ kind }) => kind === 'miss');
    expect(misses.flatMap(({ causes }) => causes)).to.have.members([
      'arguments',
      'no mock',
      'no mock',
    ]);
    expect(JSON.stringify(json))
      .to.include('Ada')
      .and.not.match(/hush|\b(9876|4321)\b/);
  });

  it('keeps a title as text in the terminal, and a large suite to one screen', async () => {
    const { summary } =
      await reportOf(`test('\\x1b[2J\\r\\nforged\\u202e' + 'x'.repeat(500), async () => {
      for (let n = 0; n < 50; n++) {
        queryMock.mockQuery({ name: 'Unused' + n, data: {} });
        queryMock.mockQuery({ name: 'Partial' + n, data: {} });
        await ask('query Partial' + n + ' { a }');
        await ask('query Missed' + n + ' { a }');
      }
    });`);
    const lines = summary.split('\n');
    expect(summary)
      .to.include('\\u001b[2J forged\\u202e')
      .and.not.match(/(?!\n)\p{Cc}/u);
    expect(summary).to.match(/^Misses \(.* of 50\)[^]*^Fixtures[^]*^Mocks that[^]*^Operations/m);
    expect(lines.length).to.be.at.most(40);
    expect(Math.max(...lines.map(({ length }) => length))).to.be.at.most(120);
  });
});
