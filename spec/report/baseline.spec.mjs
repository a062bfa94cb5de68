import fs from 'node:fs';
import { expect } from 'chai';
import { project } from './project.mjs';

const CHECK = ['--baseline', 'baseline.json'];
const UPDATE = [...CHECK, '--update-baseline'];

const missing = (name, title = 'misses') => `test('${title}', () => ask('query ${name} { a }'));`;
const answered = (data) => `test('is answered', () => {
  queryMock.mockQuery({ name: 'User', data: ${data} });
  return ask('query User { name email }');
});`;

const FORGOTTEN = { file: 'a.test.js', kind: 'miss', operation: 'Forgotten', cause: 'no mock' };
const PARTIAL = { file: 'b.test.js', kind: 'fixture', operation: 'User', cause: 'absent email' };
const BASELINE = `${JSON.stringify({ version: 1, entries: [FORGOTTEN, PARTIAL] }, null, 2)}\n`;

const suiteWith = (changes) =>
  project({
    'a.test.js': missing('Forgotten'),
    'b.test.js': answered("{ name: 'Ada' }"),
    'baseline.json': BASELINE,
    ...changes,
  });
const entriesOf = (suite) => JSON.parse(suite.read('baseline.json')).entries;

describe('querymock report --baseline', () => {
  it('is written on request, and only then', async () => {
    const suite = suiteWith();
    fs.rmSync(suite.at('baseline.json'));
    const { code, output } = await suite.run(CHECK);
    expect([code, output]).to.match(
      /^1,querymock: baseline.json: no such file. Add --update-baseline/,
    );
    expect((await suite.run(UPDATE)).code).to.equal(0);
    expect(suite.read('baseline.json')).to.equal(BASELINE);
  });

  it('is left alone when a test is moved, renamed or has an unused mock', async () => {
    const edited = `\n\nqueryMock.mockQuery({ name: 'Idle' });\n${missing('Forgotten', 'renamed')}`;
    const suite = suiteWith({ 'a.test.js': edited });
    const { code, summary } = await suite.run(CHECK);
    expect([code, summary]).to.match(/^0,[^]*No new findings. baseline.json holds 2 entries/);
    await suite.run(UPDATE);
    expect(suite.read('baseline.json')).to.equal(BASELINE);
  });

  it('fails for what it lacks, and prints only that in full', async () => {
    const { code, summary } = await suiteWith({
      'b.test.js': answered('{}'),
      'c.test.js': missing('Forgotten', 'is new'),
    }).run(CHECK);
    expect(code).to.equal(1);
    expect(summary)
      .to.include('c.test.js › is new')
      .and.include('To answer this request')
      .and.match(/New fixture finding.*name/)
      .and.include('2 new findings')
      .and.not.include('a.test.js ›');
  });

  it("gives the command's exit code first", async () => {
    const suite = suiteWith({
      'c.test.js': `${missing('New')} process.on('exit', () => process.exit(5));`,
    });
    expect((await suite.run(CHECK, 'c.test.js')).code).to.equal(5);
  });

  it('points out what is mended, and drops nothing for a file that did not run', async () => {
    const suite = suiteWith({ 'b.test.js': answered("{ name: 'Ada', email: null }") });
    const { code, summary } = await suite.run(CHECK, 'b.test.js');
    expect([code, summary]).to.match(/^0,[^]*Mended.* 1 entry:\n +User .* in b.test.js\n\n/);
    expect(suite.read('baseline.json')).to.equal(BASELINE);

    // From the stored report, as a sharded run would.
    await suite.report('--merge', 'report.json', ...UPDATE);
    expect(entriesOf(suite)).to.deep.equal([FORGOTTEN]);
  });

  it('drops the entries of a deleted file', async () => {
    const suite = suiteWith();
    fs.rmSync(suite.at('a.test.js'));
    await suite.run(UPDATE, 'b.test.js');
    expect(entriesOf(suite)).to.deep.equal([PARTIAL]);
  });

  it('drops nothing when the tests fail, as they may have stopped early', async () => {
    const suite = suiteWith({
      'a.test.js': `${missing('Other')} test('dies', () => process.exit(1));`,
    });
    await suite.run(UPDATE, 'a.test.js');
    expect(entriesOf(suite)).to.deep.equal([
      FORGOTTEN,
      { ...FORGOTTEN, operation: 'Other' },
      PARTIAL,
    ]);
  });

  it('neither passes nor changes on no evidence', async () => {
    const suite = suiteWith({ 'a.test.js': '' });
    for (const options of [CHECK, UPDATE]) {
      const { code, summary } = await suite.run(options, 'a.test.js');
      expect([code, summary]).to.match(/^1,[^]*With no evidence the run fails/);
    }
    expect(suite.read('baseline.json')).to.equal(BASELINE);
  });

  const unreadable = {
    'a conflict': [BASELINE.replace('  "entries"', '<<<<<<< HEAD\n$&'), 'line 3: invalid JSON'],
    'a wrong entry': [BASELINE.replace('"miss"', '"mess"'), 'line 6: entries[0].kind must be'],
    'a later version': [BASELINE.replace('1', '2'), 'line 2: version must be 1. A later one'],
    nothing: ['', 'line 1: the file is empty'],
  };
  for (const [what, [text, message]] of Object.entries(unreadable)) {
    it(`is refused with its line, and kept, if it holds ${what}`, async () => {
      const suite = suiteWith({ 'baseline.json': text });
      const { code, stdout, stderr } = await suite.run(UPDATE);
      expect([code, stdout, suite.read('baseline.json')]).to.deep.equal([1, '', text]);
      expect(stderr).to.include(`baseline.json, ${message}`);
    });
  }
});
