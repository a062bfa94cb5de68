// Sources are written once, with «what --fix adds» and ‹what it removes›.
import { expect } from 'chai';
import { project } from '../project.mjs';

export const unmended = (text) => text.replace(/«[^»]*»|[‹›]/g, '');
export const mended = (text) => text.replace(/‹[^›]*›|[«»]/g, '');

const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));

export const projectOf = (files) => project(mapValues(files, unmended));

/** `account` is what it prints after the report. */
export async function fix(folder, options = [], ...tests) {
  const result = await folder.run(['--fix', ...options], ...tests);
  const account = result.stdout.slice(result.stdout.lastIndexOf('querymock report --fix:'));
  const runs = result.stdout.split('running the tests again').length;
  return { ...result, account, runs };
}

export function expectMended(folder, files) {
  for (const [name, text] of Object.entries(files))
    expect(folder.read(name).slice(-mended(text).length), name).to.equal(mended(text));
}

/**
 * Declares a spec for each case, and runs --fix once for them all. A case is the body of a test, or
 * `{ test, files, left }`, where `left` is a part of the reason. `Op` becomes a name of its own.
 */
export function mends(cases, { options, files: shared = {}, prelude = '' } = {}) {
  const all = Object.entries(cases).map(([title, it], index) => {
    const { test, files = {}, left } = typeof it === 'string' ? { test: it } : it;
    const name = `Op${index}x`;
    const source = `test('case ${index}', async () => {\n${test.replace(/\bOp/g, name)}\n});\n`;
    return { title, name, source, files, left };
  });
  const joint = '// The next case.\n';
  let [result, sources, texts] = [];
  before(async () => {
    const files = Object.assign({ ...shared }, ...all.map((it) => it.files));
    const tests = [`${prelude}\n`, ...all.map(({ source }) => source)].join(joint);
    const folder = projectOf({ ...files, 'a.test.js': tests });
    result = await fix(folder, options, 'a.test.js');
    sources = folder.read('a.test.js').split(joint).slice(1);
    texts = new Map(Object.keys(files).map((name) => [name, folder.read(name)]));
  });

  all.forEach(({ title, name, source, files, left }, index) => {
    it(title, () => {
      expect(sources[index], result.account).to.equal(mended(source));
      for (const [file, text] of Object.entries(files))
        expect(texts.get(file), result.account).to.equal(mended(text));
      const own = result.json.findings.filter(
        (it) => it.kind === 'fixture' && it.operation.startsWith(name),
      );
      if (!left) return expect(own).to.deep.equal([]);
      const [, reasons] = new RegExp(`^  In "${name}.*\n((?:    .*\n)+)`, 'm').exec(result.account);
      expect(reasons).to.match(left);
    });
  });
  it('needs no edit put back, and leaves every test passing', () => {
    expect(result.account).not.to.include('Put back');
    expect(result.stderr).not.to.include('querymock: ');
    expect(result.code, result.output).to.equal(0);
  });
}
