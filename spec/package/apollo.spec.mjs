import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { expect } from 'chai';
import { holdsToTheirs } from '../apollo/same-as-theirs.mjs';
import { ROOT } from '../support/helpers.mjs';
import { freshProject, succeeds } from '../support/packed.mjs';
import { bin, node } from '../support/run.mjs';

const ALIAS = '^@apollo/client/testing(/react)?$';
const react = ['react@19', 'react-dom@19', '@testing-library/react@16', '@testing-library/dom@10'];
const jest29 = ['jest@29', 'jest-environment-jsdom@29', '@babel/preset-env@7'];

/** A fresh project with the suite of spec/runners/apollo. */
async function projectWith(version, ...packages) {
  const cwd = await freshProject(`@apollo/client@${version}`, ...packages);
  const from = path.join(ROOT, 'spec/runners/apollo');
  for (const name of fs.readdirSync(from)) {
    let text = fs.readFileSync(path.join(from, name), 'utf8').replaceAll(".mjs'", ".js'");
    if (version.startsWith('3')) text = text.replace('testing/react', 'testing');
    // The longer a file, the deeper the sort that maps its stack.
    if (name.startsWith('existing')) text += 'void [1, 2, 3];\n'.repeat(2000);
    fs.writeFileSync(path.join(cwd, name.replace('.mjs', '.js')), text);
  }
  return cwd;
}

async function results(cwd, args) {
  const { output } = await node([...args, '--outputFile=results.json'], { cwd });
  const { testResults } = JSON.parse(fs.readFileSync(path.join(cwd, 'results.json')));
  const tests = testResults.flatMap((file) => file.assertionResults);
  return { output, tests, failed: tests.filter(({ status }) => status !== 'passed') };
}

function jest(command, cwd, { aliased = true, presets, ...config } = {}) {
  const all = {
    testEnvironment: 'jsdom',
    testRegex: aliased ? '\\.test\\.js$' : 'existing',
    moduleNameMapper: aliased ? { [ALIAS]: 'querymock/apollo' } : {},
    transform: {
      '\\.c?js$': [
        'babel-jest',
        { presets: presets ?? [['@babel/preset-env', { targets: { node: 'current' } }]] },
      ],
    },
    ...config,
  };
  return results(cwd, [command, '--json', '--runInBand', '--config', JSON.stringify(all)]);
}
const ownJest = (cwd) => path.join(cwd, 'node_modules/jest/bin/jest.js');

function vitest(cwd) {
  const mocking = path.join(cwd, 'mocked-modules.test.js');
  fs.writeFileSync(mocking, fs.readFileSync(mocking, 'utf8').replaceAll('jest.', 'vi.'));
  const alias = `[{ find: new RegExp('${ALIAS}'), replacement: 'querymock/apollo' }]`;
  const config = `export default { test: { globals: true, environment: 'jsdom', alias: ${alias} } };`;
  fs.writeFileSync(path.join(cwd, 'vitest.config.mjs'), config);
  return results(cwd, [bin('vitest'), 'run', '--reporter=json', '--reporter=default']);
}

function expectMoved({ output, tests, failed }) {
  expect(
    failed.map(({ title }) => title),
    output,
  ).to.deep.equal(['fails for its miss']);
  expect(tests, output).to.have.length(13);
  expect(failed[0].failureMessages.join()).to.include('No mock for query "IsAdmin"');
  expect(output)
    .to.match(/warning: No mock for query "IsAdmin"[^]*?"Book" at existing.test.js:12, mocks\[0\]/)
    .and.match(/existing.test.js:\d+, mocks\[0\]\), "result" has no "data"/)
    .and.match(
      /existing.test.js:\d+, mocks\[0\]\), book is missing the selected fields author and year/,
    )
    .and.include('(existing.test.js, "renders after an await", mocks[0]), book.author is')
    .and.not.match(/(at |\()render.js/);
}

const usage = {
  3: `import { MockedProvider, MockLink, wait, type MockedResponse } from 'querymock/apollo';
      const mocks: MockedResponse<{ a: number }>[] = [];
      void [new MockLink(mocks, false), wait(1), new MockedProvider({ mocks, addTypename: false })];
      // @ts-expect-error
      new MockedProvider({ localState: undefined });`,
  4: `import { MockedProvider, MockLink, realisticDelay } from 'querymock/apollo';
      const mocks: MockLink.MockedResponse<{ a: number }>[] = [];
      void [new MockLink(mocks, { defaultOptions: { delay: realisticDelay() } }), new MockedProvider({ mocks })];
      // @ts-expect-error
      new MockedProvider({ addTypename: false });`,
};
const tie = `import { QueryMock } from 'querymock'; import { setQueryMock } from 'querymock/apollo';
  setQueryMock(new QueryMock());
  // @ts-expect-error
  setQueryMock({});`;

for (const version of ['3', '4']) {
  describe(`A suite on Apollo ${version}, with the packed package,`, () => {
    let cwd;
    before(
      async () =>
        (cwd = await projectWith(
          version,
          ...react,
          ...jest29,
          'graphql@16',
          'rxjs',
          '@types/react',
        )),
    );

    it('passes without the alias', async () => {
      const { output, tests, failed } = await jest(bin('jest'), cwd, { aliased: false });
      expect([tests.length, failed.length], output).to.deep.equal([9, 0]);
    });
    it('moves by the alias in Jest 29', async () => expectMoved(await jest(ownJest(cwd), cwd)));
    it('moves by the alias in Jest 30', async () => expectMoved(await jest(bin('jest'), cwd)));
    it('moves by the alias in Vitest', async () => expectMoved(await vitest(cwd)));

    it("has the installed version's types", async () => {
      const files = ['usage.mts', 'usage.cts'];
      for (const name of files) fs.writeFileSync(path.join(cwd, name), `${usage[version]}\n${tie}`);
      const options = '--noEmit --strict --skipLibCheck --module node20'.split(' ');
      await succeeds(node([bin('tsc'), ...options, ...files], { cwd }));
    });
  });
}

describe("A suite on Apollo 3.6, graphql 15 and Create React App's Jest 27", () => {
  let cwd;
  before(async () => {
    const old = ['graphql@15', 'react@17', 'react-dom@17', '@testing-library/react@12'];
    cwd = await projectWith('3.6', ...old, 'jest@27', 'babel-preset-react-app@10');
  });

  it('moves by the alias, with our files transformed by its Babel', async () => {
    const config = {
      presets: ['react-app'],
      transformIgnorePatterns: ['node_modules/(?!querymock)'],
    };
    expectMoved(await jest(ownJest(cwd), cwd, config));
  });

  it('is told that the fakes need a newer graphql', async () => {
    for (const call of ["fakeSchema('type Query { a: ID }')", 'fakeSchemaFromData({})']) {
      const { stderr } = await node(['-e', `require('querymock/schema').${call}`], { cwd });
      expect(stderr).to.include('cannot use graphql 15. Install graphql 16.6 or later.');
    }
  });

  it("gets what that version's MockLink gives", async () => {
    const require = createRequire(path.join(cwd, 'index.js'));
    const [theirs, ours] = ['@apollo/client/testing', 'querymock/apollo'].map((it) => require(it));
    const linkArguments = (options) => [true, options];
    await holdsToTheirs({ ...require('@apollo/client'), theirs, ours, linkArguments }, 50);
  });
});
