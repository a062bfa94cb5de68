import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { ROOT, until } from '../support/helpers.mjs';
import { later } from '../support/hooks.mjs';
import { COMMAND } from '../support/run.mjs';
import { project, reportOf } from './project.mjs';

const script = (source) => ['--', process.execPath, '-e', source];

describe('querymock report', () => {
  it('leaves the command its arguments, output and exit code', async () => {
    const source =
      "console.log(process.argv.slice(1).join('|')); console.error('aside'); process.exit(7)";
    const { code, stdout, stderr } = await project().report(
      ...script(source),
      '--',
      '--help',
      'a b',
    );
    expect([code, stderr]).to.deep.equal([7, 'aside\n']);
    expect(stdout).to.match(/^--help\|a b\n\nquerymock report: nothing was gathered.\nNo process/);
  });

  async function signalled(signal, handling) {
    const source = `${handling}; setInterval(() => {}, 1000); console.log('ready')`;
    const child = spawn(process.execPath, [COMMAND, 'report', ...script(source)]);
    later(() => child.kill());
    let output = '';
    child.stdout.on('data', (text) => (output += text));
    await until(() => output.includes('ready'));
    child.kill(signal);
    const ending = await once(child, 'close');
    expect(output).to.include('querymock report:');
    return ending;
  }

  it('passes a signal on, still reports, and ends as the command did', async () => {
    const handles = "process.on('SIGINT', () => process.exit(3))";
    expect(
      await Promise.all([signalled('SIGINT', handles), signalled('SIGTERM', '')]),
    ).to.deep.equal([
      [3, null],
      [null, 'SIGTERM'],
    ]);
  });

  it('says so when querymock was loaded and nothing was sent', async () => {
    const { code, summary } = await reportOf("test('idles', () => {});");
    expect([code, summary]).to.match(/^0,.*nothing was gathered.\nquerymock was loaded, but/);
  });

  it('fails when it cannot write a file', async () => {
    const { code, stderr } = await project({ taken: '' }).report(
      '--html=taken/a.html',
      ...script(''),
    );
    expect([code, stderr]).to.match(/^1,querymock: taken\/a.html cannot be written/);
  });

  const mistakes = [
    [[], 2, 'needs a test command after "--"'],
    [['a.json', 'b.json'], 2, '"a.json" belongs to no option'],
    [['--jsno', 'jest'], 2, 'unknown option --jsno'],
    [['--operations', 'a.ts', 'b.ts', '--', 'jest'], 2, '"b.ts" belongs to no option'],
    [['--merge'], 2, '--merge takes the files'],
    [['--update-baseline', '--', 'jest'], 2, 'needs --baseline FILE'],
    [['--baseline=a', '--json=./a', '--', 'jest'], 2, 'a file of their own'],
    [['--merge', 'absent.json'], 1, 'absent.json: no such file'],
    [['--', 'no-such-command'], 127, 'found no command "no-such-command"'],
  ];
  it('names a mistake in its arguments', () =>
    Promise.all(
      mistakes.map(async ([args, code, message]) => {
        const result = await project().report(...args);
        expect([result.code, result.stdout]).to.deep.equal([code, '']);
        expect(result.stderr).to.include(message);
      }),
    ));

  describe('--merge', () => {
    it('gives the report of the whole run', async () => {
      const tests = (name) => `test('${name}', async () => {
        require('./shared.js')(queryMock);
        await ask('query Only${name} { a }');
        await ask('query Forgotten { a }');
      });`;
      const suite = project({
        'shared.js': `module.exports = (queryMock) =>
          ['OnlyA', 'OnlyB', 'Never'].forEach((name) => queryMock.mockQuery({ name, data: { a: 1 } }));`,
        'app.graphql': 'query OnlyA { a } query OnlyB { a } query Never { a }',
        'a.test.js': tests('A'),
        'b.test.js': tests('B'),
      });
      const options = ['--operations', 'app.graphql'];
      for (const name of ['a', 'b']) {
        const { json } = await suite.run(options, `${name}.test.js`);
        expect(json.findings).to.have.length(3);
        fs.renameSync(suite.at('report.json'), suite.at(`${name}.json`));
      }
      const whole = await suite.run(options);
      const merged = await suite.report('--merge', 'b.json', 'a.json', '--json', 'report.json');

      expect(JSON.parse(suite.read('report.json'))).to.deep.equal(whole.json);
      expect([merged.code, merged.stdout]).to.deep.equal([0, `\n${whole.summary}`]);
      expect(whole.json.findings.map((it) => it.operation)).to.deep.equal(['Forgotten', 'Never']);
      expect(whole.json.untested).to.deep.equal([
        { name: 'Never', kind: 'query', file: 'app.graphql' },
      ]);
    });

    it('takes a report that has only the fields that every one must', async () => {
      const finding = { kind: 'unused', operation: 'A', message: 'Idle.', count: 1, tests: [] };
      const report = { version: 1, operations: [], findings: [finding], untested: [] };
      const suite = project({ 'a.json': JSON.stringify(report), 'b.json': JSON.stringify(report) });
      expect((await suite.report('--merge', 'a.json', 'b.json')).stdout).to.include('2× Idle.');
    });

    it('refuses a file that is no report, with its line', async () => {
      const suite = project({ 'a.json': '{\n"version": 1,\n"operations": [\n{ "name": 7 }] }' });
      const { code, stderr } = await suite.report('--merge', 'a.json');
      expect([code, stderr]).to.deep.equal([
        1,
        'querymock: a.json, line 4: operations[0].name must be a string.\n',
      ]);
    });
  });

  it('opens the report and the baseline of format 1 whole', async () => {
    const stored = (name) =>
      fs.readFileSync(path.join(ROOT, 'spec/fixtures/formats', name), 'utf8');
    const suite = project({
      'a.json': stored('report-1.json'),
      'b.json': stored('baseline-1.json'),
    });
    const { code, stdout } = await suite.report(
      '--merge',
      'a.json',
      '--baseline=b.json',
      '--json=c.json',
    );
    expect([code, stdout]).to.match(/^0,[^]*No new findings. b.json holds 3 entries/);
    expect(JSON.parse(suite.read('c.json'))).to.deep.equal(JSON.parse(stored('report-1.json')));
  });
});
