import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { mended, unmended } from '../report/fix/cases.mjs';
import { folderWith, ROOT } from '../support/helpers.mjs';
import { bin, COMMAND, node } from '../support/run.mjs';

/** Runs --fix in a project that has this repository's packages, and holds its files to their marks. */
async function expectFix(files, command) {
  const cwd = folderWith();
  fs.mkdirSync(path.join(cwd, 'node_modules'));
  fs.symlinkSync(ROOT, path.join(cwd, 'node_modules/querymock'));
  for (const name of fs.readdirSync(path.join(ROOT, 'node_modules'))) {
    if (!name.startsWith('.'))
      fs.symlinkSync(path.join(ROOT, 'node_modules', name), path.join(cwd, 'node_modules', name));
  }
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(cwd, name)), { recursive: true });
    fs.writeFileSync(path.join(cwd, name), unmended(text));
  }
  const args = [COMMAND, 'report', '--fix', '--', process.execPath, ...command];
  const result = await node(args, { cwd, timeout: 280_000 });
  const account = result.stdout.slice(result.stdout.lastIndexOf('querymock report --fix:'));
  for (const [name, text] of Object.entries(files))
    expect(fs.readFileSync(path.join(cwd, name), 'utf8'), result.output).to.equal(mended(text));
  return { ...result, account };
}

describe('In a red suite, --fix mends a test, and breaks neither one with a mock nor one without,', () => {
  const filesFor = (extension, prelude) => ({
    'shared.json': '{ "a": 1 }',
    [`a.test.${extension}`]: `${prelude}
      const queryMock = new (require('querymock').QueryMock)();
      const ask = async (name) => {
        const reply = await queryMock.fetch('http://127.0.0.1:4010/graphql?query=query ' + name + ' { a b }');
        return (await reply.json()).data;
      };
      it('stays red', () => { throw new Error('Red.'); });
      describe('group', () => {
        it('turns green', async () => {
          queryMock.mockQuery({ name: 'One', data: { a: 1«, b: null» } });
          if (!('b' in (await ask('One')))) throw new Error('No b.');
        });
        it('wants it as it is', async () => {
          queryMock.mockQuery({ name: 'Two', data: { a: 1 } });
          if ('b' in (await ask('Two'))) throw new Error('There is b.');
        });
        it('shares', async () => {
          queryMock.mockQuery({ name: 'Three', data: require('./shared.json') });
          await ask('Three');
        });
      });`,
    [`b.test.${extension}`]: `${prelude}
      it('reads', () => { if ('b' in require('./shared.json')) throw new Error('There is b.'); });`,
  });
  const runners = {
    Jest: ['cjs', '', [bin('jest'), '--config={"transform":{}}', '--runInBand']],
    Vitest: [
      'mjs',
      "import { describe, it } from 'vitest'; import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);",
      [bin('vitest'), 'run'],
    ],
    Mocha: ['cjs', '', [bin('mocha'), '--no-config', '*.test.cjs']],
    Playwright: [
      'cjs',
      "const { test: it } = require('@playwright/test'); const { describe } = it;",
      [bin('playwright'), 'test', '--workers=2', '--fully-parallel'],
    ],
    "node:test's spec reporter": [
      'cjs',
      "const { describe, it } = require('node:test');",
      ['--test', '--test-reporter=spec'],
    ],
  };
  for (const [runner, [extension, prelude, command]] of Object.entries(runners)) {
    it(`in ${runner}`, async () => {
      const { code, account } = await expectFix(filesFor(extension, prelude), command);
      expect(code).to.equal(1);
      expect(account)
        .to.include('mended 1 finding with 1 edit in 1 file. 2 left.')
        .and.match(/added b, as it broke a.test.\w+ › group\W+wants it as it is/);
    });
  }
});

describe('--fix', () => {
  it('puts back an edit that makes the tests hang', async function () {
    this.timeout(300_000);
    const files = {
      'a.test.cjs': `const queryMock = new (require('querymock').QueryMock)();
        require('node:test')('spins', async () => {
          queryMock.mockQuery({ name: 'One', data: { a: 1 } });
          const reply = await queryMock.fetch('http://127.0.0.1:4010/graphql?query=query One { a b }');
          const { data } = await reply.json();
          while ('b' in data);
        });`,
    };
    const { code, account } = await expectFix(files, ['--test']);
    expect(code).to.equal(0);
    expect(account).to.include('or made it hang');
  });
});

describe('--fix follows', () => {
  it("JSX to the mocks of Apollo's provider, through Babel's source maps", async () => {
    const files = {
      'jest.config.json': JSON.stringify({
        testEnvironment: 'jsdom',
        moduleNameMapper: {
          '^@apollo/client/testing(/react)?$': 'querymock/apollo',
          '^@fixtures/(.*)': '<rootDir>/test/data/$1',
        },
        transform: { '^(?!.*(node_modules|dist)).*\\.jsx?$': 'babel-jest' },
      }),
      'babel.config.json': JSON.stringify({
        presets: [
          ['@babel/preset-env', { targets: { node: 'current' } }],
          ['@babel/preset-react', { runtime: 'automatic' }],
        ],
      }),
      'book.jsx': `import { gql } from '@apollo/client';
        import { useQuery } from '@apollo/client/react';
        export const BOOK = gql\`query Book($id: ID) { book(id: $id) { title isbn } }\`;
        export const Book = (variables) => <p>{useQuery(BOOK, { variables }).data?.book.title}</p>;`,
      'test/data/books.js':
        "export const emma = { __typename: 'Book', title: 'Emma'«, isbn: null» };",
      'test/provide.jsx': `import { MockedProvider } from '@apollo/client/testing/react';
        export const provide = (children, mocks) => <MockedProvider mocks={mocks}>{children}</MockedProvider>;`,
      'test/wrapper.jsx': `import { BOOK } from '../book';
        import { provide } from './provide';
        const mockOf = (book) => ({ request: { query: BOOK }, result: { data: { book } } });
        export const Wrapper = ({ children }) => provide(children, [mockOf({ title: 'Kim'«, isbn: null» })]);
        export const Other = ({ children }) => provide(children, [mockOf({ title: 'Kim'«, isbn: null» })]);`,
      'book.test.jsx': `import { MockedProvider } from '@apollo/client/testing/react';
        import { render, screen } from '@testing-library/react';
        import { emma } from '@fixtures/books';
        import { Book, BOOK } from './book';
        import { Other, Wrapper } from './test/wrapper';
        const mockOf = (id, book) => ({ request: { query: BOOK, variables: { id } }, result: { data: { book } } });
        const show = (id, mocks) => render(<MockedProvider {...{ mocks }}><Book id={id} /></MockedProvider>);
        it('one', async () => {
          show(2, [mockOf(1, { title: 'Dune' }), mockOf(2, { title: 'Dune'«, isbn: null» })]);
          await screen.findByText('Dune');
        });
        it('two', async () => {
          show(1, [mockOf(1, emma), mockOf(3, { title: 'Dune' })]);
          await screen.findByText('Emma');
        });
        it.each([[{ title: 'Ulysses'«, isbn: null» }]])('row %j', async (book) => {
          show(1, [mockOf(1, book)]);
          await screen.findByText('Ulysses');
        });
        it('wrapped', async () => {
          render(<Book />, { wrapper: Wrapper });
          await screen.findByText('Kim');
        });
        it('wrapped in an element', async () => {
          render(<Other><Book /></Other>);
          await screen.findByText('Kim');
        });`,
    };
    const { code, account } = await expectFix(files, [bin('jest'), '--runInBand']);
    expect(account).to.include('0 left');
    expect(code).to.equal(0);
  });

  it("TypeScript to msw's handlers, by each test's own arguments", async () => {
    const files = {
      'vitest.config.mjs': `export default {
        resolve: { alias: { '#shared': new URL('./src/all.ts', import.meta.url).pathname } },
        test: { globals: true, setupFiles: ['set-up.ts'], server: { deps: { external: [/dist/] } } },
      };`,
      'tsconfig.json': '{ "extends": "./base.json" }',
      'base.json':
        '{ /* Aliases. */ "compilerOptions": { "paths": { "#shared": ["./src/all.ts"] } } }',
      'src/all.ts': `export interface User { id: string; name?: string | null }
        export const viewer = <User>{ id: 'me'«, name: null» };
        export const users = { ada: { id: '1'«, name: null» } satisfies User } as const;`,
      'set-up.ts': `import { QueryMock } from 'querymock';
        import { http, HttpResponse } from 'msw';
        import { setupServer } from 'msw/node';
        import { viewer } from '#shared';
        export const server = setupServer(http.post('*/graphql', () => HttpResponse.json({ data: { user: viewer! } })));
        const queryMock = new QueryMock({ onMiss: 'warn' });
        queryMock.attach();
        queryMock.watch(server);
        beforeAll(() => server.listen({ onUnhandledRequest: 'error', onUnhandledFrame: 'error' }));
        afterEach(() => server.resetHandlers());`,
      'a.test.ts': `import { http, HttpResponse } from 'msw';
        import { type User, users } from '#shared';
        import { server } from './set-up.js';
        const ask = () => fetch('http://127.0.0.1:4010/graphql', {
          method: 'POST', body: JSON.stringify({ query: 'query User { user { id name } }' }),
        }).then((reply) => reply.json());
        function setup({ user }: { user: User }): void {
          server.use(http.post('*/graphql', () => HttpResponse.json({ data: { user } })));
        }
        it('has the default', ask);
        it('imports', async () => { setup({ user: users.ada }); await ask(); });
        describe('inline', () => {
          it('asks', async () => { setup({ user: { id: '2'«, name: null» } as User }); await ask(); });
          it('asks nothing', () => setup({ user: { id: '2' } }));
        });`,
    };
    const { code, account } = await expectFix(files, [bin('vitest'), 'run']);
    expect(account).to.include('0 left');
    expect(code).to.equal(0);
  });
});
