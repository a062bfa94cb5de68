import { expect } from 'chai';
import { fakeSchema } from 'querymock/schema';
import { firstOf, warnings } from '../../support/fakes.mjs';
import { githubSdl } from '../../support/github.mjs';

const relay = `interface Node { id: ID! }
  type PageInfo { hasNextPage: Boolean!, endCursor: String }
  type PostEdge { cursor: String!, node: Post! }
  type PostConnection { edges: [PostEdge!]!, nodes: [Post!]!, totalCount: Int!, pageInfo: PageInfo! }`;

// Each starts with the post "First" by the user "Ada", and spells the same five operations.
const styles = {
  Hasura: {
    sdl: `scalar uuid
      type users { id: Int!, name: String!, posts: [posts!]! }
      type posts { id: Int!, title: String!, author_id: Int!, author: users! }
      input Int_exp { _eq: Int } input posts_bool_exp { id: Int_exp } input posts_pk { id: Int! }
      input posts_input { title: String, author_id: Int }
      type posts_mutation_response { affected_rows: Int!, returning: [posts!]! }
      type query_root { posts(where: posts_bool_exp): [posts!]!, posts_by_pk(id: Int!): posts }
      type mutation_root {
        insert_posts_one(object: posts_input!): posts
        update_posts_by_pk(pk_columns: posts_pk!, _set: posts_input): posts
        delete_posts(where: posts_bool_exp!): posts_mutation_response
      }
      schema { query: query_root, mutation: mutation_root }`,
    rows: { users: [{ id: 1, name: 'Ada' }], posts: [{ id: 1, title: 'First', author_id: 1 }] },
    list: '{ posts { title } }',
    get: '{ posts_by_pk(id: ID) { title author { name } } }',
    create: 'insert_posts_one(object: { title: "Tea", author_id: 1 }) { id }',
    update: 'update_posts_by_pk(pk_columns: { id: ID }, _set: { title: "Chai" }) { title }',
    delete: 'delete_posts(where: { id: { _eq: ID } }) { affected_rows returning { id } }',
  },
  Prisma: {
    sdl: `type User { id: String!, email: String!, name: String } type Post { id: String!, title: String!, author: User }
      input Unique { id: String, email: String } input Connect { connect: Unique } input Set { set: String }
      input PostCreateInput { title: String!, author: Connect } input PostUpdateInput { title: Set }
      type Query { findManyPost: [Post!]!, findUniquePost(where: Unique!): Post }
      type Mutation {
        createOnePost(data: PostCreateInput!): Post!
        updateOnePost(where: Unique!, data: PostUpdateInput!): Post
        deleteOnePost(where: Unique!): Post
      }`,
    list: '{ findManyPost { title } }',
    get: '{ findUniquePost(where: { id: ID }) { title author { name } } }',
    create:
      'createOnePost(data: { title: "Tea", author: { connect: { email: "ada@example.com" } } }) { id }',
    update: 'updateOnePost(where: { id: ID }, data: { title: { set: "Chai" } }) { title }',
    delete: 'deleteOnePost(where: { id: ID }) { id }',
    rows: {
      User: [{ id: '1', name: 'Ada', email: 'ada@example.com' }],
      Post: [{ id: '1', title: 'First' }],
    },
  },
  Relay: {
    sdl: `${relay} type User implements Node { id: ID!, name: String!, posts(first: Int): PostConnection! }
      type Post implements Node { id: ID!, title: String!, author: User! }
      input AddPostInput { title: String!, authorId: ID!, clientMutationId: String }
      input EditPostInput { postId: ID!, title: String } input RemovePostInput { id: ID! }
      type AddPostPayload { postEdge: PostEdge!, viewer: User!, clientMutationId: String }
      type EditPostPayload { post: Post } type RemovePostPayload { deletedPostId: ID! }
      type Query { viewer: User!, node(id: ID!): Node }
      type Mutation {
        addPost(input: AddPostInput!): AddPostPayload
        editPost(input: EditPostInput!): EditPostPayload
        removePost(input: RemovePostInput!): RemovePostPayload
      }`,
    list: '{ viewer { posts(first: 9) { edges { node { title } } } } }',
    get: '{ node(id: ID) { ... on Post { title author { name } } } }',
    create: 'addPost(input: { title: "Tea", authorId: "u1" }) { postEdge { node { id } } }',
    update: 'editPost(input: { postId: ID, title: "Chai" }) { post { title } }',
    delete: 'removePost(input: { id: ID }) { id: deletedPostId }',
  },
  'a noun-first API': {
    sdl: `${relay} type User { id: ID!, name: String! } type Post { id: ID!, title: String!, author: User! }
      input PostInput { title: String, author: ID } type PostError { message: String }
      type PostCreate { post: Post, errors: [PostError!]! }
      type PostPayload { success: Boolean!, post: Post } type DeletePayload { success: Boolean!, entityId: String! }
      type Query { posts(first: Int): PostConnection!, post(id: ID, slug: String): Post }
      type Mutation {
        postCreate(input: PostInput!): PostCreate
        postUpdate(id: String!, input: PostInput!): PostPayload!
        postDelete(id: String!): DeletePayload!
      }`,
    list: '{ posts(first: 9) { nodes { title } } }',
    get: '{ post(id: ID) { title author { name } } }',
    create: 'postCreate(input: { title: "Tea", author: "u1" }) { post { id } errors { message } }',
    update: 'postUpdate(id: ID, input: { title: "Chai" }) { success post { title } }',
    delete: 'postDelete(id: ID) { success id: entityId }',
  },
  PostGraphile: {
    sdl: `${relay} type User { id: Int!, name: String!, postsByAuthorId: PostConnection! }
      type Post { id: Int!, title: String!, authorId: Int!, editorId: Int, userByAuthorId: User, userByEditorId: User }
      input PostInput { title: String, authorId: Int } input CreatePostInput { post: PostInput! }
      input ById { id: Int!, postPatch: PostInput }
      type PostPayload { post: Post, query: Query, userByAuthorId: User }
      type Query { userById(id: Int!): User, postById(id: Int!): Post }
      type Mutation {
        createPost(input: CreatePostInput!): PostPayload
        updatePostById(input: ById!): PostPayload
        deletePostById(input: ById!): PostPayload
      }`,
    rows: { User: [{ id: 1, name: 'Ada' }], Post: [{ id: 1, title: 'First', authorId: 1 }] },
    list: '{ userById(id: 1) { postsByAuthorId { nodes { title } } } }',
    get: '{ postById(id: ID) { title author: userByAuthorId { name } } }',
    create: 'createPost(input: { post: { title: "Tea", authorId: 1 } }) { post { id } }',
    update: 'updatePostById(input: { id: ID, postPatch: { title: "Chai" } }) { post { title } }',
    delete: 'deletePostById(input: { id: ID }) { post { id } }',
  },
  'an API with flat arguments and result unions': {
    sdl: `type User { id: ID!, name: String! } type PostType { id: ID!, title: String!, author: User! }
      type NotFound { message: String! } union PostResult = PostType | NotFound
      type PostList { items: [PostType!]!, nextToken: String }
      type Query { listPosts: PostList!, getPost(postId: ID!): PostType }
      type Mutation {
        createPost(title: String!, userId: ID!): ID!
        updatePostTitle(id: ID!, title: String!): PostResult!
        destroyPost(postId: ID!): ID
      }`,
    rows: { User: [{ id: 'u1', name: 'Ada' }], PostType: [{ title: 'First' }] },
    list: '{ listPosts { items { title } } }',
    get: '{ getPost(postId: ID) { title author { name } } }',
    create: 'id: createPost(title: "Tea", userId: "u1")',
    update: 'updatePostTitle(id: ID, title: "Chai") { ... on PostType { title } }',
    delete: 'id: destroyPost(postId: ID)',
  },
  'an API that groups its mutations': {
    sdl: `type User { _id: ID!, name: String! } type Post { _id: ID!, title: String!, author: User }
      input Record { title: String, authorId: ID } type Payload { recordId: ID, record: Post }
      type PostMutations { create(record: Record!): Payload, updateById(_id: ID!, record: Record!): Payload, removeById(_id: ID!): Payload }
      type Query { postMany: [Post!]!, postById(_id: ID!): Post }
      type Mutation { post: PostMutations! }`,
    rows: { User: [{ _id: 'u1', name: 'Ada' }], Post: [{ _id: 'p1', title: 'First' }] },
    list: '{ postMany { title } }',
    get: '{ postById(_id: ID) { title author { name } } }',
    create: 'post { create(record: { title: "Tea", authorId: "u1" }) { id: recordId } }',
    update: 'post { updateById(_id: ID, record: { title: "Chai" }) { record { title } } }',
    delete: 'post { removeById(_id: ID) { record { id: _id } } }',
  },
  GitHub: {
    sdl: githubSdl,
    rows: {
      Repository: [
        { id: 'R_1', name: 'demo', owner: { login: 'octo' } },
        { id: 'R_2', name: 'other' },
      ],
      Issue: [
        { id: 'I_1', title: 'First', state: 'OPEN', repository: { id: 'R_1' } },
        { title: 'Elsewhere', repositoryId: 'R_2' },
      ],
    },
    list: '{ repository(owner: "octo", name: "demo") { issues(first: 9, states: OPEN) { nodes { title } } } }',
    get: '{ node(id: ID) { ... on Issue { title author: repository { name } } } }',
    author: 'demo',
    create: 'createIssue(input: { repositoryId: "R_1", title: "Tea" }) { issue { id } }',
    update: 'updateIssue(input: { id: ID, title: "Chai" }) { issue { title } }',
    delete: 'deleteIssue(input: { issueId: ID }) { repository { name } }',
    deleted: { repository: { name: 'demo' } },
  },
};
styles['GitHub, with rows for its issues alone'] = {
  ...styles.GitHub,
  rows: { Issue: [{ title: 'First', state: 'OPEN' }] },
  get: '{ node(id: ID) { ... on Issue { title author: repository { name: id } } } }',
  author: 'R_1',
  delete: 'deleteIssue(input: { issueId: ID }) { repository { id } }',
  deleted: { repository: { id: 'R_1' } },
};

const usual = {
  User: [{ id: 'u1', name: 'Ada' }],
  Post: [{ id: 'p1', title: 'First', author: { id: 'u1' } }],
};
const allOf = (key, value) =>
  Object.entries(value ?? {}).flatMap(([name, it]) =>
    name === key ? [it] : typeof it === 'object' ? allOf(key, it) : [],
  );

describe('Rows are created, listed, updated and deleted with no resolver', () => {
  for (const [name, style] of Object.entries(styles)) {
    it(`in the style of ${name}`, () => {
      const warned = warnings();
      const fake = fakeSchema(style.sdl, { rows: style.rows ?? usual });
      const run = firstOf(fake);
      const mutate = (text) => {
        const { data, errors } = fake.execute(`mutation { ${text} }`);
        expect([
          errors,
          allOf('success', data).includes(false),
          allOf('errors', data).flat(),
        ]).to.deep.equal([undefined, false, []]);
        return data;
      };
      const titles = () => allOf('title', run(style.list));

      const [id] = allOf('id', mutate(style.create));
      const withId = (text) => text.replace(/\bID\b/, JSON.stringify(id));
      expect(titles()).to.deep.equal(['First', 'Tea']);
      expect(allOf('title', mutate(withId(style.update)))).to.deep.equal(['Chai']);
      expect(run(withId(style.get))).to.deep.equal({
        title: 'Chai',
        author: { name: style.author ?? 'Ada' },
      });
      const deleted = mutate(withId(style.delete));
      if (style.deleted) expect(Object.values(deleted)).to.deep.equal([style.deleted]);
      else expect(allOf('id', deleted)).to.deep.equal([id]);
      expect([titles(), run(withId(style.get))]).to.deep.equal([['First'], null]);

      expect(allOf('id', mutate(style.create))).not.to.deep.equal([id]);
      fake.reset();
      expect([titles(), allOf('id', mutate(style.create)), warned]).to.deep.equal([
        ['First'],
        [id],
        [],
      ]);
    });
  }

  it("on GitHub's comments and labels, with issues found by number", () => {
    const rows = { ...styles.GitHub.rows, IssueComment: [], Label: [{ id: 'L_1', name: 'bug' }] };
    const run = firstOf(fakeSchema(githubSdl, { rows }));
    const { id, number } = run(
      'mutation { createIssue(input: { repositoryId: "R_1", title: "Tea", labelIds: ["L_1"] }) { issue { id number } } }',
    ).issue;
    run(
      `mutation { addComment(input: { subjectId: "${id}", body: "Hi" }) { commentEdge { node { id } } } }`,
    );
    expect(
      run(`{ repository(owner: "octo", name: "demo") {
        issue(number: ${number}) { title state comments(first: 5) { nodes { body } } labels(first: 5) { nodes { name } } }
        issues(labels: ["bug"], first: 5) { totalCount } } }`),
    ).to.deep.equal({
      issue: {
        title: 'Tea',
        state: 'OPEN',
        comments: { nodes: [{ body: 'Hi' }] },
        labels: { nodes: [{ name: 'bug' }] },
      },
      issues: { totalCount: 1 },
    });
    expect(run('{ repository(owner: "else", name: "demo") { id } }')).to.equal(null);
  });
});
