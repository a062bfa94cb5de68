import fs from 'node:fs';
import path from 'node:path';
import { folderWith, ROOT } from '../support/helpers.mjs';
import { querymock } from '../support/run.mjs';

const PRELUDE = `
  const { test } = require('node:test');
  const { QueryMock } = require(${JSON.stringify(ROOT)});
  const queryMock = new QueryMock();
  const send = (query, variables, headers, mock = queryMock) =>
    mock.fetch('http://127.0.0.1:4010/graphql', {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers },
      body: JSON.stringify({ query, variables }),
    });
  const ask = (...args) => send(...args).then((reply) => reply.text(), () => {});
  const turn = () => new Promise((resolve) => setTimeout(resolve, 20));
`;

/** A folder in which each `*.test.js` has `test`, `queryMock`, `send`, `ask` and `turn`. */
export function project(files = {}) {
  const cwd = folderWith();
  const at = (name) => path.join(cwd, name);
  function write(name, text) {
    fs.mkdirSync(path.dirname(at(name)), { recursive: true });
    fs.writeFileSync(at(name), name.endsWith('.test.js') ? PRELUDE + text : text);
  }
  for (const [name, text] of Object.entries(files)) write(name, text);

  const read = (name) => fs.readFileSync(at(name), 'utf8');
  const report = (...args) => querymock(['report', ...args], cwd);
  return {
    cwd,
    at,
    write,
    read,
    report,
    /** Runs these test files, or else all, and adds the `json`, and the `summary` alone. */
    async run(options = [], ...tests) {
      const command = [process.execPath, ...(tests.length === 1 ? [] : ['--test']), ...tests];
      const result = await report('--json', 'report.json', ...options, '--', ...command);
      const summary = result.stdout.slice(result.stdout.lastIndexOf('querymock report:'));
      const json = fs.existsSync(at('report.json')) ? JSON.parse(read('report.json')) : undefined;
      return { ...result, summary, json };
    },
  };
}

/** The report of one test file. */
export const reportOf = (source, options) =>
  project({ 'a.test.js': source }).run(options, 'a.test.js');
