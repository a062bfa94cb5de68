import fs from 'node:fs';
import { expect } from 'chai';
import { fakeSchema } from 'querymock/schema';
import { library } from '../support/library.mjs';
import { node } from '../support/run.mjs';

const fixture = (name) =>
  fs.readFileSync(new URL(`../fixtures/generated/${name}`, import.meta.url), 'utf8');
const fake = fakeSchema(library);

describe('Generated values', () => {
  const [sdl, query] = [fixture('schema.graphql'), fixture('query.graphql')];
  const sample = (seed) => fakeSchema(sdl, { seed }).execute(query);

  // These are in users' snapshots. If this fails, change the code, never the fixture.
  it('are those of every earlier release', () => {
    expect({ default: sample(), 7: sample(7) }).to.deep.equal(JSON.parse(fixture('values.json')));
  });

  it('are the same in another process, time zone and locale', async () => {
    const script = `JSON.stringify(require('querymock/schema').fakeSchema(...JSON.parse(process.argv[1])).execute(process.argv[2]))`;
    const env = { TZ: 'Asia/Kolkata', LANG: 'tr_TR.UTF-8' };
    const { stdout } = await node(['-p', script, JSON.stringify([sdl, { seed: 'x' }]), query], {
      env,
    });
    expect(JSON.parse(stdout)).to.deep.equal(sample('x')).and.not.deep.equal(sample('y'));
  });

  it('suit their names and scalars', () => {
    const { user } = sample(3).data;
    expect(user.name).to.equal(`${user.firstName} ${user.lastName}`);
    expect(user.email).to.match(new RegExp(`^${user.firstName}\\..*@example\\.com$`, 'i'));
    for (const url of [user.website, user.avatarUrl, user.uri])
      expect(new URL(url).host).to.equal('example.com');
    expect(Date.parse(user.createdAt)).to.be.below(Date.parse(user.updatedAt));
    expect(user.uuid).to.match(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/);
    expect(user.birthday).to.match(/^\d{4}-\d\d-\d\d$/);
    expect([
      user.age >= 18,
      BigInt(user.big) > 0n,
      typeof user.json,
      typeof user.unknown,
    ]).to.deep.equal([true, true, 'object', 'string']);
  });

  it('give an object the same fields wherever its id appears', () => {
    const fields = 'id title genre author { id name }';
    const [, book] = fake.execute(`{ books { ${fields} } }`).data.books;
    const variables = { id: book.id };
    const found = fake.execute(
      `query ($id: ID!) { book(id: $id) { ${fields} } node(id: $id) { ... on Book { ${fields} } } }`,
      { variables },
    );
    expect(found.data).to.deep.equal({ book, node: book });
    expect(
      fake.execute(`{ book { ${fields} } }`, { data: { book: variables } }).data.book,
    ).to.deep.equal(book);
  });

  it('repeat the ids that arguments and related fields hold', () => {
    const mutation =
      'mutation { rename(input: { id: "7", title: "" }) { id authorId author { id } } remove(id: "8") }';
    const { rename, remove } = fake.execute(mutation).data;
    expect([rename.id, remove, rename.authorId]).to.deep.equal(['7', '8', rename.author.id]);
    expect(fake.execute('{ nodes(ids: [1, 2, 3]) { id } }').data.nodes).to.deep.equal([
      { id: '1' },
      { id: '2' },
      { id: '3' },
    ]);
  });

  it('depend on arguments, and not on aliases', () => {
    const { a, b, c } = fake.execute(
      '{ a: shelf(genre: CRIME) { nodes { id } } b: shelf(genre: CRIME) { nodes { id } } c: shelf { nodes { id } } }',
    ).data;
    expect(a).to.deep.equal(b).and.not.deep.equal(c);
  });

  it('make lists of 2, or as listLengths says, with distinct ids', () => {
    const { books } = fake
      .extend({ listLengths: { 'Query.books': 5000, 'Book.tags': [1, 3] } })
      .execute('{ books { id tags reviews { stars } } }').data;
    expect(new Set(books.map(({ id }) => id)).size).to.equal(5000);
    expect([...new Set(books.map(({ tags }) => tags.length))]).to.have.members([1, 2, 3]);
    expect(books[0].reviews).to.have.length(2);
  });
});
