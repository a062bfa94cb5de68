import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { folderWith, ROOT } from '../support/helpers.mjs';
import { library } from '../support/library.mjs';
import { querymock } from '../support/run.mjs';
import { serve } from '../support/serve.mjs';

const SDL = `type Post { id: ID!, title: String! } type Query { posts: [Post!]! }
  type Mutation { createPost(title: String!): Post }`;
const CREATE = 'mutation { createPost(title: "New") { id } }';
const formats = path.join(ROOT, 'spec/fixtures/formats');
const titles = async ({ ask }) =>
  (await ask('{ posts { title } }')).data.posts.map(({ title }) => title);

function workspace(files) {
  const folder = folderWith({
    'api.graphql': SDL,
    'rows.json': { Post: [{ id: '1', title: 'Old' }] },
    ...files,
  });
  const at = (name) => path.join(folder, name);
  return { folder, at, read: (name) => JSON.parse(fs.readFileSync(at(name), 'utf8')) };
}

describe('querymock serve with --rows', () => {
  it('saves before it answers, reloads either file, and goes on after a restart', async () => {
    const { folder, at, read } = workspace();
    const args = ['api.graphql', '--rows', 'rows.json'];
    const server = await serve(folder, ...args, '--save', 'rows.json', '--watch');
    await server.ask(CREATE);
    expect(read('rows.json')).to.deep.equal({
      Post: [
        { id: '1', title: 'Old' },
        { id: '2', title: 'New' },
      ],
    });
    expect(await titles(await serve(folder, ...args))).to.deep.equal(['Old', 'New']);
    expect(server.output()).not.to.include('Reloaded');

    fs.writeFileSync(at('rows.json'), '{ "Post": [\n{ "titel": "Edited" }] }');
    await server.printed('rows.json, line 2: rows.Post[0].titel');
    expect((await server.ask(CREATE)).errors[0].message).to.match(
      /changed by something else.*undone/,
    );
    expect(await titles(server)).to.deep.equal(['Old', 'New']);
    fs.writeFileSync(at('rows.json'), '{ "Post": [{ "title": "Edited" }] }');
    await server.printed('Reloaded rows.json');
    expect(await titles(server)).to.deep.equal(['Edited']);
  });

  it('keeps what it saved elsewhere when the schema changes', async () => {
    const { folder, at } = workspace();
    const server = await serve(folder, '.', '--rows', 'rows.json', '--save', 'out.json', '--watch');
    await server.ask(CREATE);
    fs.writeFileSync(at('more.graphql'), 'extend type Post { views: Int }');
    await server.printed('Reloaded more.graphql');
    expect((await server.ask('{ posts { views } }')).data.posts).to.have.length(2);
  });

  for (const [args, message] of [
    [['api.graphql', '--rows', 'none.json'], 'none.json: no such file'],
    [
      ['api.graphql', '--rows', 'db.json'],
      'db.json, line 2: rows.posts: the schema has no type "posts". Did you mean "Post"?',
    ],
    [['db.json', '--rows', 'rows.json'], '--rows goes with a schema'],
    [['api.graphql', '--rows', 'rows.json', '--save', 'api.graphql'], 'refuses to overwrite'],
    [
      ['api.graphql', '--rows', 'notes.json', '--save', 'notes.json'],
      'notes.json, line 2: --save would lose this comment',
    ],
    [['db.json', '--relation', 'posts.by=users'], 'no row of posts has "by"'],
    [['api.graphql', 'db.json'], 'db.json, line 1: this JSON has no "__schema"'],
  ]) {
    it(`refuses: ${message}`, async () => {
      const { folder } = workspace({
        'db.json': { posts: [] },
        'notes.json': '{\n// Mine\n"Post": [] }',
      });
      const { code, stderr } = await querymock(['serve', ...args, '--port', '0'], folder);
      expect(stderr).to.include(message);
      expect(code).to.equal(1);
    });
  }
});

describe("The command, on people's files,", () => {
  it('reads comments and trailing commas, and saves them elsewhere but never over them', async () => {
    const text = '// Seed\n{ "posts": [{ "id": 1, /* , */ "title": "a, // ]", },], }';
    const { folder, at, read } = workspace({ 'db.json': text });
    expect((await querymock(['serve', 'db.json', '--save', 'db.json'], folder)).stderr).to.include(
      'db.json, line 1: --save would lose this comment',
    );
    await (await serve(folder, 'db.json', '--save', 'out.json')).ask(CREATE);
    expect([read('out.json').posts[0], fs.readFileSync(at('db.json'), 'utf8')]).to.deep.equal([
      { id: 1, title: 'a, // ]' },
      text,
    ]);
  });

  it('saves $schema and the values beside the collections', async () => {
    const db = {
      $schema: './schema.json',
      profile: { name: 'Ada' },
      posts: [{ id: 1, title: 'Old' }],
      tags: ['a'],
    };
    const { folder, read } = workspace({ 'db.json': db });
    await (await serve(folder, 'db.json', '--save', 'db.json')).ask(CREATE);
    expect(JSON.stringify(read('db.json'))).to.equal(
      JSON.stringify({ ...db, posts: [...db.posts, { id: 2, title: 'New' }] }),
    );
  });

  it('has the same schema after the rows that showed its columns are removed', async () => {
    const full = {
      id: 1,
      title: 'One',
      rating: 1.5,
      at: '2024-05-01T12:00:00.000Z',
      user_id: 1,
      tags: ['a', null],
      extra: { a: 1, b: { c: 1 } },
    };
    const db = {
      posts: [full, { id: 2, title: 'Two', rating: 2, extra: { a: 1 } }],
      users: [{ _id: { $oid: 'a'.repeat(24) }, name: 'Ada' }],
    };
    const { folder, read } = workspace({ 'db.json': db });
    const printed = async () =>
      (await querymock(['schema', 'db.json', '--nested-types'], folder)).output;
    const before = await printed();
    for (const mutation of [
      'removePost(id: 1)',
      `removeUser(id: "${'a'.repeat(24)}") { id } removePost(id: 2)`,
    ]) {
      const server = await serve(folder, 'db.json', '--save', 'db.json', '--nested-types');
      await server.ask(`mutation { ${mutation} { id } }`);
      expect(await printed()).to.equal(before);
    }
    expect(read('db.json')).to.deep.include({ posts: [], users: [] });
  });

  // What users have stored. Add a file for a new format, and never change these.
  it('opens saved rows with $columns, and saved rows by type, whole', async () => {
    const data = await serve(formats, 'saved-rows-2.json');
    expect(
      await data.ask(
        '{ allPosts { title rating User { id } } allUsers { id name } profile { name } }',
      ),
    ).to.deep.equal({
      data: {
        allPosts: [],
        allUsers: [{ id: '65f1c0de65f1c0de65f1c0de', name: 'Ada' }],
        profile: { name: 'Café' },
      },
    });
    const typed = await serve(
      folderWith({ 'a.graphql': library }),
      'a.graphql',
      '--rows',
      path.join(formats, 'saved-typed-rows-1.json'),
    );
    expect((await typed.ask('{ books { title author { name } } }')).data.books).to.deep.equal(
      ['One', 'Two'].map((title) => ({ title, author: { name: 'Café' } })),
    );
  });
});
