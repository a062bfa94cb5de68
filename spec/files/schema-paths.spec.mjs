import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import vm from 'node:vm';
import { expect } from 'chai';
import { build } from 'esbuild';
import { buildSchema, introspectionFromSchema } from 'graphql';
import { fakeSchema as fromMainEntry, QueryMock } from 'querymock';
import { fakeSchema } from 'querymock/schema';
import { ENDPOINT, folderWith, jsonPost, ROOT } from '../support/helpers.mjs';
import { later } from '../support/hooks.mjs';
import { bin, run } from '../support/run.mjs';

const QUERY = 'type Query {\n  book: Book\n}';
const BOOK = 'type Book {\n  title: String\n}';
const SDL = `${QUERY}\n\n${BOOK}`;
const introspection = introspectionFromSchema(buildSchema(SDL));
const answer = (source) => fakeSchema(source).execute('{ book { title } }');

/** Works in a new folder with these files, until the end of the test. */
function enter(files) {
  const [before, folder] = [process.cwd(), folderWith()];
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.join(folder, path.dirname(name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), content);
  }
  process.chdir(folder);
  later(() => process.chdir(before));
  return folder;
}

describe('A schema by its path', () => {
  const files = {
    'schema.graphql': SDL,
    'type defs.gql': Buffer.from(`\uFEFF${SDL.replaceAll('\n', '\r\n')}`, 'utf16le'),
    'app/[id]/schema.graphqls': SDL,
    'app/(shop)/schema.gql': SDL,
    'dump/schema.json': `// Generated\n${JSON.stringify({ data: introspection })}`,
    'bare.json': JSON.stringify(introspection),
    'parts/query.graphql': QUERY,
    'parts/deep/book.gql': BOOK,
    'parts/empty.graphql': '',
    'parts/later.graphql': '# To do',
    'parts/operation.graphql': 'fragment Old on Gone { id }',
    'parts/package.json': '{}',
    'parts/node_modules/other/schema.graphql': 'type Query { book: Int }',
    'bad/a.graphql': 'interface Named { name: String }\ntype Query { book: Book }',
    'bad/b.graphql': '\n\ntype Book implements Named { title: String }',
    'typo.graphql': 'type Query {\n  a: Strng\n}',
    'broken.json': '{\n "data": {\n  oops',
    'partial.json': '{ "__schema": {} }',
    'rows.json': '{ "posts": [] }',
    'latin.graphql': Buffer.from(`\n# é\n${SDL}`, 'latin1'),
    'schema.mjs': 'export default 1',
    'nothing/readme.md': '',
  };

  it('is a file, a URL, a folder, a glob or an array of them', () => {
    const folder = enter(files);
    const url = pathToFileURL(path.join(folder, 'type defs.gql'));
    for (const source of [
      'schema.graphql',
      './schema.graphql',
      path.join(folder, 'schema.graphql'),
      'type defs.gql',
      'app/[id]/schema.graphqls',
      url,
      url.href,
      'bare.json',
      'dump/schema.json',
      'dump',
      'parts',
      pathToFileURL(path.join(folder, 'parts/')),
      'parts/**/*.{graphql,gql}',
      path.join(folder, 'parts/**/*.{graphql,gql}'),
      `../${path.basename(folder)}/parts/**/*.g*l`,
      ['parts/query.graphql', 'parts/deep', 'parts/*.graphql'],
      ['parts/query.graphql', BOOK, 'scalar Date', 'union One = Book'],
      ['*.graphql', '!{typo,latin}.*'],
      'app/[id]/*.graphqls',
      'app/(shop)/*.gql',
      ['schema.graphql', 'bad', '!bad'],
    ]) {
      expect(answer(source), String(source)).to.deep.equal(answer(SDL));
    }
  });

  for (const name of ['type defs', 'schema v2', 'input, output', '#graphql', 'the "api"']) {
    it(`is a folder, although its name looks like SDL: ${name}`, () => {
      enter({ [`${name}/schema.graphql`]: SDL });
      for (const source of [name, [name, 'scalar Date']])
        expect(answer(source)).to.deep.equal(answer(SDL));
    });
  }

  it('extends an introspection result with SDL', () => {
    enter(files);
    const fake = fakeSchema(['bare.json', 'extend type Book { isOpen: Boolean! }']);
    expect(fake.execute('{ book { title isOpen } }').data.book.isOpen).to.be.a('boolean');
  });

  it('serves a QueryMock and the main entry, and is read once', async () => {
    enter(files);
    expect(fromMainEntry('schema.graphql').sdl()).to.equal(SDL);
    fs.rmSync('schema.graphql');
    const queryMock = new QueryMock({ schema: './schema.graphql', autoMock: true });
    const reply = await queryMock.fetch(ENDPOINT, jsonPost({ query: '{ book { title } }' }));
    expect(await reply.json()).to.deep.equal(answer(SDL));
  });

  for (const [source, message] of [
    ['none.graphql', /^none.graphql: no such file. Check the path, which starts at .*querymock-/],
    ['nothing', 'nothing: this folder has no .graphql'],
    ['src/**/*.graphql', 'src/**/*.graphql: no file matches'],
    ['typo.graphql', 'typo.graphql: Invalid SDL at line 2, column 6: Unknown type "Strng"'],
    ['bad', /^bad.b.graphql: Invalid SDL at line 3, column 1: Interface field Named.name/],
    ['parts/deep', /book.gql: Invalid SDL: The schema has no Query type/],
    ['broken.json', 'broken.json, line 3: invalid JSON'],
    ['partial.json', 'partial.json: The introspection result is unusable'],
    ['rows.json', 'not an introspection result. For rows, use fakeSchemaFromData'],
    ['latin.graphql', 'latin.graphql, line 2: the text is not UTF-8'],
    ['schema.mjs', 'this is a module. Import it'],
    [ENDPOINT, 'read from files, not fetched'],
    ['tpye Query { a: Int }', 'Invalid SDL at line 1, column 1'],
  ]) {
    it(`is refused by name: ${source}`, () => {
      enter(files);
      expect(() => fakeSchema(source)).to.throw(message);
    });
  }

  it("is read in Jest's own jsdom", async () => {
    const folder = enter({
      ...files,
      'paths.test.js': `
        const { fakeSchema } = require(${JSON.stringify(path.join(ROOT, 'dist/schema-entry.js'))});
        const { href } = require('node:url').pathToFileURL(__filename);
        test.each(['parts', 'parts/**/*.g*l', 'dump', new URL('type defs.gql', href)])('%s', (source) => {
          expect(fakeSchema(source).execute('{ book { title } }')).toStrictEqual(${JSON.stringify(answer(SDL))});
        });`,
    });
    const testEnvironment = path.join(ROOT, 'node_modules/jest-environment-jsdom');
    const config = JSON.stringify({ testEnvironment, transform: {} });
    const { output } = await run(bin('jest'), ['--config', config], { cwd: folder });
    expect(output).to.include('4 passed, 4 total');
  }).timeout(60_000);

  it('says what to do instead in a browser', async () => {
    const { outputFiles } = await build({
      stdin: { contents: "require('./lib/schema').fakeSchema('a.graphql')", resolveDir: ROOT },
      bundle: true,
      platform: 'browser',
      write: false,
    });
    expect(() => vm.runInNewContext(outputFiles[0].text, { setTimeout, clearTimeout })).to.throw(
      /"a.graphql" is a path, and reading one needs Node.*import the file as text/,
    );
  });
});
