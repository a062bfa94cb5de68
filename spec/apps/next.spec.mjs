import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { findChromium } from '../support/browser.mjs';
import { freePort, ROOT } from '../support/helpers.mjs';
import { freshProject, succeeds } from '../support/packed.mjs';
import { run } from '../support/run.mjs';

const EXAMPLE = path.join(ROOT, 'examples/next-app');

// The first two run first, and each waits until the server is rendering the other's page too.
const moreTests = `
import fs from 'node:fs';
import { expect, test } from './fixtures.js';

for (const [own, other] of [['one', 'two'], ['two', 'one']]) {
  test('overlaps as ' + own, async ({ page, queryMock }) => {
    const data = { tasks: [{ id: own, title: own }] };
    const release = queryMock.mockQueryWithControlledResolution({ name: 'Tasks', data });
    await page.goto('/tasks', { waitUntil: 'commit' });
    await release.waitForCall({ timeout: 30000 });
    fs.writeFileSync(own, '');
    await expect.poll(() => fs.existsSync(other), { timeout: 30000 }).toBe(true);
    release();
    await expect(page.getByRole('listitem')).toHaveText([own]);
  });
}

test('has a miss', async ({ page, queryMock }) => {
  queryMock.mockQuery({ name: 'Task', data: { tasks: [] } });
  await page.goto('/tasks');
  await expect(page.getByRole('status')).toHaveText('Something went wrong');
});`;

describe('The Next.js example, built and started', () => {
  let results, output;

  before(async () => {
    const manifest = JSON.parse(fs.readFileSync(path.join(EXAMPLE, 'package.json')));
    const packages = Object.entries({ ...manifest.dependencies, ...manifest.devDependencies });
    const cwd = await freshProject(...packages.map((it) => it.join('@')));
    const filter = (file) => !['node_modules', '.next'].includes(path.basename(file));
    fs.cpSync(EXAMPLE, cwd, { recursive: true, filter });
    fs.writeFileSync(path.join(cwd, 'tests/more.spec.js'), moreTests);

    const env = {
      NEXT_TELEMETRY_DISABLED: '1',
      CHROMIUM_PATH: findChromium(),
      PORT: await freePort(),
    };
    const options = { cwd, env, timeout: 240_000 };
    await succeeds(run('npm', ['run', 'build'], options));
    const args = ['test', '--reporter=json', '--timeout=60000'];
    const tested = await run('node_modules/.bin/playwright', args, options);
    ({ output } = tested);
    const specs = JSON.parse(tested.stdout).suites.flatMap((suite) => suite.specs);
    results = new Map(specs.map(({ title, tests }) => [title, tests[0].results[0]]));
  });

  it('passes its tests: pages, a loading state, a link, a server action and an API route', () => {
    const failed = [...results.keys()].filter((title) => results.get(title).status !== 'passed');
    expect([results.size, failed], output).to.deep.equal([9, ['has a miss']]);
  });

  it('renders one page with different data for two workers at once', () => {
    const [one, two] = [results.get('overlaps as one'), results.get('overlaps as two')];
    expect([one.status, two.status]).to.deep.equal(['passed', 'passed']);
    expect(one.parallelIndex).not.to.equal(two.parallelIndex);
  });

  it("fails the test whose page had a miss on the server, and names that test's mock", () => {
    expect(results.get('has a miss').error.message).to.match(
      /No mock for query "Tasks"[^]*more.spec.js:\d+/,
    );
  });
});
