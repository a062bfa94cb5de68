import { expect } from 'chai';
import { fakeSchema, fakeSchemaFromData } from 'querymock/schema';
import { firstOf } from '../support/fakes.mjs';

const oid = (digit) => digit.repeat(23).concat('a');

describe('Data as people have it', () => {
  const db = () => ({
    $schema: './node_modules/json-server/schema.json',
    posts: [{ id: 1, title: 'One', tagIds: ['t'] }],
    comments: [{ id: 1, postId: 1 }],
    tags: [{ id: 't' }],
    profile: { name: 'Ada', links: { home: 'x' } },
    colours: ['red', 'blue'],
    version: 3,
  });

  it("relates json-server's postId and tagIds, which keep their types", () => {
    const fake = fakeSchemaFromData(db());
    const run = firstOf(fake);
    run('mutation { createComment(postId: 1) { id } }');
    expect(
      run('{ Comment(id: 1) { postId Post { Comments { id } Tags { Posts { title } } } } }'),
    ).to.deep.equal({
      postId: 1,
      Post: { Comments: [{ id: '1' }, { id: '2' }], Tags: [{ Posts: [{ title: 'One' }] }] },
    });
  });

  it('serves the values beside the collections, live, and ignores $schema', () => {
    const fake = fakeSchemaFromData(db());
    const query = '{ profile { name links } colours version }';
    const { profile, colours, version } = db();
    expect(fake.execute(query)).to.deep.equal({ data: { profile, colours, version } });
    expect([fake.sdl().includes('schema'), '$schema' in fake.db]).to.deep.equal([false, false]);
    fake.db.profile.name = 'Grace';
    expect(fake.execute(query).data.profile.name).to.equal('Grace');
    fake.reset();
    expect(fake.db.profile).to.deep.equal(profile);
  });

  for (const dialect of ['json-graphql-server', 'phony']) {
    it(`takes _id for the id, plain or wrapped, in the ${dialect} dialect`, () => {
      const fake = fakeSchemaFromData(
        {
          users: [
            {
              _id: { $oid: oid('1') },
              name: 'Ada',
              joined: { $date: '2024-05-01T12:00:00Z' },
              __v: 0,
            },
          ],
          posts: [{ _id: 'p1', user_id: { $oid: oid('1') }, views: { $numberInt: '3' } }],
        },
        { dialect, timestamps: false },
      );
      const run = firstOf(fake);
      expect(
        run('{ Post(id: "p1") { id _id views User { id joined Posts { id } } } }'),
      ).to.deep.equal({
        id: 'p1',
        _id: 'p1',
        views: 3,
        User: { id: oid('1'), joined: '2024-05-01T12:00:00.000Z', Posts: [{ id: 'p1' }] },
      });
      const values = 'name: "Grace", joined: "2025-01-01T00:00:00.000Z"';
      const { id } = run(
        `mutation { createUser(${dialect === 'phony' ? `input: { ${values} }` : values}) { id } }`,
      );
      expect(id).to.match(/^[\da-f]{24}$/);
      expect(fake.db.users[1]).to.deep.equal({
        _id: { $oid: id },
        name: 'Grace',
        joined: { $date: '2025-01-01T00:00:00.000Z' },
        __v: 0,
      });
      expect(run(`{ User(id: "${id}") { name } }`).name).to.equal('Grace');
    });
  }

  const blog = {
    users: [{ id: 1 }, { id: 2 }],
    posts: [{ id: 1, author_id: 1, editor: 2, readers: [2] }],
  };

  it('takes relations that no name gives away', () => {
    const one = firstOf(fakeSchemaFromData(blog, { relations: { 'posts.author_id': 'users' } }));
    expect(one('{ Post(id: 1) { Author { id } User { Posts { id } } } }')).to.deep.equal({
      Author: { id: '1' },
      User: { Posts: [{ id: '1' }] },
    });
    const relations = {
      'posts.author_id': 'users',
      'posts.editor': 'users',
      'posts.readers': 'users',
    };
    const three = firstOf(fakeSchemaFromData(blog, { relations }));
    expect(
      three(
        '{ Post(id: 1) { Readers { id } Editor { id PostsByAuthor { id } PostsByEditor { id } } } }',
      ),
    ).to.deep.equal({
      Readers: [{ id: '2' }],
      Editor: { id: '2', PostsByAuthor: [], PostsByEditor: [{ id: '1' }] },
    });
  });

  for (const [relations, message] of [
    [{ 'posts.autor_id': 'users' }, 'no row of posts has "autor_id". Did you mean "author_id"?'],
    [{ 'posts.author_id': 'user' }, 'there is no collection "user". Did you mean "users"?'],
    [{ author_id: 'users' }, `write it as { 'posts.author_id': 'users' }`],
  ]) {
    it(`refuses a relation: ${message}`, () =>
      expect(() => fakeSchemaFromData(blog, { relations })).to.throw(message));
  }

  it("loads collections whose types' names are taken", () => {
    const at = '2024-05-01T12:00:00.000Z';
    const keys = ['queries', 'mutations', 'dates', 'strings', 'posts', 'post_filters'];
    const fake = fakeSchemaFromData(Object.fromEntries(keys.map((key) => [key, [{ id: 1, at }]])));
    const query =
      '{ allQueries { at } allMutations { at } allDates(filter: { at_gt: "2024-01-01" }) { at } allStrings { at } allPostFilters { at } }';
    for (const each of [fake, fakeSchema(fake.sdl())])
      expect(each.execute(query).errors).to.equal(undefined);
    expect(Object.values(fake.execute(query).data)).to.deep.equal(Array(5).fill([{ at }]));
  });

  it('sorts and filters dates with offsets as instants, and leaves their text and type', () => {
    const times = ['2024-05-01T08:00:00Z', '2024-05-01T12:00:00+05:30', '2024-05-01 03:00:00-0600'];
    const events = times.map((at, id) => ({ id, at }));
    const fake = fakeSchemaFromData({ events });
    const found = (args) =>
      firstOf(fake)(`{ allEvents(${args}) { at } }`).map(({ at }) => times.indexOf(at));
    expect([
      found('sortField: "at"'),
      found('filter: { at_lt: "2024-05-01T09:00:00+02:00" }'),
      found('filter: { at: "2024-05-01T06:30:00Z" }'),
    ]).to.deep.equal([[1, 0, 2], [1], [1]]);
    expect(fake.sdl()).to.include('at: String!');
    const phony = firstOf(fakeSchemaFromData({ events }, { dialect: 'phony' }));
    expect(
      phony('{ allEvents(sorting: { field: "at", order: desc }) { id } }').map(({ id }) => id),
    ).to.deep.equal(['2', '0', '1']);
  });

  it('loads a federation subgraph that has no Query', () => {
    const entity = 'type Review @key(fields: "id") { id: ID!, body: String! }';
    const fake = fakeSchema(
      `extend schema @link(url: "https://example.com/federation/v2.0") ${entity} type Mutation { addReview(body: String!): Review }`,
    );
    expect(firstOf(fake)('mutation { addReview(body: "Good") { body } }').body).to.equal('Good');
    expect(firstOf(fakeSchema(entity))('{ _service { sdl } }').sdl).to.be.a('string');
  });
});
