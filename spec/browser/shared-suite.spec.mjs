// Every spec file that uses `overEachTransport` is found, bundled and run in a page. If a new spec
// fails here for want of Node, give spec/support/page/node.mjs what it uses, or list it below.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import zlib from 'node:zlib';
import { expect } from 'chai';
import { globSync } from 'tinyglobby';
import { openPage, serveFiles } from '../support/browser.mjs';
import { ROOT } from '../support/helpers.mjs';
import { bundleSuite } from '../support/page/bundle-suite.mjs';

/** The direct lane is `setup` and the global fetch. */
const transports = ['the direct lane', 'fetch'];

/** For each file, the titles of the specs that need Node, and why. */
const needNode = {
  'spec/answer/replies.spec.mjs': {
    'sends graphqlErrors, extensions and headers beside the data': 'A page never sees set-cookie.',
  },
  'spec/protocol/wire-forms.spec.mjs': {
    'puts an uploaded file in its variable, where a mock can match it': 'It asks for a Buffer.',
  },
};

const specs = globSync('spec/**/*.spec.mjs', { cwd: ROOT, ignore: 'spec/browser' })
  .filter((file) => fs.readFileSync(path.join(ROOT, file), 'utf8').includes('overEachTransport('))
  .sort();

async function doInNode(request, response) {
  const [name, data] = [request.url.replace('/node/', ''), await buffer(request)];
  const result = name === 'sha256' ? createHash(name).update(data).digest() : zlib[name]?.(data);
  response.end(result?.toString('hex'));
}

describe('The shared suite, in a page:', () => {
  const listed = (spec) => Object.keys(needNode[spec] ?? {});
  let outcomes;

  before(async function () {
    // The whole suite runs here, and each of its specs has a timeout of its own.
    this.timeout(300_000);
    const { origin } = await serveFiles({ ...(await bundleSuite(specs)), '/': '' }, doInNode);
    const page = await openPage(origin);
    outcomes = await page.evaluate(
      async (args) => (await import('/spec/support/page/run-suite.mjs')).runSuite(...args),
      [Object.fromEntries(specs.map((spec) => [spec, listed(spec)])), transports],
    );
  });

  for (const spec of specs) {
    it(spec, function () {
      const { passed, failed, skipped } = outcomes[spec];
      this.test.title += `: ${passed.length} passed, ${skipped.length} skipped`;
      if (failed.length > 0) throw new Error(failed.join('\n\n'));
      expect(passed).not.to.have.length(0);
      expect([...new Set(skipped)]).to.have.members(listed(spec));
    });
  }
});
