import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { folderWith, ROOT } from '../support/helpers.mjs';
import { later } from '../support/hooks.mjs';
import { bin, COMMAND, node } from '../support/run.mjs';

const CASES = JSON.stringify(path.join(import.meta.dirname, 'report/cases.cjs'));

/** Runs the command under the report, on two test files. They are inside this repository to find its packages. */
async function gathered(extension, source, command, more = {}) {
  const cwd = fs.mkdtempSync(path.join(ROOT, '.project-'));
  later(() => fs.rmSync(cwd, { recursive: true }));
  const files = ['a', 'b'].map((name) => [`${name}.test.${extension}`, source(name)]);
  for (const [name, text] of [...files, ...Object.entries(more)])
    fs.writeFileSync(path.join(cwd, name), text);
  const args = [COMMAND, 'report', '--json', 'report.json', '--', process.execPath, ...command];
  const { code, output } = await node(args, { cwd, env: { MEETING: folderWith() } });
  const report = JSON.parse(fs.readFileSync(path.join(cwd, 'report.json')));
  return { code, output, report, files: files.map(([name]) => name) };
}

/** `joint` stands between the titles of a group and its test. */
function expectAll({ code, output, report, files }, joint, { overlaps = true } = {}) {
  expect(code, output).to.equal(0);
  const inEachFile = (group, ...titles) =>
    files.flatMap((file) => titles.map((title) => ({ file, title: group + joint + title })));
  const all = ['meets', 'misses', 'stubs all it can', 'succeeds'];
  const concurrent = overlaps ? ['middling', 'quick', 'slow'] : [];

  expect(report.findings.map((it) => [it.kind, it.operation, it.count, it.tests])).to.deep.equal([
    ['unused', 'Idle', 8, inEachFile('group', ...all)],
    ['miss', 'Forgotten', 2, inEachFile('group', 'misses')],
    ...concurrent.map((name) => ['miss', name, 2, inEachFile('overlap', name)]),
    ['fixture', 'Partial', 2, inEachFile('group', 'stubs all it can')],
  ]);
  expect(report.operations.find(({ name }) => name === 'User')).to.deep.equal({
    name: 'User',
    kind: 'query',
    calls: 2,
    outcomes: { data: 2, errors: 0, failed: 0, pending: 0 },
  });
  expect(report.evidence.files).to.deep.equal(files);
}

const jestFile = (name) => `
  jest.mock('fs', () => ({ ...jest.requireActual('fs'), openSync: jest.fn(), writeSync: jest.fn() }));
  require(${CASES})('${name}', require('querymock').QueryMock, {
    describe, it, beforeEach,
    concurrently: (title, body) => describe(title, () => body(it.concurrent)),
    fakeTimers: () => (jest.useFakeTimers(), () => jest.useRealTimers()),
  });`;

const jestConfig = { 'jest.config.json': '{ "transform": {}, "testTimeout": 60000 }' };
const jest = (...more) => [bin('jest'), '--maxWorkers=2', '--no-cache', ...more];

const vitestFile = (name) => `
  import { createRequire } from 'node:module';
  import { QueryMock } from '${path.join(ROOT, 'dist/index.mjs')}';
  import { beforeEach, describe, it, vi } from 'vitest';
  createRequire(import.meta.url)(${CASES})('${name}', QueryMock, {
    describe, it, beforeEach,
    concurrently: (title, body) => describe.concurrent(title, () => body(it)),
    fakeTimers: () => (vi.useFakeTimers(), () => vi.useRealTimers()),
  });`;

const vitestConfig = {
  'vitest.config.mjs': 'export default { test: { server: { deps: { external: [/dist/] } } } };',
};
const vitest = (...more) => [
  bin('vitest'),
  'run',
  '--maxWorkers=2',
  '--testTimeout=60000',
  ...more,
];

const mochaFile = (name) => `
  require(${CASES})('${name}', require('querymock').QueryMock, {
    describe, it, beforeEach,
    fakeTimers: () => require('@sinonjs/fake-timers').install({ toFake: ['setTimeout', 'Date'] }).uninstall,
  });`;

const mocha = (...more) => [bin('mocha'), '--no-config', '--timeout=60000', '*.test.cjs', ...more];

const nodeTestFile = (name) => `
  const { QueryMock } = require('querymock');
  const { beforeEach, describe, it, mock } = require('node:test');
  require(${CASES})('${name}', QueryMock, {
    describe, it, beforeEach,
    concurrently: (title, body) => describe(title, { concurrency: true }, () => body(it)),
    fakeTimers: () => (mock.timers.enable({ apis: ['setTimeout'] }), () => mock.timers.reset()),
  });`;

describe('querymock report gathers from two workers, and names each test,', () => {
  it('in Jest, under jsdom', async () => {
    expectAll(await gathered('cjs', jestFile, jest('--env=jsdom'), jestConfig), ' ');
  });

  for (const pool of ['forks', 'threads']) {
    it(`in Vitest, with ${pool}`, async () => {
      expectAll(await gathered('mjs', vitestFile, vitest(`--pool=${pool}`), vitestConfig), ' > ');
    });
  }

  it('in Mocha', async () => {
    const run = await gathered('cjs', mochaFile, mocha('--parallel', '--jobs=2'));
    expectAll(run, ' ', { overlaps: false });
  });

  it('in node:test', async () => {
    expectAll(await gathered('cjs', nodeTestFile, ['--test', '--test-concurrency=2']), ' > ');
  });
});

describe('A file does not count as run when a filter picks among its tests,', () => {
  const runs = {
    Jest: ['cjs', jestFile, jest('-t', 'misses'), jestConfig],
    Vitest: ['mjs', vitestFile, vitest('-t', 'misses'), vitestConfig],
    Mocha: ['cjs', mochaFile, mocha('--grep', 'misses')],
    'node:test': ['cjs', nodeTestFile, ['--test', '--test-name-pattern=misses']],
  };
  for (const [runner, args] of Object.entries(runs)) {
    it(`in ${runner}`, async () => {
      const { report, output } = await gathered(...args);
      expect(report.operations, output).to.have.length(1);
      expect(report.operations[0]).to.include({ name: 'Forgotten', calls: 2 });
      expect(report.evidence.files).to.deep.equal([]);
    });
  }
});

describe('A file counts as run only if all its tests passed,', () => {
  const SENDS = `const ask = () => new (require('querymock').QueryMock)()
    .fetch('http://127.0.0.1:4010/graphql?query=query Q { a }').catch(() => {});`;
  const required = "require('querymock');";
  const runners = {
    Jest: { command: jest(), prelude: required, more: jestConfig },
    Vitest: {
      extension: 'mjs',
      command: vitest(),
      prelude: `import { it } from 'vitest'; import { createRequire } from 'node:module';
        const require = createRequire(import.meta.url); ${required}`,
      skips: '(context) => context.skip()',
      byLine: vitest('a.test.mjs', 'b.test.mjs:4'),
    },
    Mocha: {
      command: mocha('--parallel', '--jobs=2'),
      prelude: required,
      skips: 'function () { this.skip(); }',
    },
    Playwright: {
      command: [bin('playwright'), 'test', '--fully-parallel', '--workers=2'],
      prelude: `const { test: it } = require('@playwright/test'); ${required}`,
      skips: '() => it.skip()',
      byLine: [bin('playwright'), 'test', 'a.test', 'b.test.cjs:3'],
    },
  };
  for (const [name, runner] of Object.entries(runners)) {
    const { extension = 'cjs', command, prelude, more, skips, byLine } = runner;
    const fileWith = (second) => `${prelude} ${SENDS}\nit('first', () => ask());\n${second}`;
    const whole = fileWith("it('second', () => {});");

    it(`in ${name}, with a skipped test`, async () => {
      const others = {
        [`c.test.${extension}`]: fileWith("it.skip('second', () => {});"),
        ...(skips && { [`d.test.${extension}`]: fileWith(`it('second', ${skips});`) }),
        // Playwright then runs no other file.
        ...(name !== 'Playwright' &&
          name !== 'Mocha' && { [`e.test.${extension}`]: fileWith("it.only('second', ask);") }),
      };
      const only = name === 'Vitest' ? ['--allowOnly'] : [];
      const run = await gathered(extension, () => whole, [...command, ...only], {
        ...more,
        ...others,
      });
      expect(run.report.evidence.files, run.output).to.deep.equal(run.files);
      expect(run.report.evidence).not.to.have.property('gaps');
    });

    if (byLine) {
      it(`in ${name}, with a filter by line`, async () => {
        const { report, files, output } = await gathered(extension, () => whole, byLine);
        expect(report.evidence, output).to.deep.include({ files: [files[0]], partial: [files[1]] });
      });
    }
  }

  it('in Mocha, where `.only` takes the others out', async () => {
    const source = () => `${required} ${SENDS} it.only('first', ask); it('second', () => {});`;
    const { report } = await gathered('cjs', source, mocha('--no-forbid-only'));
    expect([report.operations.length, report.evidence.files]).to.deep.equal([1, []]);
  });

  it('in Mocha, which names the test that first loads querymock', async () => {
    const { report, files } = await gathered('cjs', () => `${SENDS} it('first', ask);`, mocha());
    expect(report.findings[0].tests).to.deep.equal(files.map((file) => ({ file, title: 'first' })));
    expect(report.evidence.files).to.deep.equal(files);
  });
});

describe('Under the report, the links of Jest files', () => {
  const source = () => `const { gql } = require('@apollo/client');
    const { MockLink, setQueryMock } = require('querymock/apollo');
    const query = gql('query Book { book { title } }');
    const send = (link) => new Promise((done) => link.request({ query, variables: {} }).subscribe({ next: done, error: done }));
    const mock = (book) => ({ request: { query }, result: { data: { book } }, delay: 0 });
    it('lacks', () => send(new MockLink([mock({})])));
    it.each([1, 2])('misses %i', () => send(new MockLink([])));
    it('is tied later', async () => {
      const link = new MockLink([mock({ title: 'a' }), mock({ title: 'b' })]);
      await send(link);
      const queryMock = new (require('querymock').QueryMock)();
      setQueryMock(queryMock);
      await send(link);
      expect(queryMock.callCount).toBe(1);
      queryMock.verify({ unused: true });
    });`;

  it('are gathered, and each file is told of a repeated miss in full once', async () => {
    const command = [bin('jest'), '--runInBand'];
    const { code, output, report, files } = await gathered('cjs', source, command, jestConfig);
    expect(code, output).to.equal(0);
    expect(report.operations[0]).to.deep.include({ name: 'Book', calls: 10 });
    expect(report.findings.map((it) => [it.code, it.count, it.tests.length])).to.deep.equal([
      ['no-mock', 4, 4],
      ['missing-fields', 2, 2],
    ]);
    expect(report.findings[1].message).to.include('(a.test.cjs:6, mocks[0])');
    expect(report.evidence.files).to.deep.equal(files);
    expect(output.match(/To answer this request/g)).to.have.length(2);
    expect(output.match(/console.warn\s+.*It is explained above/g)).to.have.length(2);
  });
});

describe('Under the report, a suite that is watched as docs/watch.md says', () => {
  const page = fs.readFileSync(path.join(ROOT, 'docs/watch.md'), 'utf8');
  const sampleWith = (words) => page.split(/^```\w*$/m).findLast((it) => it.includes(words));
  const ASK = `const ask = (name) => fetch('http://127.0.0.1:4010/graphql', {
    method: 'POST', body: JSON.stringify({ query: 'query ' + name + ' { a }' }) }).catch(() => {});`;
  const missesIn = ({ findings }) => findings.map((it) => [it.operation, it.code, it.count]);

  it('has each miss of msw in Vitest, also after the last test, and a spy hears none', async () => {
    const source = () => `import { setupServer } from 'msw/node'; ${ASK}
      let server;
      const listen = () => (server = setupServer()).listen({ onUnhandledRequest: 'error', onUnhandledFrame: 'error' });
      beforeEach(() => void listen());
      afterEach(() => server.close());
      it.each(['One', 'Two'])('misses %s', (name) => ask(name));
      describe('a spy', () => {
        let spy;
        afterAll(() => expect(spy).not.toHaveBeenCalled());
        it('is set', () => ((spy = vi.spyOn(console, 'warn')), ask('Spied')));
      });
      afterAll(() => (listen(), ask('Last')));`;
    const test = {
      globals: true,
      setupFiles: ['set-up.mjs'],
      server: { deps: { external: ['/dist/'] } },
    };
    const { code, output, report } = await gathered('mjs', source, vitest(), {
      'set-up.mjs': sampleWith('vi.mock('),
      'vitest.config.mjs': `export default ${JSON.stringify({ test })};`,
    });
    expect(code, output).to.equal(0);
    expect(missesIn(report)).to.eql(
      ['Last', 'One', 'Spied', 'Two'].map((it) => [it, 'no-mock', 2]),
    );
    expect(report.operations.map(({ outcomes }) => outcomes.pending)).to.eql([0, 0, 0, 0]);
    expect(output).to.include('No mock for query "One"').and.include('No mock for query "Spied"');
  });

  it("has each miss of nock in Mocha's workers", async () => {
    const source = () => `${ASK} it('misses', () => ask('One'));`;
    const command = mocha('--parallel', '--jobs=2', '--require=./set-up.mjs');
    const { code, output, report } = await gathered('cjs', source, command, {
      'set-up.mjs': `import { QueryMock } from 'querymock'; import nock from 'nock';
        nock.disableNetConnect();
        const queryMock = new QueryMock();
        queryMock.watch(nock);
        ${sampleWith('mochaHooks =')}`,
    });
    expect([code, missesIn(report)], output).to.eql([2, [['One', 'no-mock', 2]]]);
  });
});
