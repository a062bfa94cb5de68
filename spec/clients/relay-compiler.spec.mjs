import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { expect } from 'chai';
import compiler from 'relay-compiler';
import relay from 'relay-runtime';
import { folderWith, jsonPost, mounted } from '../support/helpers.mjs';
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
