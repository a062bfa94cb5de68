// A runner needs its own members, so each is taken away by renaming it in a copy of querymock.
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { installedProject, rewrite, versionOf } from '../support/changed-packages.mjs';
import { ORIGIN, ROOT } from '../support/helpers.mjs';
import { bin, COMMAND, node } from '../support/run.mjs';

const tests = (prelude) => `${prelude}
  const ask = (name) => new QueryMock().fetch('${ORIGIN}/?query=query ' + name + ' { a }').catch(() => {});
  it('first', () => ask('First'));
  it('second', () => ask('Second'));`;
const required = "const { QueryMock } = require('querymock');";

/** For each: its test file and that file's text, its command, and its flag to run one test. */
const runners = {
  jest: ['a.test.cjs', tests(required), [bin('jest'), '--transform={}'], '-t=first'],
  vitest: [
    'a.test.mjs',
    tests("import { QueryMock } from 'querymock'; import { it } from 'vitest';"),
    [bin('vitest'), 'run'],
    '-t=first',
  ],
  mocha: [
    'a.test.cjs',
    tests(required),
    [bin('mocha'), '--no-config', 'a.test.cjs'],
    '--grep=first',
  ],
  playwright: [
    'a.test.cjs',
    tests(`${required} const { test: it } = require('@playwright/test');`),
    [bin('playwright'), 'test'],
    '--grep=first',
  ],
  node: [
    'a.test.cjs',
    tests(`${required} const { it } = require('node:test');`),
    ['--test'],
    '--test-name-pattern=first',
  ],
};

/** Updates a baseline that holds both tests' misses, from a run that leaves out the second. */
async function updateWithout(runner, changes, files) {
  const [file, source, command, filter] = runners[runner];
  const entryFor = (operation) => ({ file, kind: 'miss', operation, cause: 'no mock' });
  const entries = ['First', 'Second'].map(entryFor);
  const baseline = JSON.stringify({ version: 1, entries });
  const { cwd, at, built } = installedProject({ [file]: source, 'base.json': baseline, ...files });
  rewrite(built, ...changes);
  const options = ['--json', 'report.json', '--baseline', 'base.json', '--update-baseline'];
  const args = [COMMAND, 'report', ...options, '--', process.execPath, ...command, filter];
  const { code, output } = await node(args, { cwd });
  const read = (name) => JSON.parse(fs.readFileSync(at(name)));
  expect(code, output).to.equal(0);
  expect(read('base.json').entries, output).to.include.deep.members(entries);
  const { findings } = read('report.json');
  expect(findings.map(({ operation }) => operation)).to.deep.equal(['First']);
  return { output, test: findings[0].tests[0], file };
}

const gone = (name) => [name, 'gone'];

describe('querymock report keeps the entries of a test that a filter left out,', () => {
  const RAN = 'which tests ran';
  const FILE = 'which test file is running';
  for (const [runner, member, what, changes = [gone(member)]] of [
    ['jest', 'JEST_STATE_SYMBOL', RAN],
    ['jest', 'rootDescribeBlock', RAN],
    ['jest', 'testPath', FILE],
    ['vitest', '__vitest_worker__', FILE],
    ['vitest', 'tasks', RAN, [['file.tasks', 'file.gone']]],
    ['mocha', 'main module', FILE, [gone('mocha\\.c?js')]],
    ['mocha', 'hasOnly', RAN],
    ['playwright', 'currentTestInfo', FILE],
    ['playwright', 'loadTestFile', RAN],
  ]) {
    it(`and names the version, without ${runner}'s ${member}`, async () => {
      const { output } = await updateWithout(runner, changes);
      const version = versionOf(path.join(ROOT, 'node_modules', runner));
      expect(output).to.include(`cannot tell ${what} under`);
      expect(output).to.match(RegExp(`under \\S*${runner}\\S* ${version}\\. Update querymock`));
    });
  }

  it("and asks the public expect, without jest's $$jest-matchers-object", async () => {
    const { output, test, file } = await updateWithout('jest', [gone('jest-matchers-object')]);
    expect(test).to.deep.equal({ file, title: 'first' });
    expect(output).not.to.include('cannot tell');
  });

  it("and only loses the title, without node:test's insides", async () => {
    const { output, test, file } = await updateWithout('node', [gone('getRunArgs')]);
    expect(test).to.deep.equal({ file, title: '' });
    expect(output).not.to.include('cannot tell');
  });

  it('and has no doubt of a global set-up, which is outside any test', async () => {
    const { output } = await updateWithout('vitest', [], {
      'vitest.config.mjs': "export default { test: { globalSetup: './set-up.mjs' } };",
      'set-up.mjs': `import { QueryMock } from 'querymock';
        export default () => new QueryMock({ autoMock: true, schema: 'type Query { a: ID }' })
          .fetch('${ORIGIN}/?query={ a }').then(() => {});`,
    });
    expect(output).to.include('2 calls').and.not.include('cannot tell');
  });
});

describe('querymock report drops no entry', () => {
  it("where Apollo's MockLink cannot be followed", async () => {
    const entries = [{ file: 'a.test.cjs', kind: 'miss', operation: 'Book', cause: 'no mock' }];
    const { cwd, at, built } = installedProject({
      'base.json': JSON.stringify({ version: 1, entries }),
      'a.test.cjs': `${runners.node[1]}
        const { MockLink } = require('querymock/apollo');
        const query = require('@apollo/client').gql('query Book { a }');
        it('misses', () => void new MockLink([]).request({ query, variables: {} }));`,
    });
    rewrite(built, gone('mockedResponsesByKey'));
    const options = ['--baseline', 'base.json', '--update-baseline'];
    const args = [COMMAND, 'report', ...options, '--', process.execPath, 'a.test.cjs'];
    const { stderr } = await node(args, { cwd });
    expect(stderr).to.match(/^querymock: querymock\/apollo cannot follow the MockLink/m);
    expect(JSON.parse(fs.readFileSync(at('base.json'))).entries).to.include.deep.members(entries);
  });
});

describe("Without Jest's JEST_STATE_SYMBOL and EVENT_HANDLERS,", () => {
  it('each file is intercepted, and a miss is merely shown twice', async () => {
    const source = `${required}
      const queryMock = new QueryMock();
      queryMock.attach('${ORIGIN}/graphql');
      const ask = (name) => fetch('${ORIGIN}/graphql?query=query ' + name + ' { a }');
      it('is answered', async () => {
        queryMock.mockQuery({ name: 'Mocked', data: { a: __filename } });
        expect(await (await ask('Mocked')).json()).toEqual({ data: { a: __filename } });
      });
      it('misses', () => queryMock.fetch('${ORIGIN}/graphql?query=query Missed { a }'));`;
    const { cwd, built } = installedProject({ 'a.test.cjs': source, 'b.test.cjs': source });
    rewrite(built, gone('JEST_STATE_SYMBOL'), gone('EVENT_HANDLERS'));
    // Jest then deletes what an ended file has put on its globals, before the next one undoes it.
    const cleanup = '--testEnvironmentOptions={"globalsCleanup":"on"}';
    const { output } = await node([bin('jest'), '--runInBand', '--transform={}', cleanup], { cwd });
    expect(output).to.include('2 failed, 2 passed').and.not.include('Warning');
    expect(output.match(/No mock for query "Missed"/g), output).to.have.length(4);
  });

  it("a file's nock settings are undone, also past a file that only uses Apollo's link", async () => {
    const { cwd, built } = installedProject({
      'a.test.cjs': `${required} const nock = require('nock').default ?? require('nock');
        it('blocks', () => nock.disableNetConnect());`,
      'b.test.cjs': `it('links', () => require('querymock/apollo').setQueryMock(undefined));`,
      'c.test.cjs': `${required} it('is not blocked', async () => {
        const error = await new Promise((fail) => require('http').get('${ORIGIN}').on('error', fail));
        expect(error.code).toBe('ECONNREFUSED');
      });`,
      'by-name.cjs': `module.exports = class {
        sort = (tests) => tests.toSorted((one, other) => one.path.localeCompare(other.path));
        cacheResults() {}
      };`,
    });
    rewrite(built, gone('EVENT_HANDLERS'));
    const flags = ['--runInBand', '--transform={}', '--testSequencer=./by-name.cjs'];
    const { output } = await node([bin('jest'), ...flags], { cwd });
    expect(output).to.include('3 passed, 3 total');
  });
});
