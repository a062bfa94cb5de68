import { expect } from 'chai';
import { fakeSchema, QueryMock } from 'querymock';
import { firstOf, warnings } from '../../support/fakes.mjs';
import { ENDPOINT, jsonPost } from '../../support/helpers.mjs';
import { printed } from '../../support/hooks.mjs';

const sdl = `
  enum State { DRAFT LIVE } enum Shown { ALL LIVE STALE } enum Way { ASC DESC }
  type User { id: ID!, name: String!, posts(titleNear: String): [Post!]! }
  type Tag { id: ID!, name: String! }
  type Blog { id: ID! }
  type Comment { id: ID!, text: String }
  type Post {
    id: ID!, title: String!, views: Int!, state: State, createdAt: String
    author: User, blog: Blog, tags: [Tag!]!, comments: [Comment!]!
  }
  input Text { eq: String, near: String }
  input Where { title: Text, name: Text, author: Where }
  input Order { title: Way, author: Order, by: String, order: Way }
  input Options { sort: String, limit: Int }
  input Conflict { constraint: String }
  input TagInput { id: ID, name: String, colour: String }
  input Tags { data: [TagInput!], connect: [TagInput!], on_conflict: Conflict }
  input Extra { meta: String, views: Int }
  input Values {
    title: String, colour: String, views: String, authorId: ID, blogId: ID, tagIds: [ID!], tags: Tags
    notify: Boolean = true, clientMutationId: String
  }
  type Query {
    user(username: String, uid: ID, locale: String): User
    posts(
      where: Where, titleNear: String, titleNEQ: String, authorIDIn: [ID], search: String, minViews: Int
      createdSince: String, commentId: ID, blogName: String, state: Shown, includeDrafts: Boolean = true
      orderBy: Order, sortBy: String = "rank", order: Way, reverse: Boolean, ordering: String, options: Options
      locale: String, preview: Boolean, maxWidth: Int, size: Int, start: Int, requestId: ID
    ): [Post!]!
  }
  type Mutation {
    createPost(title: String, colour: String, authorId: ID, input: Values): Post
    updatePost(id: ID!, input: Values, _inc: Extra, _append: Extra): Post
    insert_posts(objects: [Values!]!, on_conflict: Conflict): [Post]
    deletePosts(authorId: ID, olderThan: String, clientMutationId: String): [Post]
    addComment(postId: ID!, text: String): Comment
    publishPost(id: ID!): Post
  }`;

const rows = {
  User: [{ id: '1', name: 'Ada' }],
  Tag: [{ id: '1', name: 'tea' }],
  Comment: [],
  Post: ['b', 'a'].map((title, at) => ({ id: `${at + 1}`, title, authorId: '1' })),
};

describe('Rows say what they leave out', () => {
  let fake, run;
  beforeEach(() => (run = firstOf((fake = fakeSchema(sdl, { rows })))));

  function saysOnce(query, expected) {
    it(`${expected ? 'once' : 'and nothing'} for ${query}`, () => {
      run(query);
      run(query);
      expect(printed).to.have.length(expected ? 1 : 0, printed.join('\n'));
      if (expected) expect(printed[0]).to.include(expected);
    });
  }

  for (const [text, expected] of [
    [
      'createPost(title: "a", colour: "red")',
      '"createPost" ignored "colour", which was not stored because Post has no such field',
    ],
    ['updatePost(id: 1, input: { title: "a", notify: true })', 'ignored "notify"'],
    ['updatePost(id: 1, input: { title: "a" }, _append: { meta: "x" })', 'ignored "_append"'],
    ['createPost(input: { views: "many" })', 'its value does not fit Post.views'],
    [
      'createPost(input: { tags: { data: [{ name: "x", colour: "red" }] } })',
      'Tag has no such field',
    ],
    ['insert_posts(objects: [{ colour: "red" }, { colour: "blue" }])', 'ignored "colour"'],
    ['deletePosts(authorId: 1, olderThan: "2024")', 'ignored "olderThan"'],
    ['createPost(authorId: "99")', 'got the id "99" in "authorId", and no User has it'],
    ['updatePost(id: 1, input: { tagIds: [1, 7] })', 'the id "7" in "tagIds", and no Tag'],
    ['createPost(input: { tags: { connect: [{ id: 7 }] } })', 'the id "7" in "tags", and no Tag'],
    ['addComment(postId: 9)', 'the id "9" in "postId", and no Post'],
    [
      'createPost(input: { tags: { data: [], on_conflict: { constraint: "x" } } })',
      'ignored "on_conflict" in "tags"',
    ],
    ['createPost(input: { title: "a", clientMutationId: "m", colour: null })'],
    ['createPost(input: { authorId: 1, tagIds: [1], blogId: "of a type without rows" })'],
    ['updatePost(id: 1, _inc: { views: 1 }, _append: {})'],
    ['updatePost(id: 9, input: { title: "The result says that it is missing" })'],
    ['insert_posts(objects: [{ title: "a" }], on_conflict: { constraint: "x" })'],
    ['deletePosts(authorId: 1, clientMutationId: "m")'],
    ['addComment(postId: 1, text: "a")'],
  ])
    saysOnce(`mutation { ${text} { id } }`, expected);

  for (const [args, key] of [
    ['titleNear: "a"', 'titleNear'],
    ['search: "a"', 'search'],
    ['minViews: 1', 'minViews'],
    ['createdSince: "2024"', 'createdSince'],
    ['blogName: "a"', 'blogName'],
    ['commentId: 1', 'commentId'],
    ['state: STALE', 'state'],
    ['includeDrafts: false', 'includeDrafts'],
    ['where: { title: { near: "a" } }', 'where.title.near'],
    ['where: { title: { eq: "a" }, author: { title: { eq: "a" } } }', 'where.author.title'],
    ['orderBy: { author: { title: ASC } }', 'orderBy'],
    ['sortBy: "rank"', 'sortBy'],
    ['order: DESC', 'order'],
    ['reverse: true', 'reverse'],
    ['ordering: "title"', 'ordering'],
    ['options: { sort: "title", limit: 1 }', 'options.sort'],
    ['locale: "en", preview: true, maxWidth: 9, requestId: 1'],
    ['size: 1, start: 1'],
    ['titleNear: null, where: {}, reverse: false, state: ALL'],
    ['sortBy: "title", order: DESC, reverse: true'],
    ['orderBy: { by: "title", order: DESC }'],
    ['titleNEQ: "a", authorIDIn: [1], where: { author: { name: { eq: "Ada" } } }'],
  ])
    saysOnce(`{ posts(${args}) { id } }`, key && `Query.posts ignored "${key}"`);

  saysOnce('{ user(uid: 1) { posts(titleNear: "a") { id } } }', 'User.posts ignored "titleNear"');
  saysOnce('{ user(username: "Ada", locale: "en") { id } }');

  it('and give the same rows as without the argument', () => {
    expect(run('{ posts(titleNear: "a") { id } }')).to.deep.equal([{ id: '1' }, { id: '2' }]);
  });

  it('of what a variable holds, but not of a default beside it', () => {
    const variables = { input: { title: 'a', colour: 'red' } };
    run('mutation ($input: Values) { createPost(input: $input) { id } }', { variables });
    expect(printed.map((it) => /ignored "(\w+)"/.exec(it)[1])).to.deep.equal(['colour']);
  });

  it('but not when the test states the answer, or the mutation fails', () => {
    run('{ posts(search: "a") { id } }', { data: { posts: [{}] } });
    const failing = 'mutation { updatePost(id: 1, input: { colour: "red", title: null }) { id } }';
    expect([fake.execute(failing).errors.length, printed]).to.deep.equal([1, []]);
  });

  for (const [way, prepare] of [
    ['autoMock', () => new QueryMock({ schema: fake, autoMock: true })],
    ['fake.handler()', () => new QueryMock()],
  ]) {
    it(`in the warnings() of each test, and print it once, under ${way}`, async () => {
      const emitted = warnings();
      const queryMock = prepare();
      const query = 'mutation Both { createPost(colour: "red") { id } publishPost(id: 1) { id } }';
      for (let test = 0; test < 2; test++) {
        queryMock.reset();
        if (way !== 'autoMock')
          queryMock.mockQuery({ name: 'Both', customHandler: fake.handler() });
        for (let call = 0; call < 2; call++) await queryMock.fetch(ENDPOINT, jsonPost({ query }));
        const listed = queryMock.warnings().map(({ message }) => message);
        expect(listed).to.deep.equal([printed[0].replace('QueryMock warning: ', ''), emitted[0]]);
      }
      expect([printed.length, emitted.length]).to.deep.equal([1, 1]);
      expect(emitted[0]).to.include('"publishPost" changed no rows');
    });
  }
});
