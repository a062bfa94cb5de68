// Runs the node:test files of neighbours/ beside real clients and each pair of nock and msw.
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { installNode } from '../../scripts/install-node.mjs';
import { freshProject } from '../support/packed.mjs';
import { run } from '../support/run.mjs';

const [NOCK_14, NOCK_15] = ['nock@14.0.17', 'nock@15.0.7'];
const [MSW_2, MSW_3] = ['msw@2.15.0', 'msw@3.0.11'];
const clients = [
  'axios@1.22.0',
  'got@14.6.6',
  'hpagent@1.2.0',
  'http-proxy-agent@7.0.2',
  'https-proxy-agent@7.0.6',
  'make-fetch-happen@14.0.3',
];

describe('Beside other libraries', () => {
  let cwd;
  before(async () => {
    cwd = await freshProject('graphql@16', NOCK_14, MSW_2, ...clients);
    fs.cpSync(path.join(import.meta.dirname, 'neighbours'), cwd, { recursive: true });
    fs.copyFileSync(path.join(import.meta.dirname, '../support/proxy.mjs'), `${cwd}/proxy.mjs`);
  });

  async function passes(node, file, count, env) {
    const { code, output } = await run(node, ['--test-reporter=tap', file], { cwd, env });
    expect(code, output).to.equal(0);
    expect(output).to.include(`# pass ${count}\n`).and.not.include('[MSW]');
  }

  for (const [nock, msw] of [
    [NOCK_14, MSW_2],
    [NOCK_14, MSW_3],
    [NOCK_15, MSW_2],
    [NOCK_15, MSW_3],
  ]) {
    describe(`with ${nock} and ${msw}`, () => {
      let node = process.execPath;
      before(() => {
        if (nock !== NOCK_14 || msw !== MSW_2) node = installNode(cwd, 24, [nock, msw]);
      });

      it('both answer, whichever started first', () =>
        Promise.all(
          ['import', 'setup', 'request'].map((ORDER) => {
            const wipes = ORDER === 'import' && nock === NOCK_14 && msw === MSW_3;
            return passes(node, 'msw.mjs', 12, { ORDER, WIPES_NOCK: wipes ? '1' : '' });
          }),
        ));

      if (msw !== MSW_2) return;
      it("a client's own agent works, whether nock or querymock loads first", async () => {
        for (const FIRST of ['', 'nock']) await passes(node, 'agents.mjs', 5, { FIRST });
      });
    });
  }
});
