import fs from 'node:fs';
import { expect } from 'chai';
import { project } from './project.mjs';

const SENDS = `test('sends', () => Promise.all(['query Sent { a }', '{ viewer { id } }'].map((it) => ask(it))));`;

async function untested(files, globs, prepare) {
  const suite = project({ 'a.test.js': SENDS, ...files });
  prepare?.(suite);
  const result = await suite.run(
    globs.map((it) => `--operations=${it}`),
    'a.test.js',
  );
  return { ...result, found: result.json.untested.map((it) => `${it.file} ${it.kind} ${it.name}`) };
}

const SCRIPT = [
  "import { gql } from '@apollo/client';",
  'const quote = /[`\'"]/, url = "http://127.0.0.1/*";',
  "const Note = () => <p>Don't match src/* or `this`</p>;",
  '// gql`query InLineComment { a }`',
  '/* gql`query InBlockComment { a }` */',
  "const text = 'gql`query InString { a }`';",
  'const other = css`query OtherTag { a }`, mine = mygql`query OtherName { a }`;',
  'gql`query Sent { a }`; gql`{ viewer { name } }`; gql`{ anonymous }`;',
  'gql`query Tagged { ...F } ${F} fragment G on T { a }`;',
  'gql<{ a: number }>`mutation Typed { a }`;',
  'graphql(`subscription Called { a(text: "\\`") }`, [F]);',
  'graphql("query Quoted {\\n a }"); graphql(\'/not/a/document\');',
  'graphql(/* GraphQL */ `query Commented { a }`);',
  'gql`query Holed($id: ${type}) { ${fields.map((it) => `${it} { id }`)} }`;',
  'gql`query ${name} { a }`; gql`query Get${name} { a }`;',
  'const Hint = () => <p>Press ` to open</p>, hinted = gql`query AfterTick { a }`;',
  'gql`query Local { cart @client }`;',
  'const nested = `${gql`query Nested { a }`}`;',
].join('\n');

describe('querymock report --operations', () => {
  it('finds the templates and calls in code, and no others', async () => {
    const { found, stderr, summary } = await untested({ 'src/app.tsx': SCRIPT }, ['src/*.tsx']);
    expect(found.map((it) => it.replace('src/app.tsx ', ''))).to.have.members([
      'query { anonymous }',
      'query Tagged',
      'mutation Typed',
      'subscription Called',
      'query Quoted',
      'query Commented',
      'query Holed',
      'query AfterTick',
      'query Nested',
    ]);
    expect(stderr).to.equal('');
    expect(summary).to.include('Sent by no test (9): Typed (src/app.tsx),');
  });

  it('reads GraphQL, Vue and Svelte files, by globs, folders and exclusions', async () => {
    const { found, stderr } = await untested(
      {
        'src/a.graphql': '#import "./f.graphql"\nquery Plain { ...F }\nmutation Sent { a }',
        'src/b.gql': Buffer.from('\uFEFFquery Wide {\r\n a }', 'utf16le'),
        'src/empty.graphql': '# nothing yet\n',
        'src/schema.graphql': 'type Query { a: Int }',
        'src/logo.png': Buffer.from([0x89, 0, 0xff]),
        'src/old/c.graphql': 'query Excluded { a }',
        'src/node_modules/d.graphql': 'query Installed { a }',
        'ui/A.vue':
          "<template><p>It's a ` <!-- gql`query Hidden { a }` --></p>\n" +
          '<ApolloQuery :query="gql => gql`query InMarkup { a }`" /></template>\n' +
          '<script setup lang="ts">useQuery(gql`query InVue { a }`)</script>',
        'ui/B.svelte':
          '<script>const q = graphql(`query InSvelte { a }`);</script>\n{#if q}/*{/if}',
      },
      ['src', 'ui/*.{vue,svelte}', '!src/old', 'src/a.graphql'],
    );
    expect([stderr, ...found]).to.deep.equal([
      '',
      'src/a.graphql mutation Sent',
      'src/a.graphql query Plain',
      'src/b.gql query Wide',
      'ui/A.vue query InMarkup',
      'ui/A.vue query InVue',
      'ui/B.svelte query InSvelte',
    ]);
  });

  it('names and skips what it cannot read', async () => {
    const { found, stderr, code } = await untested(
      {
        'src/broken.graphql': 'query Broken {\n a(token "hush") }',
        'src/latin.ts': Buffer.from('\n// caf\xe9', 'latin1'),
        'src/mixed.js': '\ngql`query Broken {\n`;\ngql`query Whole { a }`;',
      },
      ['src/*', 'gone.ts', 'nowhere/*.ts'],
      (suite) => fs.symlinkSync('absent', suite.at('gone.ts')),
    );
    expect([code, ...found]).to.deep.equal([0, 'src/mixed.js query Whole']);
    expect(stderr.match(/(?<=skipped )[^:]+/g)).to.have.members([
      'src/broken.graphql, line 2',
      'src/latin.ts, line 2',
      'src/mixed.js, line 3',
      'gone.ts',
      'nowhere/*.ts',
    ]);
    expect(stderr).not.to.include('hush');
  });
});
