// The project beside this file, with the built package installed, in each tool on its defaults.
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { expect } from 'chai';
import * as esbuild from 'esbuild';
import * as vite from 'vite';
import webpack from 'webpack';
import { findChromium, openPage, projectFrom, serveFiles } from '../support/browser.mjs';
import { later } from '../support/hooks.mjs';
import { bin, run } from '../support/run.mjs';

describe('A browser project', () => {
  let root;
  before(() => (root = projectFrom('spec/browser/project')));

  const read = (file) => fs.readFileSync(path.join(root, file), 'utf8');
  const mockIn = (file) =>
    `${file}:${
      read(file)
        .split('\n')
        .findIndex((line) => line.endsWith('// the mock')) + 1
    }`;
  const serveBundle = async (folder) => {
    const files = { '/': '<script type="module" src="/out/main.js"></script>' };
    for (const name of fs.readdirSync(path.join(root, folder))) {
      files[`/out/${name}`] = read(`${folder}/${name}`);
    }
    return (await serveFiles(files)).origin;
  };
  const viteOptions = () => ({ root, logLevel: 'warn', server: { host: '127.0.0.1', port: 0 } });

  /** Each gives the URL of the page, and the files that went in. Source maps are the one setting. */
  const tools = {
    async "Vite's dev server"() {
      const server = await (await vite.createServer(viteOptions())).listen();
      later(() => server.close());
      return { url: server.resolvedUrls.local[0] };
    },
    async "Vite's build"() {
      const { output } = await vite.build({ ...viteOptions(), build: { sourcemap: true } });
      const server = await vite.preview({ ...viteOptions(), preview: { port: 0 } });
      later(() => server.close());
      return { url: server.resolvedUrls.local[0], inputs: output[0].moduleIds };
    },
    async webpack() {
      const options = { context: root, mode: 'development', devtool: 'source-map' };
      const stats = await promisify(webpack)({ ...options, output: { path: `${root}/webpack` } });
      expect(stats.toString('errors-warnings')).to.equal('webpack compiled successfully');
      const inputs = Array.from(stats.compilation.modules, ({ resource }) => resource ?? '');
      return { url: await serveBundle('webpack'), inputs };
    },
    async esbuild() {
      const { metafile, warnings } = await esbuild.build({
        absWorkingDir: root,
        entryPoints: ['src/index.js'],
        outfile: 'esbuild/main.js',
        bundle: true,
        sourcemap: true,
        metafile: true,
      });
      expect(warnings).to.deep.equal([]);
      return { url: await serveBundle('esbuild'), inputs: Object.keys(metafile.inputs) };
    },
  };

  for (const [tool, start] of Object.entries(tools)) {
    it(`runs from ${tool}, with one graphql, and a miss names the mock's line`, async () => {
      const { url, inputs } = await start();
      const page = await openPage(url);
      const { miss, ...rest } = await page.evaluate(() => window.outcome);
      expect(rest).to.deep.equal({ books: 3, rows: 1 });
      expect(miss).to.match(new RegExp(`[ (]${mockIn('src/index.js')}\\b`));
      expect(page.troubles).to.deep.equal([`querymock: ${miss}`]);
      if (!inputs) return;
      expect(inputs.filter((file) => /graphql\/language\/parser\./.test(file))).to.have.length(1);
      expect(inputs.filter((file) => /querymock\/dist\/(?!web\/)/.test(file))).to.deep.equal([]);
    });
  }

  it("runs in Vitest's browser mode, where attach fails the tests that have a miss", async () => {
    const args = ['run', '--reporter=json', '--outputFile=report.json'];
    const env = { CHROMIUM_PATH: findChromium() };
    const { code, output } = await run(bin('vitest'), args, { cwd: root, env });
    const [{ assertionResults: tests }] = JSON.parse(read('report.json')).testResults;
    expect([code, ...tests.map(({ status }) => status)], output).to.deep.equal([
      1,
      'passed',
      'failed',
      'failed',
      'passed',
    ]);
    expect(tests[1].failureMessages.join())
      .to.include('"Usre"')
      .and.include(` at ${mockIn('src/user.test.js')}`);
    expect(tests[2].failureMessages.join()).to.include('"Late"');
  });
});
