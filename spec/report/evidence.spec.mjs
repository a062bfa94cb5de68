import fs from 'node:fs';
import { expect } from 'chai';
import { ROOT } from '../support/helpers.mjs';
import { querymock } from '../support/run.mjs';
import { project, reportOf } from './project.mjs';

const CHECK = ['--baseline', 'base.json'];
const UPDATE = [...CHECK, '--update-baseline'];
const missing = (name) => `test('${name}', () => ask('query ${name} { a }'));`;
const entry = (operation, file = 'a.test.js') => ({
  file,
  kind: 'miss',
  operation,
  cause: 'no mock',
});
const baselineOf = (...entries) => JSON.stringify({ version: 1, entries });
const entriesOf = (suite, file = 'base.json') => JSON.parse(suite.read(file)).entries;

describe('A verdict of querymock report', () => {
  const MOCK_FS = `const mockFs = require(${JSON.stringify(`${ROOT}/node_modules/mock-fs`)});`;
  const underMockFs = (ending) => `${MOCK_FS} test('mocks fs', async () => {
    mockFs({});
    queryMock.mockQuery({ name: 'Partial', data: { nmae: 1 } });
    await ask('query Partial { name }');
    await ask('query Known { a }');
    ${ending}
  });`;

  for (const [when, ending] of [
    ['for one test', 'mockFs.restore();'],
    ['to the end', ''],
  ]) {
    it(`has all that happened while fs was mocked ${when}`, async () => {
      const suite = project({
        'a.test.js': `${underMockFs(ending)} ${missing('New')}`,
        'base.json': baselineOf(entry('Known')),
      });
      const { code, json } = await suite.run(CHECK, 'a.test.js');
      expect(code).to.equal(1);
      expect(json.findings.map((it) => it.operation)).to.have.members(['Partial', 'Known', 'New']);
      expect(json.evidence).not.to.have.property('gaps');
    });
  }

  const losses = {
    'is killed with fs mocked': [
      missing('Known') + underMockFs("process.kill(process.pid, 'SIGKILL');"),
      'not write all',
    ],
    'is killed': [`${missing('Known')} test('dies', () => process.kill(process.pid, 'SIGKILL'));`],
    'exits early': [`${missing('Known')} test('exits', () => process.exit(0));`],
  };
  for (const [what, [source, reason = 'ended before its tests had']] of Object.entries(losses)) {
    it(`fails, and drops nothing, if a process ${what} and the command succeeds`, async () => {
      const entries = [entry('Known'), entry('Later')];
      const suite = project({
        'a.test.js': `${source} ${missing('Later')}`,
        'base.json': baselineOf(...entries),
      });
      const command = ['--', 'sh', '-c', `"${process.execPath}" a.test.js; true`];
      for (const options of [CHECK, UPDATE]) {
        const { code, stdout } = await suite.report(...options, ...command);
        expect(code).to.equal(1);
        expect(stdout).to.match(RegExp(`so the run fails: The process of a.test.js .*${reason}`));
      }
      expect(entriesOf(suite)).to.include.deep.members(entries);
    });
  }

  it('has the outcome of a watched reply whose last timer a clean-up aborts', async () => {
    const { json } = await reportOf(`
      const loaded = require('node:module').createRequire(${JSON.stringify(`${ROOT}/`)})('nock');
      const nock = loaded.default ?? loaded;
      queryMock.watch(nock);
      test('reads only the status', async () => {
        nock('http://127.0.0.1:4011').post('/graphql').reply(401, 'No');
        await fetch('http://127.0.0.1:4011/graphql', { method: 'POST', body: '{"query":"{ a }"}' });
        nock.abortPendingRequests();
      });`);
    expect(json.operations[0].outcomes).to.include({ failed: 1, pending: 0 });
  });

  const skips = {
    'is skipped': "test.skip('Left', () => {});",
    'skips itself': "test('Left', (t) => t.skip());",
    'has a skipped subtest': "test('Outer', (t) => t.test('Left', { skip: true }));",
  };
  for (const [what, source] of Object.entries(skips)) {
    it(`keeps the entries of a file in which a test ${what}, and says so`, async () => {
      const text = baselineOf(entry('Known'), entry('Left'));
      const suite = project({ 'a.test.js': missing('Known') + source, 'base.json': text });
      const { code, summary } = await suite.run(UPDATE, 'a.test.js');
      expect([code, suite.read('base.json')]).to.deep.equal([0, text]);
      expect(summary).to.match(/Kept 1 entry that did not come up.* skipped .*: a.test.js/);
    });
  }

  describe('on shards', () => {
    async function shards(sources) {
      const suite = project({ 'base.json': baselineOf(entry('Known', '1.test.js')) });
      for (const [index, source] of sources.entries()) {
        const name = index + 1;
        suite.write(`${name}.test.js`, source);
        const command = [process.execPath, `${name}.test.js`, `--shard=${name}/${sources.length}`];
        await suite.report(`--json=${name}.json`, '--', ...command);
      }
      return (...files) => suite.report('--merge', ...files, ...CHECK);
    }
    const answered = `test('is answered', () => {
      queryMock.mockQuery({ name: 'A', data: { a: 1 } });
      return ask('query A { a }');
    });`;

    it('needs a report of each', async () => {
      const merge = await shards([missing('Known'), answered]);
      expect((await merge('1.json', '2.json')).code).to.equal(0);
      const { code, stdout } = await merge('1.json');
      expect([code, stdout]).to.match(/^1,[^]*There is no report of the shard 2\/2/);
    });

    it('names each that crashed or gathered nothing', async () => {
      const crashes = `${answered} test('dies', () => process.exit(1));`;
      const merge = await shards([missing('Known'), crashes, '']);
      const { code, output } = await merge('1.json', '2.json', '3.json');
      expect(code).to.equal(1);
      expect(output)
        .to.include('2.json: Its command failed')
        .and.include('3.json: Nothing was gathered')
        .and.not.include('No new findings');
    });
  });

  describe('in another folder', () => {
    const from = (suite, folder, baseline, ...more) =>
      querymock(
        ['report', '--baseline', baseline, ...more, '--', process.execPath, '--test'],
        suite.at(folder),
      );
    const workspace = (files) =>
      project({ 'a/index.test.js': missing('A'), 'b/index.test.js': missing('B'), ...files });

    it("keeps each package's entries in a baseline above them, which the root can use too", async () => {
      const suite = workspace();
      for (const name of ['a', 'b']) await from(suite, name, '../base.json', '--update-baseline');
      expect(entriesOf(suite)).to.eql([
        entry('A', 'a/index.test.js'),
        entry('B', 'b/index.test.js'),
      ]);
      expect((await from(suite, '.', 'base.json')).code).to.equal(0);

      fs.renameSync(suite.at('a/index.test.js'), suite.at('a/moved.test.js'));
      fs.rmSync(suite.at('b'), { recursive: true });
      await from(suite, 'a', '../base.json', '--update-baseline');
      expect(entriesOf(suite)).to.eql([
        entry('A', 'a/moved.test.js'),
        entry('B', 'b/index.test.js'),
      ]);
    });

    it("holds the paths that an earlier release wrote from a package, and keeps the others'", async () => {
      const text = baselineOf(entry('A', 'index.test.js'), entry('B', 'index.test.js'));
      const suite = workspace({ 'base.json': text });
      expect((await from(suite, 'a', '../base.json', '--update-baseline')).code).to.equal(0);
      expect(suite.read('base.json')).to.equal(text);
    });

    it("takes no file of a package's own baseline for deleted, from the root or from beside it", async () => {
      const kept = entry('A', 'index.test.js');
      const suite = workspace({ 'a/base.json': baselineOf(kept) });
      await from(suite, '.', 'a/base.json', '--update-baseline');
      const { stdout } = await from(suite, 'b', '../a/base.json', '--update-baseline');
      expect(stdout).to.include('none dropped, as the baseline is neither inside this folder');
      expect(entriesOf(suite, 'a/base.json')).to.deep.include(kept);
    });
  });

  it('lets an entry without a file stand for its test, and then replaces it', async () => {
    const suite = project({ 'a.test.js': missing('A'), 'base.json': baselineOf(entry('A', '')) });
    expect((await suite.run(CHECK, 'a.test.js')).code).to.equal(0);
    await suite.run(UPDATE, 'a.test.js');
    expect(entriesOf(suite)).to.deep.equal([entry('A')]);
  });

  it('does not point to a file that could not be written', async () => {
    const suite = project({ 'a.test.js': missing('A'), taken: '' });
    const { code, stdout, stderr } = await suite.report('--json=taken/a.json', 'node', 'a.test.js');
    expect([code, stderr]).to.match(/^1,querymock: taken\/a.json cannot be written/);
    expect(stdout).to.include('1 finding').and.not.include('All of it is in');
  });
});
