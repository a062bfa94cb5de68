import { expect } from 'chai';
import { project } from './project.mjs';

const FILES = {
  'fixtures/users.js': `exports.users = [
    { id: '1' },
    { id: '2', name: 'Bob' },
    { id: '3' },
  ];`,
  'a.test.js': `test('lists', async () => {
    queryMock.mockQuery({ name: 'Users', data: { users: require('./fixtures/users').users } });
    queryMock.mockQuery({ name: 'Computed', data: Object.fromEntries([]) });
    queryMock.mockQuery({ name: 'Empty' }); // empty
    queryMock.mockQuery({ name: 'Clash', data: { all: [{ __typename: 'A', id: 1, n: 1 },
      { __typename: 'A', id: 1, n: 2 }] } }); // clash
    queryMock.mockResponses([{ request: { query: 'query Bare { a }' },
      result: { a: 1 } }]); // bare
    await ask('query Users { users { id name } }');
    await ask('query Clash { all { id n } }');
    for (const name of ['Computed', 'Empty', 'Bare', 'Missed']) await ask('query ' + name + ' { a }');
  });`,
  'b.test.js': `test('lists too', async () => {
    queryMock.mockQuery({ name: 'Users', data: { users: [{ id: '4' }] } }); // own
    await ask('query Users { users { id name } }');
  });`,
  'schema.graphql':
    'type A { id: ID, name: String, n: Int } type Query { users: [A], all: [A], a: Int }',
};

const sourcesIn = ({ findings }) =>
  Object.fromEntries(findings.map((it) => [it.operation, it.sources]));

describe("A fixture finding's sources", () => {
  function setUp() {
    const folder = project(FILES);
    const at = (file, mark) => ({
      file,
      line:
        folder
          .read(file)
          .split('\n')
          .findIndex((line) => line.endsWith(`// ${mark}`)) + 1,
    });
    const users = [
      at('b.test.js', 'own'),
      ...[2, 4].map((line) => ({ file: 'fixtures/users.js', line })),
    ];
    return { folder, at, users };
  }

  for (const options of [[], ['--schema', 'schema.graphql']]) {
    it(`are its literals, in the JSON, the terminal and the page ${options.join(' ')}`, async () => {
      const { folder, at, users } = setUp();
      const { json, summary } = await folder.run([...options, '--html', 'report.html']);
      expect(sourcesIn(json)).to.deep.equal({
        Users: users,
        Clash: [at('a.test.js', 'clash')],
        Bare: [at('a.test.js', 'bare')],
        Empty: [at('a.test.js', 'empty')],
        Computed: [],
        Missed: undefined,
      });
      const first = `b.test.js:${users[0].line}, fixtures/users.js:2`;
      expect(summary).to.include(`In ${first}, … and 1 more\n`);
      expect(folder.read('report.html')).to.include(`${first}, fixtures/users.js:4</p>`);
      expect(folder.read('fixtures/users.js')).to.equal(FILES['fixtures/users.js']);
    });
  }

  it('are joined by --merge', async () => {
    const { folder, users } = setUp();
    for (const name of ['a', 'b'])
      await folder.report('--json', `${name}.json`, '--', process.execPath, `${name}.test.js`);
    await folder.report('--merge', 'a.json', 'b.json', '--json', 'all.json');
    expect(sourcesIn(JSON.parse(folder.read('all.json'))).Users).to.deep.equal(users);
  });

  it('are where --all lists it, as it lists every other finding under its test file', async () => {
    const { folder } = setUp();
    folder.write(
      'c.test.js',
      "test('misses', async () => { for (let n = 0; n < 50; n++) await ask('query Miss' + n + ' { a }'); });",
    );
    const { summary } = await folder.run(['--all']);
    expect(summary.match(/^\S+\.js \(\d+\)$/gm)).to.deep.equal([
      'a.test.js (5)',
      'b.test.js (1)',
      'c.test.js (50)',
      'fixtures/users.js (1)',
    ]);
    expect(summary.match(/The query "Miss\d+" has no mock/g)).to.have.length(50);
    expect(summary).to.match(
      /users.js \(1\)\n.*users is missing name.\n.*\n.*\n +In fixtures\/users.js:2, fixtures\/users.js:4\n/,
    );
  });
});
