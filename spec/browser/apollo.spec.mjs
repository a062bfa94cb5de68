import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { expect } from 'chai';
import * as vite from 'vite';
import webpack from 'webpack';
import { openPage, projectFrom } from '../support/browser.mjs';
import { ROOT } from '../support/helpers.mjs';
import { later } from '../support/hooks.mjs';

const alias = [{ find: /^@apollo\/client\/testing(\/react)?$/, replacement: 'querymock/apollo' }];

for (const version of [3, 4]) {
  describe(`querymock/apollo in a page with Apollo ${version}`, () => {
    let options;
    before(() => {
      const root = projectFrom('spec/browser/apollo-project');
      const server = { host: '127.0.0.1', port: 0 };
      options = { root, logLevel: 'error', resolve: { alias }, server, preview: server };
      if (version === 4) return;
      fs.mkdirSync(path.join(root, 'node_modules/@apollo'));
      const apollo3 = path.join(ROOT, 'node_modules/apollo-client-3');
      fs.symlinkSync(apollo3, path.join(root, 'node_modules/@apollo/client'), 'junction');
    });

    for (const [tool, start] of Object.entries({
      "Vite's dev server, by the alias": async () => (await vite.createServer(options)).listen(),
      "Vite's build, by the alias": async () => (await vite.build(options), vite.preview(options)),
      async 'webpack, by a changed import'() {
        const at = (name) => path.join(options.root, name);
        const source = fs.readFileSync(at('src/index.js'), 'utf8');
        fs.writeFileSync(
          at('src/changed.js'),
          source.replace('@apollo/client/testing', 'querymock/apollo'),
        );
        const module = { rules: [{ test: /changed\.js$/, resolve: { fullySpecified: false } }] };
        const config = {
          context: options.root,
          entry: './src/changed.js',
          mode: 'development',
          module,
        };
        const stats = await promisify(webpack)({ ...config, output: { path: at('webpack') } });
        expect(stats.toString('errors-warnings')).to.equal('webpack compiled successfully');
        fs.writeFileSync(
          at('webpack/index.html'),
          '<link rel="icon" href="data:,"><script defer src="main.js"></script>',
        );
        return vite.preview({ ...options, build: { outDir: 'webpack' } });
      },
    })) {
      it(`runs from ${tool}`, async () => {
        const server = await start();
        later(() => server.close());
        const page = await openPage(server.resolvedUrls.local[0]);
        await page.waitForSelector('p:nth-child(3)').catch(() => undefined);
        expect(page.troubles).to.deep.equal([]);
        expect(await page.locator('p').allTextContents()).to.deep.equal([
          'array',
          'QueryMock',
          'No more mocked',
        ]);
        expect(await page.evaluate(() => window.outcome())).to.deep.equal({
          warnings: ['No mock for query "C": the name is unknown. The nearest is "B".'],
          other: 'function',
        });
      });
    }
  });
}
