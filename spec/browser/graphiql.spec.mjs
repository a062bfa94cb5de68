import { expect } from 'chai';
import { newContext } from '../support/browser.mjs';
import { ROOT } from '../support/helpers.mjs';
import { serve } from '../support/serve.mjs';

describe('GraphiQL in Chromium', () => {
  it('runs a typed query and shows the result, with no other host and no script from the data', async () => {
    const { url, ask } = await serve(ROOT, 'examples/blog.json');
    await ask('mutation { createUser(name: "<img src=x onerror=alert(1)>") { id } }');
    const context = await newContext({ viewport: { width: 1100, height: 620 } });
    const page = await context.newPage();
    const [origins, troubles] = [new Set(), []];
    page.on('request', (request) => origins.add(new URL(request.url()).origin));
    page.on('console', (message) => message.type() === 'error' && troubles.push(message.text()));
    page.on('pageerror', ({ message }) => troubles.push(message));
    page.on('dialog', () => troubles.push('a dialog'));

    await page.goto(url);
    await page.click('.graphiql-query-editor .CodeMirror');
    await page.keyboard.press('ControlOrMeta+A');
    await page.keyboard.insertText('{ allUsers { name Posts { title } } }');
    await page.click('.graphiql-execute-button');
    const result = page.locator('.result-window');
    await result.getByText('Mocks that explain themselves').waitFor();
    await page.getByLabel('Show Documentation Explorer').click();
    await page.locator('.graphiql-doc-explorer').getByText('PostFilter').waitFor();
    if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });

    expect(await result.innerText())
      .to.include('"Grace"')
      .and.include('<img');
    expect([[...origins], troubles]).to.deep.equal([[new URL(url).origin], []]);
  });
});
