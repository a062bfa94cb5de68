import { expect } from 'chai';
import { fakeSchema, fakeSchemaFromData, QueryMock } from 'querymock';
import { firstOf, warnings } from '../../support/fakes.mjs';
import { ENDPOINT, jsonPost } from '../../support/helpers.mjs';
import { blog, rows } from './blog.mjs';

describe('Writing rows', () => {
  let fake, run, warned;
  const mutate = (text, options) => run(`mutation { ${text} }`, options);
  const titles = () =>
    run('{ posts { title } }')
      .map(({ title }) => title)
      .join();
  beforeEach(() => {
    warned = warnings();
    fake = fakeSchema(blog, { rows: rows() });
    run = firstOf(fake);
  });

  it('stores the input as the other rows spell it, and keeps relations live', () => {
    mutate(
      'createPost(input: { title: "Tea", authorId: "u2", tagIds: ["t1"], seo: { title: "T" }, secret: "x" }) { success }',
    );
    expect(fake.db.Post[3]).to.deep.equal({
      id: 'p4',
      title: 'Tea',
      author: { id: 'u2' },
      tagIds: ['t1'],
      seo: { title: 'T' },
    });
    mutate('updatePost(id: "p1", input: { authorId: "u2", body: null }) { success }');
    expect(run('{ user(id: "u2") { posts { id } } }').posts).to.deep.equal([
      { id: 'p1' },
      { id: 'p2' },
      { id: 'p4' },
    ]);
    expect(run('{ post(id: "p1") { title body } }')).to.deep.equal({ title: 'One', body: null });
    expect(
      mutate('addComment(postId: "p1", body: "Hi") { comments { body } }').comments,
    ).to.deep.equal([{ body: 'Hi' }]);
    expect(mutate('deleteUser(id: "u2")')).to.equal('u2');
    expect([run('{ post(id: "p1") { author { id } } }').author, warned]).to.deep.equal([null, []]);
  });

  it("makes a new row the first user's, numbered and at the top of its tree", () => {
    const sdl = `type User { id: ID!, folders: [FolderV2!]! }
      type FolderV2 { id: ID!, iid: String!, archived: Boolean!, owner: User!, parent: FolderV2, children: [FolderV2!]! }
      type Query { me: User } type Mutation { createFolderV2(parentId: ID): FolderV2 }`;
    run = firstOf(fakeSchema(sdl, { rows: { User: [{}, {}], FolderV2: [] } }));
    const { id } = mutate('createFolderV2 { id }');
    mutate(`createFolderV2(parentId: "${id}") { id }`);
    expect(
      run('{ me { folders { iid archived parent { iid } children { iid } } } }').folders,
    ).to.deep.equal([
      { iid: '1', archived: false, parent: null, children: [{ iid: '2' }] },
      { iid: '2', archived: false, parent: { iid: '1' }, children: [] },
    ]);
  });

  it('gives an id the type of the field that holds it, and means no rows that it was not told', () => {
    const sdl = `type Shop { id: ID! } type Collection { id: Int!, name: String, shopId: String!, shop: Shop! }
      type Query { collections: [Collection!]! }
      type Mutation { createCollection(shop: ID): Int, deleteCollection(id: Int): Boolean, update_collection(name: String): Int }`;
    run = firstOf(
      fakeSchema(sdl, {
        rows: { Shop: [{ id: 5 }], Collection: [{ id: 7, name: 'Old', shop: { id: 5 } }] },
      }),
    );
    expect([mutate('createCollection(shop: 5)'), mutate('deleteCollection(id: 1)')]).to.deep.equal([
      8,
      false,
    ]);
    mutate('update_collection(name: "All")');
    const [old, added] = run('{ collections { name shopId } }');
    expect([old, added.shopId]).to.deep.equal([{ name: 'Old', shopId: '5' }, '5']);
    expect(warned.join()).to.include('do not say which Collection');
  });

  it('writes several rows at once, and upserts', () => {
    const result = '{ affected_rows returning { title views } }';
    expect(
      mutate(
        `insert_posts(objects: [{ title: "A", authorId: null }, { title: "B", authorId: "u2" }]) ${result}`,
      ).affected_rows,
    ).to.equal(2);
    expect(
      mutate(`update_posts(where: { authorId: "u1" }, _inc: { views: 2 }) ${result}`),
    ).to.deep.equal({
      affected_rows: 2,
      returning: [
        { title: 'One', views: 7 },
        { title: 'Three', views: 3 },
      ],
    });
    expect(mutate(`delete_posts(where: { title: { _eq: "None" } }) ${result}`)).to.deep.equal({
      affected_rows: 0,
      returning: [],
    });
    mutate(`delete_posts(where: { title: { in: ["A", "Two"] } }) ${result}`);
    mutate(
      'a: upsertPost(input: { id: "p1", title: "Uno" }) { id } b: upsertPost(input: { id: "x", title: "New" }) { id }',
    );
    expect(titles()).to.equal('Uno,Three,B,New');
  });

  it("tells of a missing row in the result's own way", () => {
    expect(
      mutate(
        'updatePost(id: "p9", input: { title: "x" }) { success post { id } errors { message } }',
      ),
    ).to.deep.equal({
      success: false,
      post: null,
      errors: [{ message: 'There is no Post for { id: "p9" }.' }],
    });
    expect([
      mutate('editPost(id: "p9", title: "x") { id }'),
      mutate('deletePost(id: "p9")'),
      mutate('deleteUser(id: "u9")'),
    ]).to.deep.equal([null, false, null]);
  });

  it('refuses a taken id, and null for a non-null field', () => {
    const error = (text) => fake.execute(`mutation { ${text} }`).errors[0].message;
    expect(error('createPost(input: { id: "p1" }) { success }')).to.include(
      'already a Post with the id "p1"',
    );
    expect(error('editPost(id: "p1", title: null) { id }')).to.include('Post.title cannot be null');
    expect(titles()).to.equal('One,Two,Three');
  });

  it('takes back all of a mutation that fails part of the way', () => {
    const before = JSON.stringify(fake.db);
    const byAuthor = () => run('{ posts(authorId: "u2") { id } }');
    expect(byAuthor()).to.deep.equal([{ id: 'p2' }]);
    const { errors } = fake.execute(
      'mutation { insert_posts(objects: [{ id: "p7", authorId: "u2" }, { id: "p1" }]) { affected_rows } }',
    );
    expect(errors[0].extensions.code).to.equal('CONFLICT');
    expect(JSON.stringify(fake.db)).to.equal(before);
    expect(byAuthor()).to.deep.equal([{ id: 'p2' }]);
  });

  it('takes back the earlier updates of a batch whose last is refused', () => {
    const issues = fakeSchema(
      `type Issue { id: ID!, title: String!, body: String }
      input Change { id: ID!, title: String, body: String }
      type Query { issues: [Issue!]! }
      type Mutation { upsertIssues(inputs: [Change!]!): [Issue!]! }`,
      { rows: { Issue: [{ id: '1', title: 'One' }] } },
    );
    const error = (text) => issues.execute(`mutation { ${text} { id } }`).errors[0].message;
    const inputs = '[{ id: "1", title: "New", body: "Text" }, { id: "2" }, { id: "2" }]';
    expect(error(`upsertIssues(inputs: ${inputs})`)).to.include('already an Issue with the id "2"');
    expect(issues.db.Issue).to.deep.equal([{ id: '1', title: 'One' }]);
  });

  it('writes nothing when the test makes the mutation fail or answers it itself', () => {
    const create = 'mutation { createPost(input: { title: "Tea" }) { success post { title } } }';
    for (const createPost of [new Error('Down'), { errors: [{}] }, { success: false }, () => ({})])
      fake.execute(create, { data: { createPost } });
    expect(titles()).to.equal('One,Two,Three');
    expect(run(create, { data: { createPost: { post: { title: 'Shown' } } } }).post.title).to.equal(
      'Shown',
    );
    expect(titles()).to.equal('One,Two,Three,Tea');
  });

  it('warns once of a mutation that it does not recognise, with a resolver that works', () => {
    for (let time = 0; time < 2; time++)
      expect(mutate('publishPost(id: "p2") { title state }')).to.deep.equal({
        title: 'Two',
        state: 'DRAFT',
      });
    expect(warned).to.have.length(1);
    expect(warned[0]).to.include('"publishPost" changed no rows');
    const code = warned[0]
      .slice(warned[0].indexOf('mocks:'))
      .replace(/\/\/.*/, "row.state = 'LIVE';");
    run = firstOf(fake.extend(new Function(`return { ${code} }`)()));
    expect(mutate('publishPost(id: "p2") { state author { name } }')).to.deep.equal({
      state: 'LIVE',
      author: { name: 'Grace' },
    });
    expect([run('{ posts(state: LIVE) { id } }').length, warned.length]).to.deep.equal([3, 1]);
  });

  it('warns, and changes nothing, rather than guess', () => {
    mutate(`addTag(postId: "p3", tagId: "t1") { id } removeTag(postId: "p1", tagId: "t1") { id }
      delete_posts(where: { title: { fuzzy: "On" } }) { affected_rows }
      updatePost(id: "p1", input: { secret: "x" }) { success } createAd(text: "Not of rows") { id }`);
    expect(warned.map((it) => /"(\w+)"/.exec(it)[1])).to.deep.equal([
      'addTag',
      'removeTag',
      'delete_posts',
      'updatePost',
    ]);
    expect(fake.db).to.deep.equal(fakeSchema(blog, { rows: rows() }).db);
  });

  it('shares db with mocks and with the fakes that extend it, on a copy, until reset', () => {
    const given = rows();
    fake = fakeSchema(blog, { rows: given });
    let seen;
    run = firstOf(fake.extend({ mocks: { 'Query.ads': (_, __, { db }) => void (seen = db) } }));
    run('{ ads { id } user(id: "u2") { posts { id } } }');
    expect(seen).to.equal(fake.db);
    fake.db.Post.push({ id: 'p7', title: 'Pushed', authorId: 'u2' });
    expect(run('{ user(id: "u2") { posts { id } } }').posts).to.deep.equal([
      { id: 'p2' },
      { id: 'p7' },
    ]);
    fake.reset();
    expect([titles(), given]).to.deep.equal(['One,Two,Three', rows()]);
    run('{ ads { id } }', { context: { db: 'mine' } });
    expect(seen).to.equal('mine');
    const data = fakeSchemaFromData(
      { posts: [{ id: 1, n: 0 }] },
      { mocks: { 'Post.n': (_, __, { db }) => db.posts.length } },
    );
    expect(firstOf(data)('{ Post(id: 1) { n } }').n).to.equal(1);
  });

  it('gives extend({ rows }) rows of its own', () => {
    run = firstOf(fake.extend({ rows: { Post: [{ title: 'Only', authorId: 'u1' }] } }));
    expect(run('{ me { name posts { id title } } }')).to.deep.equal({
      name: 'Ada',
      posts: [{ id: 'post_1', title: 'Only' }],
    });
    expect(fake.db.Post).to.have.length(3);
    expect(() => fakeSchemaFromData({ posts: [] }).extend({ rows: {} })).to.throw(
      '"rows" is for fakeSchema',
    );
  });

  it('serves a QueryMock, whose reset restores the rows', async () => {
    const queryMock = new QueryMock({ schema: fake, autoMock: true });
    await queryMock.fetch(ENDPOINT, jsonPost({ query: 'mutation { deletePost(id: "p1") }' }));
    expect(titles()).to.equal('Two,Three');
    queryMock.reset();
    expect(titles()).to.equal('One,Two,Three');
  });
});
