import path from 'node:path';
import { expect } from 'chai';
import { ROOT } from '../support/helpers.mjs';
import { bin, node } from '../support/run.mjs';

const cwd = path.join(import.meta.dirname, 'hooks');
const failing = [
  'fails for its miss',
  'fails because of a miss',
  'fails for a miss before done',
  'fails by done',
];

async function fromJson(args) {
  const { stdout } = await node(args, { cwd });
  const [{ assertionResults: tests }] = JSON.parse(stdout.slice(stdout.indexOf('{'))).testResults;
  return [tests.length, tests.filter((it) => it.status !== 'passed').map((it) => it.title)];
}

describe('A miss leaves the other hooks to run, and isolate takes done,', () => {
  it('in Vitest, which has no done', async () => {
    const results = await fromJson([bin('vitest'), 'run', '--reporter=json']);
    expect(results).to.deep.equal([3, failing.slice(0, 2)]);
  });

  it('in Jest', async () => {
    const config = { rootDir: ROOT, roots: [cwd], testRegex: 'globals', transform: {} };
    const results = await fromJson([bin('jest'), '--json', '--config', JSON.stringify(config)]);
    expect(results).to.deep.equal([6, failing]);
  });

  it('in Mocha', async () => {
    const args = [bin('mocha'), '--no-config', '--timeout=10000', '--reporter=json', 'globals.cjs'];
    const { passes, failures } = JSON.parse((await node(args, { cwd })).stdout);
    expect([passes.length, failures.map(({ title }) => title)]).to.deep.equal([2, failing]);
  });

  it('in node:test', async () => {
    const { stdout } = await node(['--test', '--test-reporter=tap', 'node-test.cjs'], { cwd });
    expect(stdout.match(/(?<=^ +not ok \d+ - ).*/gm)).to.deep.equal(failing);
    expect(stdout)
      .to.include('# pass 2')
      .and.match(/No mock for query "Unmocked"[^]*No mock for query "Behind"/);
  });
});
