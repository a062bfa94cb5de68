import { expect } from 'chai';
import { ROOT } from '../support/helpers.mjs';
import { project, reportOf } from './project.mjs';

const FROM = `const from = require('node:module').createRequire(${JSON.stringify(`${ROOT}/`)});`;
const LINK = `${FROM}
  const { MockLink, setQueryMock } = from('querymock/apollo');
  const { gql } = from('@apollo/client');
  const through = (mocks, text, variables = {}) => new Promise((done) =>
    new MockLink(mocks.map((it) => ({ request: { query: gql(text) }, delay: 0, ...it })))
      .request({ query: gql(text), variables }).subscribe({ next: done, error: done }));`;
const SCHEMA = 'type Query { me: User, a(n: Int): Int } type User { id: ID!, name: String }';

const causesBy = ({ findings }) =>
  Object.fromEntries(
    findings
      .filter(({ kind }) => kind !== 'unused')
      .map(({ operation, kind, code, causes }) => [operation, [kind, code, ...causes]]),
  );

describe('The findings of querymock report', () => {
  // Baselines store each kind and cause, so none of these may ever change.
  it('have these codes, and store these causes', async () => {
    const { json } = await reportOf(`${LINK}
      const mocked = (name, config, selection = '{ a }', mock = queryMock) => {
        mock.mockQuery({ name, ...config });
        return ask('query ' + name + ' ' + selection, {}, {}, mock);
      };
      const body = (it) => ({ customHandler: () => [200, it] });
      test('errs in every way', async () => {
        await ask('query NoMock { a }');
        await mocked('Variables', { variables: { n: 1 } });
        await mocked('Predicate', { matchVariables: () => false });
        await mocked('Kind', { operation: 'mutation' });
        await mocked('UsedUp', { times: 1, data: { a: 1 } });
        await ask('query UsedUp { a }');
        queryMock.mockQuery({ field: 'b', args: { n: 1 } });
        await ask('query Arguments { b(n: 2) }');
        queryMock.mockResponses([{ request: { query: 'query Document { c }' }, result: {} }]);
        await ask('query Document { a }');
        await ask('query Syntax { a');

        await mocked('Absent', { data: { me: [{}] } }, '{ me { id name } }');
        await mocked('Scalar', { data: { me: 1 } }, '{ me { id } }');
        await mocked('Untyped', { data: { me: { id: 1 } } }, '{ me { __typename ... on User { id } } }');
        await mocked('Mistyped', { data: { me: { __typename: 'user' } } }, '{ me { ... on User { id } } }');
        const twins = [1, 2].map((name) => ({ __typename: 'User', id: 1, name }));
        await mocked('Clash', { data: { all: twins } }, '{ all { id name } }');
        await mocked('Empty', {});
        await mocked('EmptyFunction', { data() {} });
        await mocked('HandlerWithout', body({}));
        await mocked('HandlerScalar', body({ data: 1 }));
        await mocked('Throws', { data() { throw new Error('No'); } });
        await mocked('Idle', { status: 204, data: { a: 1 }, extensions: { b: 1 } });
        await through([{ result: {} }], 'query ResultWithout { a }');
        await through([{ result: { data: 1 } }], 'query ResultScalar { a }');
        await through([{ result: async () => ({}) }], 'query Promised { a }');
        await through([{ result: { data: { a: 1 } }, variables: {} }], 'query IdleKey { a }');
        await queryMock.fetch('http://127.0.0.1:4010/graphql?operationName=Hashed&extensions={"persistedQuery":{"sha256Hash":"1"}}');
        queryMock.reset();

        const typed = new QueryMock({ schema: ${JSON.stringify(SCHEMA)}, onMiss: 'warn' });
        await ask('query Invalid { nmae }', {}, {}, typed);
        await mocked('Rejected', { data: { me: { name: 7 } } }, '{ me { name } }', typed);
        typed.mockQuery({ field: 'a', args: { n: 1 }, data: { a: 1 } });
        await ask('query Shared { a(n: 1) other: a(n: 2) }', {}, {}, typed);
        await mocked('Unselected', { data: { me: null } }, '{ a }', typed);
        const auto = new QueryMock({ schema: ${JSON.stringify(SCHEMA)}, autoMock: true });
        const recorded = (query, data) => ({ request: { url: '/', method: 'POST', payload: { query } }, response: { statusCode: 200, body: { data } } });
        auto.useRecording([recorded('query Gained { me { id } }', { me: null }), recorded('query Recorded { a }', { a: 'x' })]);
        await ask('query Gained { me { id name } }', {}, {}, auto);
        await ask('query Recorded { a }', {}, {}, auto);
        const { ApolloClient, InMemoryCache } = from('@apollo/client');
        const query = gql('query Lost { me { ... on Node { id } } }');
        const link = new MockLink([{ request: { query }, result: { data: { me: { __typename: 'User', id: '1' } } }, delay: 0 }]);
        await new ApolloClient({ link, cache: new InMemoryCache() }).query({ query });
        setQueryMock(typed);
        await through([{ result: { data: { me: { name: 7 } } } }], 'query Value { me { name } }');
        await through([{ result: { data: { nmae: 1 } } }], 'query AnsweredInvalid { nmae }');

        queryMock.setup('http://127.0.0.1:4010/graphql');
        await fetch('http://127.0.0.1:4010/other?query={ a }').catch(() => {});
        queryMock.cleanup();
        const nock = from('nock').default ?? from('nock');
        queryMock.watch(nock);
        nock('http://127.0.0.1:4011').post('/graphql', /Body/).reply(200, {}).post('/graphql', 'no').reply(200);
        for (const name of ['Body', 'Request'])
          await fetch('http://127.0.0.1:4011/graphql', { method: 'POST', body: '{"query":"query ' + name + ' { a }"}' }).catch(() => {});
      });`);
    const handler = 'the body from "customHandler"';
    expect(causesBy(json)).to.deep.equal({
      NoMock: ['miss', 'no-mock', 'no mock'],
      Variables: ['miss', 'variables-differ', 'variables'],
      Predicate: ['miss', 'variables-differ', 'variables'],
      Arguments: ['miss', 'arguments-differ', 'arguments'],
      Document: ['miss', 'document-differs', 'document'],
      Kind: ['miss', 'kind-differs', 'kind'],
      Request: ['miss', 'request-differs', 'request'],
      UsedUp: ['miss', 'used-up', 'used up'],
      Invalid: ['miss', 'invalid-operation', 'invalid'],
      AnsweredInvalid: ['miss', 'invalid-operation', 'invalid'],
      Syntax: ['miss', 'refused', 'refused'],
      Hashed: ['miss', 'unknown-hash', 'unknown hash'],
      '(unknown)': ['miss', 'misdirected', 'misdirected'],
      Absent: ['fixture', 'missing-fields', 'absent me.id', 'absent me.name'],
      Scalar: ['fixture', 'scalar-for-object', 'scalar me'],
      Untyped: ['fixture', 'missing-typename', 'untyped me.'],
      Mistyped: ['fixture', 'misspelt-typename', 'mistyped me.'],
      Clash: ['fixture', 'id-clash', 'clash all.'],
      Value: ['fixture', 'wrong-value', 'me.name'],
      Throws: ['fixture', 'cannot-reply', 'cannot reply'],
      Rejected: ['fixture', 'cannot-reply', 'cannot reply me.name'],
      Empty: ['fixture', 'empty-mock', 'there is nothing to reply with'],
      EmptyFunction: ['fixture', 'empty-function', 'the data function returned nothing'],
      HandlerWithout: ['fixture', 'no-data', `${handler} has no "data" or "errors"`],
      ResultWithout: ['fixture', 'no-data', '"result" has no "data" or "errors"'],
      Body: ['fixture', 'no-data', 'the body has no "data" or "errors"'],
      HandlerScalar: ['fixture', 'data-not-object', handler],
      ResultScalar: ['fixture', 'data-not-object', '"result"'],
      Promised: ['fixture', 'promised-result', '"result" is a promise'],
      Shared: ['fixture', 'shared-data', '"a" is also selected with other arguments'],
      Unselected: ['fixture', 'unselected-data', 'none of the data is selected'],
      Gained: ['fixture', 'stale-recording', 'its recording is passed over'],
      Recorded: ['fixture', 'wrong-value', 'a'],
      Lost: ['fixture', 'no-possible-types', 'possibleTypes lacks Node'],
      Idle: ['fixture', 'idle-option', '"data" and "extensions" have no effect'],
      IdleKey: ['fixture', 'idle-option', '"variables" has no effect'],
    });
    const find = (name) => json.findings.find(({ operation }) => operation === name);
    expect(find('Value')).to.deep.include({ path: ['me', 'name'], expected: 'String', found: '7' });
    expect(find('Variables')).to.deep.include({ path: ['n'], expected: '1' });
  });

  it('count an object that stands at many places once, with a cause for each', async () => {
    const { json, stderr } = await reportOf(`test('shares', async () => {
      const keys = Array.from({ length: 25 }, (_, n) => 'p' + n);
      const shared = { name: 'Ada' };
      queryMock.mockQuery({ name: 'Q', data: { ...Object.fromEntries(keys.map((it) => [it, shared])), other: { name: 'Bob' } } });
      await ask('query Q { ' + [...keys, 'other'].map((it) => it + ' { __typename ... on User { name } }').join(' ') + ' }');
    });`);
    expect(json.findings.map(({ causes }) => causes.length)).to.have.members([25, 1]);
    expect(stderr.match(/has no __typename/g)).to.have.length(2);
    expect(stderr).to.include('The same goes for 24 others, at p1, p2, p3, … and 21 more.');
  });

  it("hide the secrets of a mock's own document and matchers, and of a request that cannot be read", async () => {
    const suite = project({
      'a.test.js': `${FROM} test('logs in', async () => {
        queryMock.mockQuery({ query: '{ login(password: "hush-document", otp: 654321) { id } }', data: {}, error: 'idle' });
        queryMock.mockQuery({ query: '{ pin(otp: 4321, secret: { key: """hush block""", padding: "${'x'.repeat(20)}hush-cut-short" }) }', data: {} });
        await ask('{ login(password: "hush-document", otp: 654321) { id } }');
        await ask('{ other }');
        queryMock.mockQuery({ name: 'Login', variables: { password: /hush-p/, input: { apiKey: [/hush/] } } });
        await ask('query Login { a }', { password: 'hush-sent' });
        queryMock.mockResponses([{ request: { query: 'query Text { a(token: "hush-own") }' }, result: {} }]);
        await ask('query Text { a(token: "hush-other") }');
        await ask('query Cut { login(password: "hush-syntax" otp: 4321');
        await ask('query Quoted { login(password: "a"hush") }');
        await ask('query Token { login(password: "a" hush "b") }');
        await ask('query Stray { login(password "hush-stray") }');
        await queryMock.fetch('http://127.0.0.1:4010/graphql', { method: 'POST', headers: { 'content-type': 'application/json' }, body: '{"password":hush-json}' });
        const typed = new QueryMock({ schema: 'type Query { a(otp: String, input: In): Int, token: Int } input In { password: Int }' });
        await ask('query Typed($input: In, $n: String) { a(input: $input, otp: $n) }', { input: { password: 'hush-typed' }, n: 4321 }, {}, typed);
        typed.mockQuery({ name: 'Rejected', data: { token: 'hush-data' } });
        await ask('query Rejected { token }', {}, {}, typed);

        const nock = from('nock').default ?? from('nock');
        queryMock.watch(nock);
        nock('http://127.0.0.1:4011').post('/graphql', { query: '{ a(token: "hush-nock") }', variables: { password: 'hush-body' } }).reply(200);
        await fetch('http://127.0.0.1:4011/graphql', { method: 'POST', body: '{"query":"query Nock { a }"}' }).catch(() => {});
      });`,
    });
    const { summary, json } = await suite.run(['--html=r.html'], 'a.test.js');
    expect(json.findings.filter(({ kind }) => kind !== 'unused')).to.have.length(13);
    for (const text of [summary, ...['report.json', 'r.html'].map(suite.read)])
      expect(text.match(/.{0,60}(hush|\b(654321|4321)\b).{0,20}/g) ?? []).to.deep.equal([]);
  });
});
