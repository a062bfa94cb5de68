import { expect } from 'chai';
import { ROOT } from '../support/helpers.mjs';
import { project } from './project.mjs';

const SDL = `
  type Query { me: User, search(text: String!): [Hit!]!, node: Node }
  type Mutation { rename(name: String!): User }
  interface Node { id: ID!, name: String }
  union Hit = User | Team
  type User implements Node { id: ID!, name: String, role: Role!, accessToken: Int, teams: [Team!]! }
  type Team implements Node { id: ID!, name: String! }
  enum Role { ADMIN, GUEST }`;
const WITH = ['--schema', 'schema.graphql'];

const checked = (source, files, options = []) =>
  project({ 'schema.graphql': SDL, 'a.test.js': source, ...files }).run(
    [...WITH, ...options],
    'a.test.js',
  );
const brief = ({ findings }) => findings.map((it) => [it.operation, it.count, ...it.causes]);
const SENDS = `test('sends', () => {
  queryMock.mockQuery({ name: 'Sent', data: { me: null } });
  return ask('query Sent { me { id } }');
});`;

describe('querymock report --schema', () => {
  it("checks each operation and reply, and changes neither a reply nor a test's result", async () => {
    const { json, code } = await checked(`test('passes', async () => {
      const strict = new QueryMock();
      const data = { me: { name: 7, role: 'ADMN', teams: [{}] } };
      strict.mockQuery({ name: 'Me', data });
      const reply = await send('query Me { me { id name role teams { ... on Node { id } } } }', {}, {}, strict);
      require('node:assert').deepStrictEqual(await reply.json(), { data });
      strict.mockQuery({ name: /Typo|Unsaid/, data: { me: null, search: [] } });
      await ask('query Typo { me { nmae } }', {}, {}, strict);
      await ask('query Unsaid($text: String!) { search(text: $text) { __typename } }', {}, {}, strict);
      strict.mockQuery({ name: 'Handled', customHandler: () => [200, { data: { me: { id: null } } }] });
      await ask('query Handled { me { id } }', {}, {}, strict);
      strict.mockQuery({ name: 'Meant', data: { me: { id: null } }, checkFixtures: 'off' });
      await ask('query Meant { me { id } }', {}, {}, strict);
      strict.mockQuery({ name: /Paged|Unknown/, data: { me: { teams: { nodes: [{ id: '1' }] } } } });
      await ask('query Paged { me { teams { id } } }', {}, {}, strict);
      await ask('query Unknown { me { name nope } }', {}, {}, strict);
      strict.mockQuery({ name: 'Either', data: { node: { name: null } } });
      await ask('query Either { node { name } }', {}, {}, strict);
      strict.verify();
    });`);
    expect(code).to.equal(0);
    expect(brief(json)).to.have.deep.members([
      ['Me', 1, 'absent me.id'],
      ['Me', 1, 'absent me.teams.id'],
      ['Me', 1, 'me.name'],
      ['Me', 1, 'me.role'],
      ['Typo', 1, 'invalid'],
      ['Unsaid', 1, 'invalid'],
      ['Handled', 1, 'me.id'],
      ['Paged', 1, 'me.teams'],
      ['Unknown', 1, 'invalid'],
      ['Unknown', 1, 'absent me.name'],
    ]);
    const fixFor = (cause) => json.findings.find(({ causes }) => causes[0] === cause).fix;
    expect(fixFor('absent me.id')).to.equal('Add it, with a value of the type ID!, such as "1".');
    expect(fixFor('me.role')).to.include('Did you mean "ADMIN"?');
    expect(json.findings[0].tests).to.deep.equal([{ file: 'a.test.js', title: 'passes' }]);
  });

  it("gives a mock to paste that fits it, and counts what a QueryMock's own schema finds once", async () => {
    const { json } = await checked(`test('misses', async () => {
      await ask('query Me { me { role teams { id } } }');
      await ask('query Typo { nmae }', {}, {}, new QueryMock({ schema: 'schema.graphql' }));
    });`);
    expect(brief(json)).to.deep.equal([
      ['Me', 1, 'no mock'],
      ['Typo', 1, 'invalid'],
    ]);
    expect(json.findings[0].message).to.include(
      '    name: "Me",\n    data: { me: { role: "ADMIN", teams: [{ id: "1" }] } },\n  });',
    );
  });

  it('checks what msw answers and misses, and not what goes to a real server', async () => {
    const { json } = await checked(`
      const from = require('node:module').createRequire(${JSON.stringify(`${ROOT}/`)});
      const { http, HttpResponse } = from('msw');
      const server = from('msw/node').setupServer(
        http.post('http://127.0.0.1:4010/graphql', () => HttpResponse.json({ data: { me: { accessToken: 'hush' } } })),
        http.post('http://127.0.0.1:4010/down/graphql', () => HttpResponse.error()),
      );
      server.listen({ onUnhandledRequest: 'bypass', onUnhandledFrame: 'bypass' });
      queryMock.watch(server);
      const post = (url, query) => fetch(url, { method: 'POST', body: JSON.stringify({ query }) }).then((it) => it.text(), () => {});
      test('sends', async () => {
        const real = require('node:http').createServer((_, reply) => reply.end('{}'));
        await new Promise((done) => real.listen(0, '127.0.0.1', done));
        await post('http://127.0.0.1:' + real.address().port, 'query OtherApi { other }');
        real.close().closeAllConnections();
        await post('http://127.0.0.1:4010/graphql', 'query Me { me { accessToken } }');
        await post('http://127.0.0.1:4010/down/graphql', 'query Down { me { id } }');
        await post('http://127.0.0.1:4011/graphql', 'query Missed { me { id } }');
      });`);
    expect(brief(json)).to.have.deep.members([
      ['Me', 1, 'me.accessToken'],
      ['Missed', 1, 'no mock'],
    ]);
    expect(JSON.stringify(json)).to.include('In the msw handler').and.not.include('hush');
    const none = { data: 0, errors: 0, failed: 0, pending: 0 };
    expect(json.operations.map(({ name, outcomes }) => [name, outcomes])).to.deep.equal([
      ['Down', { ...none, failed: 1 }],
      ['Me', { ...none, data: 1 }],
      ['Missed', none],
    ]);
  });

  it('validates the operations that no test sent, as their client would send them', async () => {
    const app = [
      'const wrong = `#graphql',
      '  mutation Wrong { rename(nmae: "a", token: "hush") { id } }`;',
      'const untagged = `query Untagged { me { ...Card } } ${CARD}`;',
      'const prose = `query failed { for ${id}: "`, anonymous = `{ me { nmae } }`;',
      'gql`query Local($n: Int) { me @connection(key: "a") { __id id draft(n: $n) @client } }`;',
      'gql`query Elsewhere($n: Int) { me { ...NotHere } }`;',
      'graphql`query Relay { me { ...Own @arguments(n: 1) } }`;',
      'graphql`fragment Own on User @argumentDefinitions(n: { type: "Int" }) { id @include(if: $n) }`;',
      'gql`query Built { me ${selection} }`;',
      'gql`query Sent { nmae }`;',
      'gql`query Cut { me { id }`;',
    ];
    const { json, stderr, code } = await checked(
      SENDS,
      { 'src/app.ts': app.join('\n'), 'src/card.ts': '`fragment Card on User { id nmae }`' },
      ['--operations', 'src'],
    );
    expect(code).to.equal(0);
    expect(json.findings.map((it) => [it.operation, ...it.tests])).to.deep.equal([
      ['Cut', { file: 'src/app.ts', title: 'line 11' }],
      ['Untagged', { file: 'src/app.ts', title: 'line 3' }],
      ['Wrong', { file: 'src/app.ts', title: 'line 2' }],
    ]);
    expect(json.findings[0].fix).to.include('Syntax Error');
    expect(json.findings[1].fix).to.include(
      'In the fragment Card (src/card.ts): Cannot query field "nmae" on type "User"',
    );
    expect(json.untested).to.have.length(6);
    expect(stderr).to.equal(
      'querymock: did not validate 1 operation whose text is only known when the app runs: Built.\n',
    );
  });

  it('keeps the entries that only a schema or the source can show, in a run without them', async () => {
    const suite = project({
      'schema.graphql': SDL,
      'app.graphql': 'query Unsent { nmae }',
      'a.test.js': SENDS.replace('me: null', 'me: { id: null }'),
    });
    const update = (...more) =>
      suite.run(['--baseline=base.json', '--update-baseline', ...more], 'a.test.js');
    const causes = () => JSON.parse(suite.read('base.json')).entries.map(({ cause }) => cause);
    await update(...WITH, '--operations=app.graphql');
    expect((await update()).summary).to.include('none dropped, as the baseline was written with');
    await update(...WITH);
    expect(causes()).to.deep.equal(['me.id', 'invalid in source']);
    suite.write('app.graphql', 'query Unsent { me { id } }');
    await update(...WITH, '--operations=app.graphql');
    expect(causes()).to.deep.equal(['me.id']);
  });

  it('refuses what is no schema before the tests start', async () => {
    const suite = project({ 'rows.json': '{ "users": [{ "id": 1 }] }', 'cut.graphql': 'type {' });
    const problems = { 'rows.json': 'this is no schema', 'cut.graphql': 'line 1', gone: 'no such' };
    for (const [file, problem] of Object.entries(problems)) {
      const { code, stdout, stderr } = await suite.report('--schema', file, '--', 'echo', 'ran');
      expect([code, stdout]).to.deep.equal([1, '']);
      expect(stderr).to.include(file).and.include(problem);
    }
  });
});
