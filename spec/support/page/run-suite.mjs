import 'mocha/mocha.js';
import { mochaHooks } from '../hooks.mjs';

const explain = (error) =>
  `${error.message}\n${error.stack}${error.cause ? `\nCaused by ${explain(error.cause)}` : ''}`;

/**
 * Runs what spec files define through `overEachTransport`, for the transports that a page has.
 * `files` gives for each the titles to skip.
 */
export async function runSuite(files, transports) {
  const { mocha } = globalThis;
  mocha.setup({ ui: 'bdd', reporter: function () {}, timeout: 5000, rootHooks: mochaHooks });
  const { describe, it } = globalThis;
  const outcomes = {};
  let [depth, outcome, skipped] = [0];
  globalThis.describe = (title, define) => {
    if (depth === 0 && !transports.some((name) => title.endsWith(`, over ${name}`))) return;
    depth++;
    describe(title, define).ctx.outcome = outcome;
    depth--;
  };
  globalThis.it = (title, test) =>
    skipped.includes(title) ? outcome.skipped.push(title) : it(title, test);
  for (const [file, titles] of Object.entries(files)) {
    [outcome, skipped] = [(outcomes[file] = { passed: [], failed: [], skipped: [] }), titles];
    await import(`/${file}`).catch((error) => outcome.failed.push(explain(error)));
  }
  await new Promise((resolve) =>
    mocha
      .run(resolve)
      .on('pass', (test) => test.ctx.outcome.passed.push(test.fullTitle()))
      .on('fail', (test, error) =>
        (test.ctx.outcome ?? outcome).failed.push(`${test.fullTitle()}\n${explain(error)}`),
      ),
  );
  return outcomes;
}
