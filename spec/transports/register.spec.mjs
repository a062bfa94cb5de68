import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { folderWith, ROOT } from '../support/helpers.mjs';
import { node } from '../support/run.mjs';

const CHILD = "console.log(Object.keys(require.cache).some((it) => it.endsWith('register.js')))";

/** Runs a script in a project whose path needs quotes. `away` is a folder with a `child.js`. */
function runApp(script, flags, env) {
  const away = folderWith({ 'child.js': CHILD });
  const cwd = path.join(folderWith(), 'my app #1');
  for (const file of ['package.json', 'dist/register.js'])
    fs.cpSync(path.join(ROOT, file), path.join(cwd, 'node_modules/querymock', file));
  fs.writeFileSync(path.join(cwd, 'app.js'), `const away = ${JSON.stringify(away)}; ${script}`);
  return node([...flags, 'app.js'], { cwd, env });
}

const fork = "require('child_process').fork('child.js', { cwd: away })";
const worker = "process.chdir(away); new (require('worker_threads').Worker)('./child.js')";

describe('querymock/register, outside the project,', () => {
  for (const option of [
    '--import querymock/register',
    '--import=querymock/register',
    '--no-warnings --require "querymock/register" --no-deprecation',
    '-r querymock/register',
  ]) {
    for (const [name, script] of Object.entries({ 'child process': fork, worker })) {
      it(`loads in a ${name}, by NODE_OPTIONS=${option}`, async () => {
        const { stdout, stderr } = await runApp(script, [], { NODE_OPTIONS: option });
        expect(stdout, stderr).to.equal('true\n');
      });
    }
  }

  for (const flags of [['--import', 'querymock/register'], ['--require=querymock/register']]) {
    it(`loads in a forked process, by node ${flags.join(' ')}`, async () => {
      const { stdout, stderr } = await runApp(fork, flags);
      expect(stdout, stderr).to.equal('true\n');
    });
  }
});
