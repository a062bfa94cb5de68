import assert from 'node:assert';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { ENDPOINT } from '../measure.mjs';

export const root = path.join(import.meta.dirname, '../..');
const REPORT = [path.join(root, 'dist/cli/main.js'), 'report'];
const underReport = (args) => [...REPORT, '--', process.execPath, ...args];

/** Runs Node among these files, which are inside the project so that "querymock" resolves to it. */
export function run(files, args, parent = root) {
  const cwd = fs.mkdtempSync(path.join(parent, '.samples-'));
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(cwd, name), text);
  // Where it is set, reading those certificates would add to the start of each process.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd,
    env,
    encoding: 'utf8',
  });
  const milliseconds = performance.now() - start;
  fs.rmSync(cwd, { recursive: true });
  assert.strictEqual(status, 0, stderr);
  return { milliseconds, stdout };
}

const REQUEST_TESTS = `
  const queryMock = new (require('querymock').QueryMock)({ onMiss: 'warn' });
  queryMock.attach('${ENDPOINT}');
  const ask = (name) => fetch('${ENDPOINT}?query=query ' + name + ' { a b }').then((it) => it.json());
  it.each([0, 1, 2, 3, 4, 5, 6, 7])('asks %i', async (test) => {
    for (let n = 0; n < 5; n++) queryMock.mockQuery({ name: 'Q' + n, data: { a: n, b: n } });
    for (let n = 0; n < 3; n++) expect((await ask('Q' + n)).data.a).toBe(n);
    if (test === 0) await expect(ask('Forgotten')).rejects.toThrow();
  });`;

const COMPONENT_TESTS = `
  const { gql } = require('@apollo/client');
  const { useQuery } = require('@apollo/client/react');
  const { render, screen } = require('@testing-library/react');
  const { MockedProvider } = require('querymock/apollo');
  const { createElement } = require('react');
  const query = gql('query Title($n: Int) { title(n: $n) }');
  const Title = (variables) => useQuery(query, { variables }).data?.title;
  const mockFor = (n) => ({ request: { query, variables: { n } }, result: { data: { title: 'T' + n } }, delay: 0 });
  it.each([0, 1, 2, 3, 4, 5, 6, 7])('shows %i', async (n) => {
    render(createElement(MockedProvider, { mocks: [n, 8, 9].map(mockFor) }, createElement(Title, { n })));
    await screen.findByText('T' + n);
  });`;

const suites = {
  components: [COMPONENT_TESTS, /160 calls of 1 operation/],
  requests: [REQUEST_TESTS, /500 calls of 4 operations/],
};

/** From starting the command to its exit, with the summary. */
export function jestSuite(kind, isReported) {
  const [source, totals] = suites[kind];
  const files = Object.fromEntries(Array.from({ length: 20 }, (_, n) => [`${n}.test.js`, source]));
  files['jest.config.json'] = JSON.stringify({ transform: {}, testEnvironment: 'jsdom' });
  const jest = [path.join(root, 'node_modules/jest/bin/jest.js'), '--runInBand', '--silent'];
  const { milliseconds, stdout } = run(files, isReported ? underReport(jest) : jest);
  if (isReported) assert.match(stdout, totals);
  return milliseconds;
}

export function filesTouched(isReported) {
  const source = `
    const fs = require('node:fs');
    const { openSync } = fs;
    let written = 0;
    fs.openSync = (file, flags, ...rest) => ((written += /^[aw]/.test(flags)), openSync(file, flags, ...rest));
    const queryMock = new (require('querymock').QueryMock)();
    queryMock.mockQuery({ name: 'Q', data: { a: 1 } });
    queryMock.fetch('${ENDPOINT}?query=query Q { a }').then(() => {
      console.log(written + Object.keys(require.cache).filter((it) => it.endsWith('gather.js')).length);
    });`;
  const args = ['test.js'];
  return parseInt(run({ 'test.js': source }, isReported ? underReport(args) : args).stdout);
}

/** Tests of ten calls each, over 100 operations. One call of each test is a miss. */
function reportOn(calls) {
  const files = {
    'test.js': `
      const queryMock = new (require('querymock').QueryMock)();
      const ask = (name) => queryMock.fetch('${ENDPOINT}?query=query ' + name + ' { a }');
      (async () => {
        for (let test = 0; test < ${calls / 10}; test++) {
          queryMock.reset();
          queryMock.mockQuery({ name: 'Q' + (test % 100), data: { a: 1 } });
          for (let call = 0; call < 9; call++) await ask('Q' + (test % 100));
          await ask('Forgotten').catch(() => {});
        }
      })();`,
    'peak.js':
      "process.on('exit', () => require('node:fs').writeSync(1, `peak ${process.resourceUsage().maxRSS}`));",
  };
  const result = run(files, ['--require', './peak.js', ...underReport(['test.js'])]);
  assert.ok(result.stdout.includes(`${calls.toLocaleString('en-US')} calls`), result.stdout);
  return result;
}

export const timeForCalls = (calls) => reportOn(calls).milliseconds;

/** The most that the reporting process held. */
export const memoryForCalls = (calls) => Number(/peak (\d+)/.exec(reportOn(calls).stdout)[1]);
