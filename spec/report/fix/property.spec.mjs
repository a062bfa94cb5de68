import { createRequire } from 'node:module';
import { expect } from 'chai';
import { transformSync } from 'esbuild';
import fc from 'fast-check';
import { buildSchema, executeSync, parse } from 'graphql';
import { project } from '../project.mjs';
import { fix } from './cases.mjs';

const SDL = `
  enum Role { ADMIN MEMBER }
  type Team { title: String!, size: Int, lead: User }
  type User { name: String!, active: Boolean!, note: String, role: Role!, tags: [String!]!, team: Team!, friends: [User!] }
  type Query { user: User, users: [User!]! }`;
const QUERY = `{ user { ...U friends { ...U } } users { name } }
  fragment U on User { name active note role tags team { title size lead { name role } } }`;

const some = (fields) => fc.record(fields, { requiredKeys: [], noNullPrototype: true });
const text = fc.constantFrom('Ada', "it's", 'a "b"', '} // ,', 'é😀', '/* \\', '');
const role = fc.constantFrom('ADMIN', 'MEMBER');
const team = some({ title: text, size: fc.integer(), lead: fc.option(some({ name: text, role })) });
const own = {
  name: text,
  active: fc.boolean(),
  note: fc.option(text),
  role,
  tags: fc.array(text, { maxLength: 2 }),
  team,
  unselected: text,
};
const user = some({ ...own, friends: fc.array(some(own), { maxLength: 3 }) });
const data = some({ user, users: fc.array(some({ name: text }), { maxLength: 3 }) });

const style = fc.record({
  language: fc.constantFrom('js', 'js', 'ts', 'json'),
  step: fc.constantFrom('  ', '    ', '\t'),
  lineEnd: fc.constantFrom('\n', '\r\n'),
  quote: fc.constantFrom("'", '"'),
  mark: fc.constantFrom('', '\uFEFF'),
  hasTrailingCommas: fc.boolean(),
  quotesKeys: fc.boolean(),
  isWrapped: fc.constantFrom(false, false, false, true),
  /** Decides the form of each object in turn. */
  dice: fc.array(fc.nat(11), { minLength: 16, maxLength: 16 }),
});

function sourceOf(value, { language, step, lineEnd, quote, mark, dice, ...flags }) {
  const isJson = language === 'json';
  const declarations = [];
  let [turn, comments] = [0, 0];
  const roll = () => dice[turn++ % dice.length];
  const string = (it) =>
    isJson || quote === '"' ? JSON.stringify(it) : `'${it.replace(/['\\]/g, '\\$&')}'`;

  function write(it, indent) {
    if (typeof it === 'string') return string(it);
    if (typeof it !== 'object' || it === null) return String(it);
    const [form, layout] = [isJson ? 0 : roll(), roll()];
    const at = form >= 9 ? '' : indent;
    const parts = Object.entries(it).map(([key, item]) => {
      const name = Array.isArray(it) ? '' : `${isJson || flags.quotesKeys ? string(key) : key}: `;
      return name + write(item, at + step);
    });
    const [open, close] = Array.isArray(it) ? '[]' : '{}';
    const comment = (start, end = '') =>
      !isJson && roll() < 3 ? ` ${start} note ${comments++}, }${end}` : '';
    const comma = (index) =>
      index < parts.length - 1 || (flags.hasTrailingCommas && !isJson) ? ',' : '';
    const lines = () =>
      parts.map((part, index) => `\n${at}${step}${part}${comma(index)}${comment('//')}`);
    const literal =
      layout < 5
        ? `${open} ${parts.join(', ')}${comment('/*', ' */')} ${close}`
        : `${open}${comment('//')}${lines().join('')}\n${at}${close}`;
    if (form < 9)
      return form === 8 && language === 'ts' ? `${literal} satisfies object as object` : literal;
    const name = `part${declarations.length}`;
    declarations.push(`const ${name} = ${form === 11 ? `() => (${literal})` : literal};\n`);
    return { 9: name, 10: `${open} ...${name}, ${close}`, 11: `${name}()` }[form];
  }

  const literal = write(value, '');
  const whole = flags.isWrapped ? `{\n${step}"data": ${literal}\n}` : literal;
  const code = isJson ? whole : `${declarations.join('')}module.exports = ${whole};\n`;
  return mark + code.replaceAll('\n', lineEnd);
}

function evaluate(source, language) {
  if (language === 'json') return JSON.parse(source.replace(/^\uFEFF/, ''));
  const module = {};
  new Function('module', transformSync(source, { loader: language }).code)(module);
  return module.exports;
}

/** What `value` has under the keys of `model`, to any depth. */
function within(model, value) {
  if (typeof model !== 'object' || model === null) return value;
  if (Array.isArray(model)) return value.map((it, index) => within(model[index], it));
  return Object.fromEntries(Object.keys(model).map((key) => [key, within(model[key], value[key])]));
}

function strictly(source, _, __, { fieldName }) {
  if (source[fieldName] === undefined) throw new Error(`${fieldName} is missing.`);
  return source[fieldName];
}

describe('--fix on generated fixtures in many styles', () => {
  it('gives files that parse, whose data fits, and that have lost nothing', async () => {
    const cases = fc
      .sample(fc.tuple(data, style), { seed: 27, numRuns: 200 })
      .map(([value, how], index) => ({
        value,
        ...how,
        file: `fixture${index}.${how.language}`,
        source: sourceOf(value, how),
      }));
    const esbuild = JSON.stringify(createRequire(import.meta.url).resolve('esbuild'));
    const folder = project({
      ...Object.fromEntries(cases.map(({ file, source }) => [file, source])),
      'schema.graphql': SDL,
      'a.test.js': `require.extensions['.ts'] = (module, file) =>
          module._compile(require(${esbuild}).transformSync(require('fs').readFileSync(file, 'utf8'), { loader: 'ts' }).code, file);
        console.warn = () => {};
        async function serve(name, data) {
          queryMock.mockQuery({ name, data });
          await ask('query ' + name + ${JSON.stringify(QUERY)});
        }
        test('all', async () => {
          ${cases.map(({ file }, index) => `await serve('Op${index}', require('./${file}'));`).join('\n')}
        });`,
    });
    const { account, json } = await fix(folder, ['--schema', 'schema.graphql'], 'a.test.js');
    expect(json.findings, account).to.deep.equal([]);

    const [schema, document] = [buildSchema(SDL), parse(QUERY)];
    for (const { file, source, value, language, lineEnd, mark } of cases) {
      const after = folder.read(file);
      const both = `${source}\n\n${after}`;
      const rootValue = evaluate(after, language);
      expect(
        executeSync({ schema, document, rootValue, fieldResolver: strictly }).errors,
        both,
      ).to.equal(undefined);
      expect(within(value, rootValue), both).to.deep.equal(value);
      expect(after.match(/note \d+/g)?.sort(), both).to.deep.equal(
        source.match(/note \d+/g)?.sort(),
      );
      expect(after.startsWith('\uFEFF'), both).to.equal(mark !== '');
      if (source.includes('\n'))
        expect(new Set(after.match(/\r?\n/g) ?? [lineEnd]), both).to.have.keys(lineEnd);
    }
  });
});
