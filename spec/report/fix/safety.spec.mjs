import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { folderWith } from '../../support/helpers.mjs';
import { COMMAND, node } from '../../support/run.mjs';
import { expectMended, fix, mended, projectOf, unmended } from './cases.mjs';

const HEAD = "const assert = require('node:assert');\n";

/** A test of one operation that selects `a` and `b`. `reply` is its data in `then`. */
const testOf = (name, data, then = '') => `
  test('${name}', async () => {
    queryMock.mockQuery({ name: '${name}', data: ${data} });
    const { data: reply } = JSON.parse(await ask('query ${name} { a b }'));
    ${then}
  });`;
const MENDED = '{ a: 1«, b: null» }';
const NO_B = "assert(!('b' in reply));";

describe('--fix and the tests', () => {
  it('turns a red suite green, and then changes nothing', async () => {
    const files = { 'a.test.js': HEAD + testOf('One', MENDED, "assert('b' in reply);") };
    const folder = projectOf(files);
    const first = await fix(folder);
    expectMended(folder, files);
    expect(first.code).to.equal(0);
    expect(first.json.findings).to.deep.equal([]);
    expect(first.account).to.equal(
      'querymock report --fix: mended 1 finding with 1 edit in 1 file. 0 left.\nEdited\n  a.test.js (1): added b\n',
    );

    const second = await fix(folder);
    expectMended(folder, files);
    expect(second.runs).to.equal(1);
    expect(second.account).to.include('mended 0 findings');
  });

  it('puts back only the edits that break a test, and lists them', async () => {
    const tests = [
      testOf('One', MENDED),
      testOf('Two', '{ a: 2 }', NO_B),
      testOf('Three', '{ a: 3«, b: null» }'),
    ];
    const files = { 'a.test.js': HEAD + tests.join('') };
    const folder = projectOf(files);
    const { code, account, runs, json } = await fix(folder);
    expectMended(folder, files);
    expect(code).to.equal(0);
    expect(runs).to.equal(3);
    expect(json.findings.map(({ operation }) => operation)).to.deep.equal(['Two']);
    expect(account).to.include('mended 2 findings with 2 edits in 1 file. 1 left.');
    expect(account).to.include('Put back\n  a.test.js: added b, as it broke a.test.js › Two.');
    const [{ line }] = json.findings[0].sources;
    expect(account).to.include(`The edit at a.test.js:${line} (added b) was put back`);

    await fix(folder);
    expectMended(folder, files);
  });

  it("finds the one edit among a test's own that breaks it, in a suite that stays red", async () => {
    const mock = (n, data) => `queryMock.mockQuery({ name: 'Op${n}', data: ${data} });`;
    const files = {
      'a.test.js': `${HEAD}test('always fails', () => assert.fail());
        test('many', async () => {
          ${[0, 1, 2, 3, 4].map((n) => mock(n, n === 3 ? '{ a: 1 }' : MENDED)).join('\n')}
          const replies = await Promise.all([0, 1, 2, 3, 4].map((n) => ask('query Op' + n + ' { a b }')));
          assert.equal(replies[3], '{"data":{"a":1}}');
        });`,
    };
    const folder = projectOf(files);
    const { code } = await fix(folder, [], 'a.test.js');
    expectMended(folder, files);
    expect(code).to.equal(1);
  });

  for (const [suite, more] of Object.entries({
    green: '',
    red: "test('red', () => assert.fail());",
  })) {
    it(`keeps a test passing that never loads querymock, in a ${suite} suite`, async () => {
      const files = {
        'shared.js': 'module.exports = { a: 1 };',
        'a.test.js': HEAD + testOf('One', "require('./shared')") + testOf('Two', MENDED) + more,
        'plain.test.cjs': `${HEAD}require('node:test')('plain', () => assert.deepEqual(require('./shared'), { a: 1 }));`,
      };
      const folder = projectOf(files);
      const { code, account } = await fix(folder);
      expectMended(folder, files);
      expect(code).to.equal(more ? 1 : 0);
      expect(account).to.include('shared.js: added b, as it broke the command, outside the tests');
    });
  }

  it('keeps a check passing that the command runs before the tests', async () => {
    const files = {
      'typed.js': 'module.exports = { a: 1 };',
      'a.test.js': testOf('One', MENDED) + testOf('Two', "require('./typed')"),
    };
    const folder = projectOf(files);
    const command = `! grep -q null typed.js && "${process.execPath}" a.test.js`;
    const { code } = await folder.report('--fix', '--', 'sh', '-c', command);
    expectMended(folder, files);
    expect(code).to.equal(0);
  });

  it('sees a test break under a command that always succeeds', async () => {
    const files = { 'a.test.js': HEAD + testOf('One', '{ a: 1 }', NO_B) };
    const folder = projectOf(files);
    const command = `"${process.execPath}" a.test.js || true`;
    const { stdout } = await folder.report('--fix', '--', 'sh', '-c', command);
    expectMended(folder, files);
    expect(stdout).to.include('as it broke a.test.js › One');
  });

  it('keeps a test passing that reads a fixture without its mock', async () => {
    const files = {
      'a.test.js': `${HEAD}const shared = { a: 1 };
        ${testOf('One', 'shared')}${testOf('Two', MENDED, 'assert.deepEqual(shared, { a: 1 });')}`,
    };
    const folder = projectOf(files);
    const { code } = await fix(folder, [], 'a.test.js');
    expectMended(folder, files);
    expect(code).to.equal(0);
  });

  it('blames no edit for a test that fails only because the one before it did', async () => {
    const tests = [
      testOf('One', '{ a: 1 }', `isBusy = true; ${NO_B} isBusy = false;`),
      testOf('Two', MENDED, 'assert(!isBusy);'),
    ];
    const files = { 'a.test.js': `${HEAD}let isBusy;${tests.join('')}` };
    const folder = projectOf(files);
    const { code } = await fix(folder, [], 'a.test.js');
    expectMended(folder, files);
    expect(code).to.equal(0);
  });

  it('blames no edit for a test that fails without them too', async () => {
    const once = "require('fs').writeFileSync('ran', '', { flag: 'wx' });";
    const files = { 'a.test.js': testOf('One', MENDED, once) };
    const folder = projectOf(files);
    const { code, account } = await fix(folder, [], 'a.test.js');
    expectMended(folder, files);
    expect(code).to.equal(1);
    expect(account).to.match(/Failed without the edits too.*\n {2}a.test.js › One/);
  });

  it('keeps no edit where a failing command does not show what passes', async () => {
    const files = {
      'a.test.js': `queryMock.mockQuery({ name: 'One', data: { a: 1 } });
        ask('query One { a b }').then(() => (process.exitCode = 3));`,
    };
    const folder = projectOf(files);
    const { code, account } = await fix(folder, [], 'a.test.js');
    expectMended(folder, files);
    expect(code).to.equal(3);
    expect(account).to.include('does not show which of its tests pass');
  });

  it('puts back an edit that does not reach the reply', async () => {
    const files = {
      'shared.js': 'module.exports = { a: 1 };',
      'a.test.js': `require.cache[require.resolve('./shared')] = { loaded: true, exports: JSON.parse('{"a":1}') };
        ${testOf('One', "require('./shared')")}`,
    };
    const folder = projectOf(files);
    const { account } = await fix(folder, [], 'a.test.js');
    expectMended(folder, files);
    expect(account).to.include('as the reply stayed the same');
  });

  it('goes on while edits uncover findings, for five rounds', async () => {
    const mocks = [0, 1, 2, 3, 4, 5].map(
      (n) => `queryMock.mockQuery({ name: 'Op${n}', data: ${n < 5 ? MENDED : '{ a: 1 }'} });`,
    );
    const files = {
      'a.test.js': `test('chain', async () => {\n${mocks.join('\n')}
        for (let n = 0; (await ask('query Op' + n + ' { a b }'))?.includes('"b"'); n++);
      });`,
    };
    const folder = projectOf(files);
    const { account } = await fix(folder, [], 'a.test.js');
    expectMended(folder, files);
    expect(account).to.include('mended 5 findings').and.include('Run --fix again');
  });

  it('holds the last run to the baseline', async () => {
    const folder = projectOf({
      'a.test.js': testOf('One', MENDED) + testOf('Two', "Object.fromEntries([['a', 1]])"),
      'base.json': '{ "version": 1, "entries": [] }',
    });
    const { code, stdout } = await fix(folder, ['--baseline', 'base.json'], 'a.test.js');
    expect(code).to.equal(1);
    expect(stdout).to.include('1 new finding, not in base.json');
  });
});

describe('--fix and the files', () => {
  const DATA = 'module.exports = { a: 1 };\n';

  it('never edits what git ignores, a package, a snapshot, a recording, or what is outside', async () => {
    const outside = folderWith({ 'far.js': DATA, 'linked.js': DATA });
    const recording = [{ request: { url: '/' }, response: { body: { data: { a: 1 } } } }];
    const files = {
      '.gitignore': 'generated/\n',
      'generated/ignored.js': DATA,
      'node_modules/fixtures/index.js': DATA,
      '__snapshots__/a.json': '{ "a": 1 }',
      'recording.json': JSON.stringify(recording),
      'locked.js': DATA,
      'a.test.js': [
        testOf('Ignored', "require('./generated/ignored')"),
        testOf('ByPath', "require('./node_modules/fixtures')"),
        testOf('ByName', "require('fixtures')"),
        testOf('Snapshot', "require('./__snapshots__/a.json')"),
        testOf('Recording', "require('./recording.json')[0].response.body.data"),
        testOf('Far', `require(${JSON.stringify(path.join(outside, 'far.js'))})`),
        testOf('Linked', "require('./link/linked')"),
        testOf('Locked', "require('./locked')"),
        testOf('Own', MENDED),
      ].join(''),
    };
    const folder = projectOf(files);
    fs.symlinkSync(outside, folder.at('link'));
    fs.chmodSync(folder.at('locked.js'), 0o444);
    const { account } = await fix(folder, [], 'a.test.js');
    expectMended(folder, files);
    for (const name of fs.readdirSync(outside))
      expect(fs.readFileSync(path.join(outside, name), 'utf8')).to.equal(DATA);
    expect(account)
      .to.include('8 left')
      .and.include('generated/ignored.js is ignored by git.')
      .and.include('node_modules/fixtures/index.js is in node_modules.')
      .and.include('__snapshots__/a.json is a snapshot.')
      .and.include('recording.json is a recording.')
      .and.include('far.js is outside this folder.')
      .and.include('linked.js is outside this folder.')
      .and.include('locked.js is read-only.');
  });

  it("goes by a repository's own rules, under which a tracked file is never ignored", async () => {
    const files = {
      'tracked.js': `module.exports = ${MENDED};`,
      'private.js': DATA,
      'a.test.js': testOf('One', "require('./tracked')") + testOf('Two', "require('./private')"),
    };
    const folder = projectOf(files);
    const git = (...args) => execFileSync('git', args, { cwd: folder.cwd, stdio: 'pipe' });
    git('init');
    git('add', 'tracked.js');
    folder.write('.git/info/exclude', 'tracked.js\nprivate.js\n');
    await fix(folder, [], 'a.test.js');
    expectMended(folder, files);
  });

  it('leaves what may be ignored where git cannot be run', async () => {
    const files = { '.gitignore': 'other\n', 'a.test.js': testOf('One', '{ a: 1 }') };
    const folder = projectOf(files);
    const args = [COMMAND, 'report', '--fix', '--', process.execPath, 'a.test.js'];
    const { stdout } = await node(args, { cwd: folder.cwd, env: { PATH: folder.cwd } });
    expectMended(folder, files);
    expect(stdout).to.include('a.test.js may be ignored by git, which could not be run.');
  });

  it("keeps a file's mode, a link to it, and bytes that are not UTF-8", async () => {
    const folder = projectOf({ 'a.test.js': testOf('One', "require('./link')") });
    const text = `// caf\xe9\nmodule.exports = ${MENDED};`;
    fs.writeFileSync(folder.at('real.js'), unmended(text), { encoding: 'latin1', mode: 0o750 });
    fs.symlinkSync('real.js', folder.at('link.js'));
    await fix(folder, [], 'a.test.js');
    expect(fs.readFileSync(folder.at('real.js'), 'latin1')).to.equal(mended(text));
    expect(fs.statSync(folder.at('real.js')).mode & 0o777).to.equal(0o750);
    expect(fs.readlinkSync(folder.at('link.js'))).to.equal('real.js');
    expect(fs.readdirSync(folder.cwd)).to.have.members([
      'a.test.js',
      'link.js',
      'real.js',
      'report.json',
    ]);
  });

  const SAVE = "require('fs').appendFileSync('shared.js', '// Saved.\\n');";

  it('leaves a file that is saved while the tests first run', async () => {
    const folder = projectOf({
      'shared.js': DATA,
      'a.test.js': testOf('One', "require('./shared')", SAVE),
    });
    const { account } = await fix(folder, [], 'a.test.js');
    expect(folder.read('shared.js')).to.equal(`${DATA}// Saved.\n`);
    expect(account).to.include('shared.js changed while the tests ran.');
  });

  it('does not overwrite one that is saved while its edits are checked, and says so', async () => {
    const then = `if ('b' in reply) { ${SAVE} assert.fail(); }`;
    const folder = projectOf({
      'shared.js': DATA,
      'a.test.js': HEAD + testOf('One', "require('./shared')", then),
    });
    const { account, code } = await fix(folder, [], 'a.test.js');
    expect(folder.read('shared.js')).to.match(
      /^module.exports = { a: 1, b: null };\n(\/\/ Saved.\n)+$/,
    );
    expect(account).to.match(/could not be put back\n {2}shared.js has changed since it was read./);
    expect(code).to.equal(1);
  });

  it('says after an interrupt which files are edited and not yet checked', async () => {
    const wait =
      "if ('b' in reply) { console.log('checking'); await new Promise((it) => setTimeout(it, 15_000)); }";
    const files = { 'a.test.js': testOf('One', MENDED, wait) };
    const folder = projectOf(files);
    const args = [COMMAND, 'report', '--fix', '--', process.execPath, 'a.test.js'];
    const child = spawn(process.execPath, args, { cwd: folder.cwd });
    let stdout = '';
    child.stdout.on('data', (chunk) => {
      stdout += chunk;
      if (stdout.includes('checking') && !child.killed) child.kill('SIGINT');
    });
    const [, signal] = await once(child, 'close');
    expect(signal).to.equal('SIGINT');
    expectMended(folder, files);
    expect(stdout).to.match(
      /stopped. Every file is whole.\nEdited and not yet checked.*\n {2}a.test.js\n$/,
    );
  });

  it('names a file that it cannot parse', async () => {
    const folder = projectOf({
      'broken.js': 'module.exports = { a: 1 } }',
      'a.test.js': testOf(
        'One',
        "process.env.NONE ? require('./broken') : Object.fromEntries([['a', 1]])",
      ),
    });
    const { stderr, code } = await fix(folder, [], 'a.test.js');
    expect(stderr).to.match(/could not look for literals in broken.js: .*\(1:\d+\)/);
    expect(code).to.equal(0);
  });
});

describe('--fix --dry-run', () => {
  it('writes nothing, and prints a diff that git applies', async () => {
    const files = {
      'deep/crlf.js': 'module.exports = {\r\n  a: 1,«\r\n  b: null,»\r\n};',
      'a.test.js':
        testOf('One', "require('./deep/crlf')") +
        testOf('Two', MENDED) +
        testOf('Three', '{ ...Object.fromEntries([]) }'),
    };
    const folder = projectOf(files);
    const before = folder.read('a.test.js');
    const { stdout, account, runs, code } = await fix(folder, ['--dry-run'], 'a.test.js');
    expect(folder.read('a.test.js')).to.equal(before);
    expect(folder.read('deep/crlf.js')).to.equal(unmended(files['deep/crlf.js']));
    expect([runs, code]).to.deep.equal([1, 0]);
    expect(account).to.include('would mend 2 findings with 2 edits in 2 files. 1 left.');

    execFileSync('git', ['apply', '-'], { cwd: folder.cwd, input: stdout, stdio: 'pipe' });
    expectMended(folder, files);
  });

  for (const [args, message] of [
    [['--dry-run', '--', 'node'], '--dry-run needs --fix.'],
    [['--fix', '--merge', 'a.json'], 'cannot go with --merge.'],
  ]) {
    it(`refuses ${args.join(' ')}`, async () => {
      const { code, stderr } = await projectOf({}).report(...args);
      expect(code).to.equal(2);
      expect(stderr).to.include(message);
    });
  }
});
