import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { findChromium, projectFrom } from '../support/browser.mjs';
import { bin, run } from '../support/run.mjs';

const moreTests = `
test('has a miss that the page gets over', async ({ page, queryMock }) => {
  queryMock.mockQuery({ name: 'Task', data: { tasks: [] } });
  await page.goto(APP);
  await expect(page.getByRole('status')).toHaveText('Something went wrong');
});

test('ends while a reply is held', async ({ page, queryMock }) => {
  const release = queryMock.mockQueryWithControlledResolution({ name: 'Tasks', data: { tasks: [] } });
  await page.goto(APP, { waitUntil: 'commit' });
  await release.waitForCall({ timeout: 5000 });
});`;

describe('The @playwright/test example', () => {
  it('passes in parallel workers, and fails a test that has a miss', async () => {
    const cwd = projectFrom('examples/playwright');
    fs.appendFileSync(path.join(cwd, 'tasks.spec.mjs'), moreTests);
    const args = ['test', '--workers=2', '--reporter=json'];
    const env = { CHROMIUM_PATH: findChromium() };
    const { code, stdout, output } = await run(bin('playwright'), args, { cwd, env });
    const { suites, errors } = JSON.parse(stdout);
    const results = suites[0].specs.map(({ tests }) => tests[0].results[0]);

    expect([code, errors, ...results.map(({ status }) => status)], output).to.deep.equal([
      1,
      [],
      'passed',
      'passed',
      'failed',
      'passed',
    ]);
    expect(results[0].parallelIndex).not.to.equal(results[1].parallelIndex);
    expect(results[2].error.message).to.match(/No mock for query "Tasks"[^]*tasks.spec.mjs:\d+/);
  });
});
