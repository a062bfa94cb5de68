import path from 'node:path';
import { expect } from 'chai';
import { ROOT } from '../support/helpers.mjs';
import { bin, node } from '../support/run.mjs';
import { mistakes } from './mistakes/mistakes.cjs';

const cwd = path.join(import.meta.dirname, 'mistakes');
const jestConfig = { rootDir: ROOT, roots: [cwd], testRegex: 'globals\\.cjs$', transform: {} };
const vitestConfig = path.join(import.meta.dirname, 'suites/vitest.config.mjs');

describe("A newcomer's mistake leads to its fix, and a warning fails no test,", () => {
  for (const [runner, args, counts, attribution] of [
    [
      'Mocha',
      [bin('mocha'), '--no-config', 'globals.cjs'],
      /7 passing.*\n +5 failing/,
      /QueryMock warning: /,
    ],
    [
      'Jest',
      [bin('jest'), '--config', JSON.stringify(jestConfig)],
      /5 failed, 7 passed/,
      /console\.warn\n +QueryMock warning: /,
    ],
    [
      'Vitest',
      [bin('vitest'), 'run', '--reporter=default', '--root', cwd, '--config', vitestConfig],
      /5 failed \| 7 passed/,
      /> forgets to return\nQueryMock warning: .* returned nothing/,
    ],
  ]) {
    it(`in ${runner}`, async () => {
      const { output } = await node(args, { cwd });
      for (const [title, , advice] of mistakes) expect(output, title).to.match(advice);
      expect(output).not.to.include('printWarning');
      expect(output).to.match(counts).and.match(attribution);
      expect(output).to.match(/QueryMock warning: In the mock for "GetBook" \(mistakes.cjs:\d+\)/);
    });
  }
});
