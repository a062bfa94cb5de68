import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import {
  apolloFolder,
  installedProject,
  rewrite,
  versionOf,
} from '../support/changed-packages.mjs';
import { ROOT } from '../support/helpers.mjs';
import { bin, COMMAND, node } from '../support/run.mjs';

const imports = {
  cjs: (names, from) => `const { ${names} } = require('${from}');`,
  mjs: (names, from) => `import { ${names} } from '${from}';`,
};

/** It passes only if the provider and the link are made of the Apollo that the test itself gets. */
const testFile = (format, it = '') => `
  ${imports[format]('ApolloClient, ApolloLink', '@apollo/client')}
  ${imports[format]('MockedProvider, MockLink', 'querymock/apollo')}
  ${it}
  it('has one Apollo', () => {
    const { client } = new MockedProvider({}).state;
    if (!(client instanceof ApolloClient && new MockLink([]) instanceof ApolloLink))
      throw new Error('There are two Apollos');
    console.log('Ran with Apollo ' + client.version);
    client.stop();
  });`;

const [old, newest] = ['3', '4'].map((major) => versionOf(apolloFolder(major)));
const react = versionOf(path.join(ROOT, 'node_modules/react'));

/** As npm installs them: querymock and Apollo 4 at the root, and Apollo 3 in packages/old. */
function workspaces(files) {
  const project = installedProject({
    'jest.config.json': '{ "transform": {}, "testRegex": "test.cjs$" }',
    'vitest.config.mjs': 'export default { test: { globals: true } };',
    ...files,
  });
  const scope = project.at('packages/old/node_modules/@apollo');
  fs.mkdirSync(scope, { recursive: true });
  fs.symlinkSync(apolloFolder('3'), path.join(scope, 'client'), 'junction');
  return project;
}

// Node finds no named exports in Apollo 3's CommonJS.
const forNode = (source) =>
  source.replace(
    /import (\{.*\}) from '@apollo\/client';/,
    "import { createRequire } from 'node:module'; const $1 = createRequire(import.meta.url)('@apollo/client');",
  );
const inBoth = (name, source, oldSource = source) => ({
  [`packages/new/${name}`]: source,
  [`packages/old/${name}`]: oldSource,
});

async function expectToRun(args, cwd, ...versions) {
  const { code, output } = await node(args, { cwd });
  expect(code, output).to.equal(0);
  expect(output.match(/(?<=Ran with Apollo )[\d.]+/g), output).to.have.members(versions);
  expect(output).not.to.include('QueryMock warning');
}

const mocha = (...files) => [bin('mocha'), '--no-config', ...files];
const vitest = [bin('vitest'), 'run', '--reporter=default'];

describe("In workspaces, a hoisted querymock/apollo takes each test's own Apollo,", () => {
  it('in Jest', async () => {
    const { cwd } = workspaces(inBoth('a.test.cjs', testFile('cjs')));
    await expectToRun([bin('jest'), '--runInBand'], cwd, old, newest);
  });

  it('in Vitest', async () => {
    const { cwd } = workspaces(inBoth('a.test.mjs', testFile('mjs')));
    await expectToRun(vitest, cwd, old, newest);
  });

  it("in Vitest, where dedupe gives the test the root's", async () => {
    const { cwd } = workspaces({
      'packages/old/a.test.mjs': testFile('mjs'),
      'vitest.config.mjs':
        "export default { resolve: { dedupe: ['@apollo/client'] }, test: { globals: true } };",
    });
    await expectToRun(vitest, cwd, newest);
  });

  it('in node:test', async () => {
    const source = testFile('mjs', "import { it } from 'node:test';");
    const { cwd } = workspaces(inBoth('a.test.mjs', source, forNode(source)));
    await expectToRun(['--test'], cwd, old, newest);
  });

  it("in Mocha, by require from the root, and by import from the workspace's folder", async () => {
    const { cwd, at } = workspaces({
      'packages/old/a.test.cjs': testFile('cjs'),
      'packages/old/a.test.mjs': forNode(testFile('mjs')),
    });
    await expectToRun(mocha('packages/old/a.test.cjs'), cwd, old);
    await expectToRun(mocha('a.test.mjs'), at('packages/old'), old);
  });

  it('or else names both, as when Mocha runs two workspaces in one process', async () => {
    const { cwd, at } = workspaces(inBoth('a.test.cjs', testFile('cjs')));
    const { output } = await node(mocha('packages/*/a.test.cjs'), { cwd });
    expect(output).to.match(/1 passing.*\n +1 failing/);
    expect(output).to.include(
      `it has loaded @apollo/client ${newest}, but ${at('packages/old/a.test.cjs')} has ${old}. Run each`,
    );
  });
});

describe("In workspaces, Apollo 4's provider", () => {
  const otherReact = (version) => ({
    'set-up.cjs': "require('querymock/apollo');",
    'packages/new/node_modules/react/package.json': JSON.stringify({ version }),
    'packages/new/node_modules/react/index.js': 'exports.Component = class {};',
    'packages/new/a.test.cjs': `
      const { MockedProvider } = require('querymock/apollo');
      it('renders', () => {
        const isOwn = new MockedProvider({}) instanceof require('react').Component;
        console.log(isOwn ? 'Its own React' : 'Another React');
      });`,
  });
  const afterRoot = mocha('--require=./set-up.cjs', 'packages/new/a.test.cjs');

  it("takes the test's own React", async () => {
    const { cwd } = workspaces(otherReact('18.0.0'));
    const { output } = await node(mocha('packages/new/a.test.cjs'), { cwd });
    expect(output).to.include('Its own React');
  });

  it('names both where it has loaded another major version', async () => {
    const { output } = await node(afterRoot, workspaces(otherReact('18.0.0')));
    expect(output).to.include('1 failing').and.include(`it has loaded react ${react}, but`);
    expect(output).to.include('a.test.cjs has 18.0.0');
  });

  it('only warns of another minor version', async () => {
    const version = react.replace(/\..*/, '.99.0');
    const { code, output } = await node(afterRoot, workspaces(otherReact(version)));
    expect(code, output).to.equal(0);
    expect(output).to.match(/QueryMock warning: .* it has loaded react .* has \d+\.99\.0/);
  });
});

describe("With Apollo in Vitest's server.deps.inline,", () => {
  const inlining = (more = '', config = '') =>
    workspaces({
      ...inBoth('a.test.mjs', testFile('mjs')),
      'vitest.config.mjs': `export default {
        ${config}
        test: { globals: true, server: { deps: { inline: [/apollo.client/, ${more}] } } },
      };`,
    });

  it('there is one Apollo', () => expectToRun(vitest, inlining().cwd, old, newest));

  it("there is one also where Vite takes Apollo 3's ES modules", () => {
    const { cwd } = inlining('', "ssr: { resolve: { mainFields: ['module'] } },");
    return expectToRun([...vitest, 'packages/old'], cwd, old);
  });

  it("a user is told what to do should Vitest's mocker be gone, and that works", async () => {
    const { cwd, built } = inlining("'querymock'");
    rewrite(built, ['__vitest_mocker__', '__gone__']);
    const { code, output } = await node([...vitest, 'packages/new'], { cwd });
    const version = versionOf(path.join(ROOT, 'node_modules/vitest'));
    expect(output).to.include(`through Vitest ${version}`).and.include('add querymock there');
    expect(code, output).to.equal(0);
  });
});

describe('Under Jest, a later file of the process', () => {
  it('loads the main bundle only once it has something to say', async () => {
    const source = `
      const { gql } = require('@apollo/client');
      const { MockLink } = require('querymock/apollo');
      const query = gql('query Book { book { title } }');
      const isLoaded = () => require.resolve('./node_modules/querymock/dist/bundle.js') in require.cache;
      const ask = (book) => new Promise((complete) =>
        new MockLink([{ request: { query }, result: { data: { book } }, delay: 0 }])
          .request({ query, variables: {} })
          .subscribe({ complete }));
      it('asks', async () => {
        await ask({ title: 'Emma' });
        const afterSound = isLoaded();
        await ask({});
        process.stdout.write('Loaded: ' + [afterSound, isLoaded()] + '\\n');
      });`;
    const { cwd } = workspaces({ 'a.test.cjs': source, 'b.test.cjs': source });
    const { output } = await node([bin('jest'), '--runInBand'], { cwd });
    expect(output.match(/(?<=Loaded: ).*/g), output).to.deep.equal(['true,true', 'false,true']);
    expect(output.match(/\.test\.cjs.*mocks\[0\]\), book.title is selected/g)).to.have.length(2);
  });

  it('counts as run for the report, though it makes no link', async () => {
    const source = "require('querymock/apollo'); it('is empty', () => {});";
    const { cwd, at } = workspaces({ 'a.test.cjs': source, 'b.test.cjs': source });
    const jest = [process.execPath, bin('jest'), '--runInBand'];
    await node([COMMAND, 'report', '--json', 'report.json', '--', ...jest], { cwd });
    const { evidence } = JSON.parse(fs.readFileSync(at('report.json')));
    expect(evidence.files).to.deep.equal(['a.test.cjs', 'b.test.cjs']);
  });
});
