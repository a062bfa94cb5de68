import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { fakeSchema } from 'querymock';
import { folderWith, until } from '../support/helpers.mjs';
import { library } from '../support/library.mjs';
import { querymock } from '../support/run.mjs';
import { serve } from '../support/serve.mjs';

const rows = (title) => ({ posts: [{ id: 1, title }] });
const CREATE = 'mutation Add { createPost(title: "New") { id } }';
const titles = async ({ ask }) =>
  (await ask('{ allPosts { title } }')).data.allPosts.map(({ title }) => title);

function workspace(files) {
  const folder = folderWith(files);
  const at = (name) => path.join(folder, name);
  return { folder, at, read: (name) => JSON.parse(fs.readFileSync(at(name), 'utf8')) };
}

describe('querymock serve', () => {
  it('serves a schema, logs a clean line for each operation, and stops on Ctrl-C', async () => {
    const server = await serve(
      folderWith({ 'api.graphql': library }),
      'api.graphql',
      '--seed',
      '7',
    );
    const query = 'query Books { books { title } }';
    expect(await server.ask(query)).to.deep.equal(fakeSchema(library, { seed: 7 }).execute(query));
    await server.ask('query ($g: Genre) { shelf(genre: $g) { totalCount } }', {
      g: '\u001b[2J\u009b\u202e\nforged',
    });
    await server.printed('failed');
    server.child.kill('SIGINT');
    expect(await server.exited).to.deep.equal([0, null]);
    const [start, answered, refused, ...rest] = server.output().split('\n');
    expect([start, answered, rest]).to.deep.equal([
      `querymock is serving api.graphql at ${server.url}`,
      'query "Books": 200',
      [''],
    ]);
    expect(refused).to.match(/^failed: .*not valid for the schema[ -~]*$/);
  });

  it("serves a module's QueryMock", async () => {
    const module = `import { QueryMock } from '${import.meta.resolve('querymock')}';
      export const queryMock = new QueryMock();
      queryMock.mockQuery({ name: 'Q', data: { a: 1 } });`;
    const { ask } = await serve(folderWith({ 'mocks.mjs': module }), 'mocks.mjs');
    expect(await ask('query Q { a }')).to.deep.equal({ data: { a: 1 } });
    expect((await ask('query R { a }')).errors[0].message).to.include('No mock for query "R"');
  });

  for (const [name, spell] of [
    ['db.json', JSON.stringify],
    ['db.cjs', (data) => `module.exports = ${JSON.stringify(data)}`],
  ]) {
    it(`reloads ${name} with --watch, and keeps the last good version`, async () => {
      const { folder, at } = workspace({ [name]: spell(rows('Old')) });
      const server = await serve(folder, name, '--watch');
      fs.writeFileSync(at(name), '{ "posts": [');
      await server.printed('Still serving the last good version');
      expect(await titles(server)).to.deep.equal(['Old']);
      fs.writeFileSync(at('draft'), spell(rows('Edited')));
      fs.renameSync(at('draft'), at(name));
      await server.printed('Reloaded');
      expect(await titles(server)).to.deep.equal(['Edited']);
    });
  }

  describe('with --save', () => {
    it('has saved by the time it answers, keeping big numbers, the mode and a link', async () => {
      const { folder, at, read } = workspace({
        'real.json':
          '{ "posts": [{ "id": 1, "title": "Old", "n": 9007199254740993 }], "users": [] }',
      });
      fs.chmodSync(at('real.json'), 0o600);
      fs.symlinkSync('real.json', at('db.json'));
      const server = await serve(folder, 'db.json', '--save', 'db.json', '--watch');
      await server.ask('mutation { updatePost(id: 1, title: "New") { id } }');
      expect(read('real.json')).to.deep.equal({
        posts: [{ id: 1, title: 'New', n: '9007199254740993' }],
        users: [],
      });
      expect([fs.statSync(at('real.json')).mode & 0o777, fs.readdirSync(folder)]).to.deep.equal([
        0o600,
        ['db.json', 'real.json'],
      ]);
      expect(await titles(await serve(folder, 'real.json'))).to.deep.equal(['New']);
      expect(server.output()).not.to.include('Reloaded');
    });

    it('refuses a file that it did not load', async () => {
      const { folder, read } = workspace({
        'seed.json': rows('Seed'),
        'db.json': rows('Precious'),
      });
      const { code, stderr } = await querymock(
        ['serve', 'seed.json', '--save', 'db.json', '--port', '0'],
        folder,
      );
      expect([code, stderr.includes('refuses to overwrite'), read('db.json')]).to.deep.equal([
        1,
        true,
        rows('Precious'),
      ]);
    });

    it('says when it cannot write, at the start or later', async () => {
      const { folder, at } = workspace({ 'seed.json': rows('Seed') });
      const args = ['seed.json', '--save', 'out/db.json'];
      expect((await querymock(['serve', ...args], folder)).stderr).to.include('folder is missing');
      fs.mkdirSync(at('out'));
      const server = await serve(folder, ...args);
      fs.rmdirSync(at('out'));
      expect((await server.ask(CREATE)).errors[0].message).to.match(/cannot be written.*undone/);
      expect(await titles(server)).to.deep.equal(['Seed']);
    });

    it('refuses and undoes a mutation when something else has changed the file', async () => {
      const { folder, at, read } = workspace({ 'seed.json': rows('Seed') });
      const server = await serve(folder, 'seed.json', '--save', 'db.json');
      await server.ask(CREATE);
      fs.writeFileSync(at('db.json'), '"theirs"');
      expect((await server.ask(CREATE)).errors[0].message).to.match(
        /changed by something else.*undone/,
      );
      expect([await titles(server), read('db.json'), read('seed.json')]).to.deep.equal([
        ['Seed', 'New'],
        'theirs',
        rows('Seed'),
      ]);
    });

    it('leaves the old data or the new, whole, when killed in the middle of a save', async () => {
      const posts = Array.from({ length: 400 }, (_, id) => ({ id, title: 'x'.repeat(10_000) }));
      for (const writesBeforeKill of [1, 3, 8]) {
        const { folder, read } = workspace({ 'db.json': { posts } });
        const server = await serve(folder, 'db.json', '--save', 'db.json');
        let writes = 0;
        const watcher = fs.watch(
          folder,
          () => ++writes === writesBeforeKill && server.child.kill('SIGKILL'),
        );
        let answered = 0;
        await until(() =>
          server.ask(CREATE).then(
            () => !++answered,
            () => true,
          ),
        );
        await server.exited;
        watcher.close();
        expect(read('db.json').posts.length - posts.length).to.be.within(answered, answered + 1);
      }
    });
  });
});
