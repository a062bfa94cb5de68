import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { ROOT } from '../support/helpers.mjs';
import { describeStockJsdom } from '../support/jest.mjs';
import { freshProject } from '../support/packed.mjs';
import { node } from '../support/run.mjs';

const { devDependencies } = JSON.parse(fs.readFileSync(path.join(ROOT, 'package.json')));
const names = `@apollo/client apollo-client-3 urql graphql-request graphql-ws axios graphql rxjs react react-dom
  @testing-library/react @testing-library/dom whatwg-fetch cross-fetch @babel/preset-env @babel/preset-react`;
const packages = names.split(/\s+/).map((name) => `${name}@${devDependencies[name]}`);

for (const version of [29, 30]) {
  describe(`The packed package in a fresh project, under the jsdom of Jest ${version},`, () => {
    let rootDir, jest;

    before(async () => {
      rootDir = await freshProject(
        ...packages,
        `jest@${version}`,
        `jest-environment-jsdom@${version}`,
      );
      jest = path.join(rootDir, 'node_modules/jest/bin/jest.js');
      for (const folder of ['spec/runners/jsdom', 'spec/runners/suites', 'examples/react-app']) {
        fs.cpSync(path.join(ROOT, folder), path.join(rootDir, path.basename(folder)), {
          recursive: true,
        });
      }
    });

    describeStockJsdom(() => ({ jest, rootDir, roots: [path.join(rootDir, 'jsdom')] }));

    it("passes the React example's tests", async () => {
      const { code, output } = await node([jest], { cwd: path.join(rootDir, 'react-app') });
      expect(code, output).to.equal(0);
    });
  });
}
