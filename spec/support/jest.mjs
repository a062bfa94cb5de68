import { expect } from 'chai';
import { node } from './run.mjs';

/** Defines the specs of spec/runners/jsdom. `project()` gives the Jest to run, and its folders. */
export function describeStockJsdom(project) {
  function jest(testRegex, { env, ...config } = {}) {
    const { jest, rootDir, roots } = project();
    const all = { rootDir, roots, testRegex, transform: {}, testEnvironment: 'jsdom', ...config };
    return node([jest, '--runInBand', '--config', JSON.stringify(all)], { cwd: rootDir, env });
  }

  async function passes(count, ...args) {
    const { code, output } = await jest(...args);
    expect(code, output).to.equal(0);
    expect(output)
      .to.include(`${count} passed, ${count} total`)
      .and.not.match(/console\.|Warning|did not exit/);
  }

  it("runs real clients, and jsdom's own classes", () => passes(35, '\\.test\\.cjs$'));

  for (const polyfill of ['whatwg-fetch', 'cross-fetch/polyfill']) {
    it(`runs them with ${polyfill} before our import, and after it`, async () => {
      await Promise.all([
        passes(10, 'clients', { setupFiles: [polyfill] }),
        passes(10, 'clients', { env: { POLYFILL: polyfill } }),
      ]);
    });
  }

  it('keeps isolated tests apart', async () => {
    const { output } = await jest('concurrent\\.fails');
    expect(output).to.include('1 failed, 7 passed').and.include('● swallows a miss');
  });

  it('prints each miss once', async () => {
    const { output } = await jest('miss\\.fails');
    expect(output).to.include('3 failed, 3 total');
    expect(output.match(/(?<=No mock for query ")\w+/g), output).to.deep.equal([
      'Thrown',
      'Swallowed',
      'ByXhr',
    ]);
  });
}
