import path from 'node:path';
import { expect } from 'chai';
import { NOCK_MAJOR, ROOT } from '../support/helpers.mjs';
import { bin, node } from '../support/run.mjs';

const cwd = path.join(import.meta.dirname, 'suites');

const MISS = 'No mock for query "Unmocked"';

/** An exit code also shows that the process ended by itself. */
async function report(args) {
  const { code, stdout, output } = await node(args, { cwd });
  expect(code, output).to.be.above(0);
  expect(output).not.to.match(/did not exit|Unhandled|failed to exit gracefully/);
  return stdout;
}

/** Jest's JSON report, which Vitest writes too. Two files use the same URL in parallel workers. */
function expectOneFailureInEachFile(json) {
  const files = JSON.parse(json.slice(json.indexOf('{'))).testResults;
  expect(files).to.have.length(2);
  for (const { assertionResults: tests, message } of files) {
    const failed = tests.filter(({ status }) => status !== 'passed');
    expect(
      failed.map(({ title }) => title),
      message + failed.map((it) => it.failureMessages),
    ).to.deep.equal(['swallows a miss']);
    expect([tests.length, failed[0].failureMessages.join().includes(MISS)]).to.deep.equal([
      5,
      true,
    ]);
  }
}

function jest(testEnvironment) {
  const config = {
    rootDir: ROOT,
    roots: [cwd],
    testRegex: '\\.jest\\.cjs$',
    transform: {},
    testEnvironment,
  };
  return report([
    bin('jest'),
    '--json',
    '--maxWorkers=2',
    '--no-cache',
    '--config',
    JSON.stringify(config),
  ]);
}

const mocha = async (file) =>
  JSON.parse(
    await report([bin('mocha'), '--no-config', '--timeout=10000', '--reporter=json', file]),
  );

describe('attach fails the test that swallowed a miss, and no other,', () => {
  it('in Mocha', async () => {
    const { stats, failures } = await mocha('mocha.cjs');
    expect(failures.map(({ title }) => title)).to.deep.equal(['swallows a miss']);
    expect([stats.passes, failures[0].err.message.includes(MISS)]).to.deep.equal([3, true]);
  });

  it('in Mocha with callbacks, hooks and tests that fail by themselves', async () => {
    const { passes, failures } = await mocha('mocha-styles.cjs');
    expect(failures.map(({ title, err }) => `${title}: ${err.stack}`).join('\n')).to.match(
      /^callback: [^]*InCallback[^]*own failure: .*spinner[^]*BehindTheFailure[^]*hook: [^]*InAHook/,
    );
    expect(passes.map(({ title }) => title)).to.include('clean');
    expect(failures[3].err.message).to.include('set up for http://127.0.0.1:4010/graphql');
    // nock 15 takes a request only some turns after it was sent, maybe after its test has ended.
    if (NOCK_MAJOR === 14)
      expect(failures.slice(4).map(({ title }) => title)).to.deep.equal(['not awaited']);
  });

  it('in node:test', async () => {
    const output = await report(['--test', '--test-reporter=tap', 'node-test.mjs']);
    expect(output.match(/(?<=^ +not ok \d+ - ).*/gm)).to.deep.equal(['swallows a miss']);
    expect(output).to.include('# pass 3').and.include(MISS);
  });

  for (const environment of ['node', 'jsdom', 'happy-dom']) {
    it(`in Vitest with ${environment}`, async () => {
      expectOneFailureInEachFile(
        await report([
          bin('vitest'),
          'run',
          '--reporter=json',
          '--maxWorkers=2',
          `--environment=${environment}`,
        ]),
      );
    });
  }

  for (const environment of ['node', 'jsdom', 'jest-fixed-jsdom']) {
    it(`in Jest with ${environment}`, async () =>
      expectOneFailureInEachFile(await jest(environment)));
  }
});
