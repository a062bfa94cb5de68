import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { expect } from 'chai';
import compiler from 'relay-compiler';
import relay from 'relay-runtime';
import { folderWith, jsonPost, mounted, thrownBy } from '../support/helpers.mjs';
import { library } from '../support/library.mjs';
import { run } from '../support/run.mjs';

const source = `
  graphql\`query BookQuery($id: ID) { book(id: $id) { title ...Book_details } }\`;
  graphql\`fragment Book_details on Book { pages author { name } }\`;
  graphql\`mutation BookRenameMutation($input: RenameInput!) { rename(input: $input) { title } }\`;`;

/** Runs the real compiler, and returns the way to load its artifacts. */
async function compile(settings) {
  const config = {
    src: './src',
    schema: 'schema.graphql',
    language: 'javascript',
    eagerEsModules: false,
    ...settings,
  };
  const cwd = folderWith({
    'schema.graphql': library,
    'relay.config.json': config,
    'ids.json': {},
  });
  fs.mkdirSync(path.join(cwd, 'src'));
  fs.writeFileSync(path.join(cwd, 'src/Book.js'), source);
  const { code, output } = await run(compiler, ['--noWatchman'], { cwd });
  expect(code, output).to.equal(0);
  return createRequire(path.join(cwd, 'index.js'));
}

describe("Relay, with the compiler's artifacts,", () => {
  for (const [what, settings] of Object.entries({
    text: {},
    ids: { persistConfig: { file: 'ids.json' } },
  })) {
    it(`reads a query and its fragment, and updates its store from a mutation, sent as ${what}`, async () => {
      const load = await compile(settings);
      const artifact = (name) => load(`./src/__generated__/${name}.graphql.js`);
      const queryMock = mounted(
        { schema: library, persistedQueries: load('./ids.json') },
        '/graphql',
      );
      queryMock.mockQuery({
        name: 'BookQuery',
        data: { book: { title: 'Emma', author: { name: 'Jane' } } },
      });
      queryMock.mockQuery({ name: 'BookRenameMutation', data: ({ input }) => ({ rename: input }) });
      const environment = new relay.Environment({
        store: new relay.Store(new relay.RecordSource()),
        network: relay.Network.create(async ({ id, text: query }, variables) =>
          (await fetch('/graphql', jsonPost({ id, query, variables }))).json(),
        ),
      });

      const { book } = await relay
        .fetchQuery(environment, artifact('BookQuery'), { id: '7' })
        .toPromise();
      const details = environment.lookup(relay.getSelector(artifact('Book_details'), book));
      expect([book.title, details.data.author.name, details.isMissingData]).to.deep.equal([
        'Emma',
        'Jane',
        false,
      ]);

      const variables = { input: { id: '7', title: 'Persuasion' } };
      await new Promise((onCompleted, onError) =>
        relay.commitMutation(environment, {
          mutation: artifact('BookRenameMutation'),
          variables,
          onCompleted,
          onError,
        }),
      );
      expect(environment.getStore().getSource().get('7').title).to.equal('Persuasion');
      expect(queryMock.bodies().map(({ query }) => query === null)).to.deep.equal(
        Array(2).fill(what === 'ids'),
      );
    });
  }
});

describe("The compiler's artifact as a mock's query", () => {
  const data = { book: { id: '7', title: 'Emma', pages: 1, author: { id: '1', name: 'Jane' } } };
  const send = async (body) => (await fetch('/graphql', jsonPost(body))).json();

  async function compiled(settings) {
    const load = await compile(settings);
    const [book, rename] = ['BookQuery', 'BookRenameMutation'].map((name) =>
      load(`./src/__generated__/${name}.graphql.js`),
    );
    return { book, rename, idsFile: load.resolve('./ids.json') };
  }

  it('matches by its text', async () => {
    const { book, rename } = await compiled({});
    const queryMock = mounted({}, '/graphql');
    queryMock.mockQuery({ query: book, variables: { id: '7' }, data });
    expect(await send({ query: book.params.text, variables: { id: '7' } })).to.deep.equal({ data });
    expect(thrownBy(() => queryMock.mockSubscription({ query: rename })).message).to.include(
      'holds a mutation',
    );
  });

  it('matches by its id or its name, if it has no text', async () => {
    const { book, rename } = await compiled({ persistConfig: { file: 'ids.json' } });
    const { id, name, text } = book.params;
    expect(text).to.equal(null);
    const queryMock = mounted({ persistedQueries: { other: '{ a }' } }, '/graphql');
    const books = queryMock.mockQuery({ query: book, data });
    const renames = queryMock.mockQuery({ query: rename, data: { rename: null } });

    const asHash = { extensions: { persistedQuery: { version: 1, sha256Hash: id } } };
    for (const body of [{ id }, { doc_id: id }, asHash, { query: `query ${name} { book { id } }` }])
      expect(await send(body)).to.deep.equal({ data });
    await send({ id: rename.params.id });
    expect(books.calls().map(({ operationName }) => operationName)).to.deep.equal(
      Array(4).fill(name),
    );
    expect(renames.lastCall().operation).to.equal('mutation');
    expect(queryMock.warnings()).to.deep.equal([]);
    queryMock.verify();
    expect((await send({ id: 'unknown' })).errors[0].message).to.equal('PersistedQueryNotFound');

    queryMock.reset();
    await send({ id });
    expect(() => queryMock.verify()).to.throw('was dropped by the last setup');
  });

  it('gives its text to an id, if it has both', async () => {
    const { book } = await compiled({
      persistConfig: { file: 'ids.json', include_query_text: true },
    });
    const queryMock = mounted({ schema: library }, '/graphql');
    queryMock.mockQuery({ query: book, data: { book: { title: 'Emma' } } });
    expect((await send({ id: book.params.id })).data.book).to.include.keys('title', 'pages');
  });

  it("needs the text for a schema, and takes the compiler's file of ids by its path", async () => {
    const { book, idsFile } = await compiled({ persistConfig: { file: 'ids.json' } });
    for (const persistedQueries of [undefined, idsFile]) {
      const queryMock = mounted({ schema: library, persistedQueries }, '/graphql');
      queryMock.mockQuery({ query: book, data: { book: { title: 'Emma' } } });
      const reply = await send({ id: book.params.id });
      if (persistedQueries) expect(reply.data.book.title).to.equal('Emma');
      else expect(reply.errors[1].message).to.include('Give its text in');
    }
  });
});
