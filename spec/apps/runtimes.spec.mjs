// Each suite in runtimes/ has one test that swallows a miss, which must fail alone.
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { freshProject } from '../support/packed.mjs';
import { run } from '../support/run.mjs';

const packages = `graphql@16.15.0 graphql-ws@6.4.3 bun@1.5.0 deno@2.9.6
  react-native@0.81.6 @react-native/babel-preset@0.81.6 react@19.1.4 react-test-renderer@19.1.4
  @testing-library/react-native@13.3.3 jest@29.7.0 @apollo/client@4.3.8 rxjs@7.8.2
  vue@3.5.48 @urql/vue@2.1.1 @vue/test-utils@2.4.6 vitest@4.1.12 jsdom@26.1.0 nock@14.0.17`;

// Bun would report a crash, and Deno would look for an update.
const env = { DO_NOT_TRACK: '1', DENO_NO_UPDATE_CHECK: '1' };

// The first render waits for Babel to transform React Native.
const native = (test, config) => [
  'jest',
  '--config',
  JSON.stringify({
    preset: 'react-native',
    testTimeout: 200_000,
    cacheDirectory: '.jest',
    ...config,
  }),
  test,
];
const jestReport = ['✕ swallows a miss', '1 failed, 1 passed'];

const runtimes = [
  [
    'in bun test',
    ['bun', 'test', './bun.test.mjs'],
    ['(fail) swallows a miss', ' 6 pass\n 1 fail'],
  ],
  [
    'in deno test',
    ['deno', 'test', '--allow-all', 'deno.test.mjs'],
    ['swallows a miss ... FAILED', '6 passed | 1 failed'],
  ],
  ["under React Native's Jest preset", native('native.test'), jestReport],
  [
    'there when Babel transforms every package',
    native('transformed.test', { transformIgnorePatterns: [] }),
    jestReport,
  ],
  [
    'with Vue and urql in Vitest',
    ['vitest', 'run', '--environment=jsdom', '--testTimeout=60000', 'vue.test'],
    ['× swallows a miss', '1 failed | 1 passed'],
  ],
];

describe('The packed package', () => {
  let results;

  before(async () => {
    const cwd = await freshProject(...packages.split(/\s+/));
    fs.cpSync(path.join(import.meta.dirname, 'runtimes'), cwd, { recursive: true });
    results = runtimes.map(([, [command, ...args]]) =>
      run(path.join(cwd, 'node_modules/.bin', command), args, { cwd, env, timeout: 500_000 }),
    );
  });

  for (const [index, [where, , report]] of runtimes.entries()) {
    it(`works ${where}`, async () => {
      const { output } = await results[index];
      for (const text of [...report, 'No mock for query "User"'])
        expect(output, output).to.include(text);
    });
  }
});
