import { createRequire } from 'node:module';
import path from 'node:path';
import { expect } from 'chai';
import { ROOT } from '../support/helpers.mjs';
import { bin, node } from '../support/run.mjs';

const folder = path.join(import.meta.dirname, 'neighbours');

async function resultsOf(running) {
  const { stdout, output } = await running;
  const { testResults } = JSON.parse(stdout.slice(stdout.indexOf('{"num')));
  for (const file of testResults) expect(file.assertionResults, output).not.to.be.empty;
  const tests = testResults.flatMap((file) => file.assertionResults);
  const failures = tests.filter(({ status }) => status !== 'passed');
  return {
    output,
    passed: tests.length - failures.length,
    failures: Object.fromEntries(failures.map((it) => [it.title, it.failureMessages.join('\n')])),
  };
}

function jest(names, { env, ...config } = {}) {
  const testRegex = `(${names})\\.jest\\.cjs$`;
  const all = JSON.stringify({
    rootDir: ROOT,
    roots: [folder],
    testRegex,
    transform: {},
    ...config,
  });
  return resultsOf(node([bin('jest'), '--runInBand', '--json', '--config', all], { env }));
}

function vitest(environment, name) {
  const options = ['--globals', '--reporter=json', `--environment=${environment}`];
  return resultsOf(node([bin('vitest'), 'run', ...options, name], { cwd: folder }));
}

async function passes(count, running) {
  const { failures, passed, output } = await running;
  expect([failures, passed]).to.deep.equal([{}, count]);
  expect(output).not.to.include('[MSW]');
}

describe("jsdom's XHR and fetch do as the real ones", () => {
  it('in Jest', () => passes(8, jest('xhr', { testEnvironment: 'jsdom' })));
  it('in Jest with whatwg-fetch', () =>
    passes(8, jest('xhr', { testEnvironment: 'jsdom', setupFiles: ['whatwg-fetch'] })));
  it('in Vitest', () => passes(8, vitest('jsdom', 'xhr')));
});

describe("A test's own fetch stub is named by its failure, and fails nothing,", () => {
  for (const [runner, run] of [
    ['Jest', () => jest('stubs')],
    ['Vitest', () => vitest('node', 'stubs')],
  ]) {
    it(`in ${runner}`, async () => {
      const { failures, passed } = await run();
      const named = /is a stub \(.+\), which took GET http:\/\/localhost\/graphql/;
      expect(failures['fails: swallows the request']).to.match(named);
      expect(failures['fails: is set after the last mock']).to.match(named);
      expect(failures['fails: only spies']).not.to.include('is a stub');
      expect(passed).to.equal(1);
    });
  }
});

describe('A stub from before the import gets what is not ours', () => {
  for (const testEnvironment of ['node', 'jsdom']) {
    it(`in Jest with ${testEnvironment}`, () => passes(1, jest('earlier', { testEnvironment })));
  }
});

describe('A suite that is half ported from nock works', () => {
  for (const testEnvironment of ['node', 'jsdom']) {
    it(`in Jest with ${testEnvironment}`, () => passes(3, jest('porting', { testEnvironment })));
  }
});

describe('nock answers in jest-fixed-jsdom, which hides setImmediate,', () => {
  // With this flag, nock 15 runs inside the test file's sandbox.
  const env = { NODE_OPTIONS: '--experimental-vm-modules' };
  for (const FIRST of ['fetch http', 'fetch https', 'get http', 'get https']) {
    it(`when the first request is: ${FIRST}`, () =>
      passes(
        1,
        jest('immediates', { testEnvironment: 'jest-fixed-jsdom', env: { ...env, FIRST } }),
      ));
  }
});

describe('msw answers beside the mocks', () => {
  const isMsw2 = createRequire(import.meta.url)('msw/package.json').version.startsWith('2.');
  // msw 3 is an ES module, which Jest requires only with this flag.
  const asModule = { NODE_OPTIONS: '--experimental-vm-modules' };
  // msw 2's CommonJS build requires ES modules.
  const transformed = {
    transform: {
      '\\.m?js$': [
        'babel-jest',
        { presets: [['@babel/preset-env', { targets: { node: 'current' } }]] },
      ],
    },
    transformIgnorePatterns: [
      '/node_modules/(?!rettime|until-async|@open-draft/deferred-promise|msw/node_modules)',
      '/dist/(bundle|index|watch|on-first-use)',
    ],
  };
  const withMsw = ({ env, ...config } = {}) =>
    jest(
      'msw',
      isMsw2 ? { ...transformed, ...config, env } : { ...config, env: { ...env, ...asModule } },
    );

  it('in Jest, started for each test', () => passes(2, withMsw()));
  it('in Jest, started before the import', () => passes(2, withMsw({ env: { MSW_FIRST: '1' } })));
  it('in Jest with jest-fixed-jsdom', () =>
    passes(3, withMsw({ testEnvironment: 'jest-fixed-jsdom' })));
  // There nock runs outside the test file's sandbox, and msw inside it. msw 3 must share nock's patch.
  (isMsw2 ? it : it.skip)("in Jest's own jsdom", () =>
    passes(
      3,
      withMsw({
        testEnvironment: 'jsdom',
        testEnvironmentOptions: { customExportConditions: [''] },
        setupFiles: [path.join(folder, 'globals-for-msw.cjs')],
      }),
    ),
  );
  it('in Vitest with jsdom', () => passes(3, vitest('jsdom', 'msw')));
});

describe('A watched suite records, warns and fails for its miss:', () => {
  for (const [what, count, run, reason] of [
    ['nock in Jest', 2, () => jest('watch-nock'), 'nock has no interceptor'],
    [
      "nock in Jest's jsdom",
      3,
      () => jest('watch-nock', { testEnvironment: 'jsdom' }),
      'nock has no',
    ],
    ['msw in Vitest with jsdom', 3, () => vitest('jsdom', 'watch-server'), 'msw has no handler'],
  ]) {
    it(what, async () => {
      const { failures, passed } = await run();
      expect(Object.keys(failures), JSON.stringify(failures)).to.eql(['fails: swallows a miss']);
      expect(failures['fails: swallows a miss']).to.include(`"Forgotten": ${reason}`);
      expect(passed).to.equal(count);
    });
  }
});

describe("hnock's files", () => {
  it('are read with fs mocked', () => passes(2, jest('files')));
});
