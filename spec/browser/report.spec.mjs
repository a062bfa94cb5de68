import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { findChromium, newContext, openPage, projectFrom } from '../support/browser.mjs';
import { folderWith, ROOT } from '../support/helpers.mjs';
import { bin, COMMAND, node, querymock } from '../support/run.mjs';

const STORED = JSON.parse(fs.readFileSync(path.join(ROOT, 'spec/fixtures/formats/report-1.json')));

/** The page of a report, opened offline from its file. */
async function pageOf(report) {
  const cwd = folderWith({ 'report.json': report });
  await querymock(['report', '--merge', 'report.json', '--html', 'report.html'], cwd);
  const context = await newContext({ offline: true, viewport: { width: 960, height: 590 } });
  const requests = [];
  context.on('request', (request) => requests.push(request.url()));
  const url = pathToFileURL(path.join(cwd, 'report.html')).href;
  const page = await openPage(url, context);
  expect([requests, page.troubles]).to.deep.equal([[url], []]);
  return page;
}

const shown = (page, selector) => page.locator(`${selector}:visible`).allInnerTexts();

describe('The page of querymock report', () => {
  it('shows the findings, and the operations by their outcomes', async () => {
    const page = await pageOf(STORED);
    if (process.env.REPORT_SCREENSHOT)
      await page.screenshot({ path: process.env.REPORT_SCREENSHOT });
    expect(await shown(page, 'summary')).to.have.length(STORED.findings.length);
    const cellsOf = (name) => page.getByRole('row', { name }).getByRole('cell').allInnerTexts();
    expect(await cellsOf('Tasks query')).to.deep.equal(['6', '4', '–', '1', '1']);
    expect(await cellsOf('DeleteTask')).to.deep.equal([
      '0',
      'Sent by no test. In src/tasks.graphql',
    ]);
  });

  it('works by keyboard', async () => {
    const page = await pageOf(STORED);
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await page.locator('input:focus').waitFor();
    await page.keyboard.type('isadmin');
    expect(await shown(page, 'tbody th')).to.deep.equal(['IsAdmin query']);
    expect(await shown(page, '[role=status]')).to.deep.equal(['1 of 4', '1 of 5']);

    await press('Tab', 'Tab', 'Tab', 'Enter');
    expect((await shown(page, 'pre')).join()).to.include('To answer this request');

    await press('Shift+Tab', 'Shift+Tab', 'End', 'Shift+Tab', 'Control+a', 'Backspace');
    expect(await shown(page, ':is(summary, tbody th)')).to.deep.equal(['DeleteTask mutation']);
  });

  it('keeps names, titles and data as text', async () => {
    const text = '</script></pre><img src=x onerror=alert(1)>"\'&amp;$&';
    const tests = [{ file: text, title: `\u202e${text}` }];
    const page = await pageOf({
      version: 1,
      operations: [{ ...STORED.operations[0], name: text }],
      findings: [{ ...STORED.findings[0], message: `${text}\n${text}`, fix: text, tests }],
      untested: [{ name: text, kind: 'mutation', file: text }],
    });
    const content = await page.locator('main').textContent();
    expect([content.split(text).length - 1, await page.locator('img').count()]).to.deep.equal([
      8, 0,
    ]);
    expect(content).to.include('\\u202e');
  });

  it('filters 2,000 operations', async () => {
    const many = (item, key) =>
      Array.from({ length: 2000 }, (_, n) => ({ ...item, [key]: `Op${n}` }));
    const operations = many(STORED.operations[0], 'name');
    const page = await pageOf({
      ...STORED,
      operations,
      findings: many(STORED.findings[0], 'operation'),
    });
    expect(await page.locator('tbody tr').count()).to.equal(2001);
    await page.locator('input').fill('op1999');
    expect(await shown(page, 'tbody th')).to.deep.equal(['Op1999 query']);
  });
});

describe('querymock report under Playwright', () => {
  it('gathers from two workers, and names each test', async () => {
    const cwd = projectFrom('examples/playwright');
    const forgetful = `test.describe('group', () => test('forgets', async ({ page }) => {
      await page.goto(APP);
      await expect(page.getByRole('status')).toHaveText('Something went wrong');
    }));`;
    fs.appendFileSync(path.join(cwd, 'tasks.spec.mjs'), forgetful);
    const command = [bin('playwright'), 'test', 'tasks.spec', '--workers=2'];
    const env = { CHROMIUM_PATH: findChromium() };
    const { code, output } = await node([COMMAND, 'report', '--json=r.json', '--', ...command], {
      cwd,
      env,
    });
    const { operations, findings } = JSON.parse(fs.readFileSync(path.join(cwd, 'r.json')));

    expect([code, output]).to.match(/^1,[^]*using 2 workers/);
    expect(operations).to.deep.equal([
      {
        name: 'Tasks',
        kind: 'query',
        calls: 3,
        outcomes: { data: 2, errors: 0, failed: 0, pending: 0 },
      },
    ]);
    expect(findings.map(({ kind, tests }) => [kind, tests])).to.deep.equal([
      ['miss', [{ file: 'tasks.spec.mjs', title: 'group › forgets' }]],
    ]);
  });
});
