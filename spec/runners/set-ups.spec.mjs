import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { ROOT } from '../support/helpers.mjs';
import { describeStockJsdom } from '../support/jest.mjs';
import { bin, node } from '../support/run.mjs';

const here = (name) => path.join(import.meta.dirname, name);

describe("Jest's own jsdom", () => {
  describeStockJsdom(() => ({ jest: bin('jest'), rootDir: ROOT, roots: [here('jsdom')] }));
});

describe('The React example', () => {
  it('passes its tests', async () => {
    const { code, output } = await node([
      bin('jest'),
      '--config',
      'examples/react-app/jest.config.js',
    ]);
    expect(code, output).to.equal(0);
    expect(output)
      .to.match(/Tests: +\d+ passed/)
      .and.not.include('console.');
  });
});

describe('Isolated tests keep their own mocks under attach,', () => {
  it('in Vitest', async () => {
    const { stdout } = await node([bin('vitest'), 'run', '--reporter=json'], {
      cwd: here('concurrent'),
    });
    const tests = JSON.parse(stdout.slice(stdout.indexOf('{'))).testResults[0].assertionResults;
    const failed = tests.filter(({ status }) => status !== 'passed');
    expect([tests.length, ...failed.map(({ title }) => title)], stdout).to.deep.equal([
      8,
      'swallows a miss',
    ]);
  });

  it('and plain tests still start clean after one has skipped itself', async () => {
    const { code, output } = await node(['--test', here('concurrent/skipping.mjs')]);
    expect(code, output).to.equal(0);
  });

  it('in node:test', async () => {
    const { output } = await node([
      '--test',
      '--test-reporter=tap',
      here('concurrent/node-test.mjs'),
    ]);
    expect(output.match(/(?<=^ +not ok \d+ - ).*/gm), output).to.deep.equal(['swallows a miss']);
    expect(output).to.include('# pass 7');
  });
});

describe("node:test's subtests", () => {
  it("do not end their parent's interception", async () => {
    const { code, output } = await node(['--test', here('concurrent/subtests.mjs')]);
    expect(code, output).to.equal(0);
  });
});

describe('From one Jest file to the next', () => {
  it('nothing is left to answer, and no patch piles up', async () => {
    // Inside the project, so that "querymock" resolves to it.
    const folder = fs.mkdtempSync(path.join(ROOT, '.samples-'));
    const source = fs.readFileSync(here('suites/leftovers.cjs'), 'utf8');
    for (const [index, environment] of 'node node jsdom jsdom node jsdom node'
      .split(' ')
      .entries()) {
      const nockFirst = index === 1 || index === 6;
      const start = `/** @jest-environment ${environment} */\n${nockFirst ? "try { require('nock'); } catch {}" : ''}\n`;
      fs.writeFileSync(path.join(folder, `${index}.test.js`), start + source);
    }
    const config = JSON.stringify({ rootDir: ROOT, roots: [folder], transform: {} });
    const running = node([bin('jest'), '--runInBand', '--config', config]);
    const { code, output } = await running.finally(() => fs.rmSync(folder, { recursive: true }));
    expect(code, output).to.equal(0);
    expect(output).to.include('7 passed, 7 total');
  });
});
