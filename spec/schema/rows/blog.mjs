export const blog = `
  scalar DateTime
  interface Node { id: ID! }
  enum State { DRAFT LIVE }
  enum Way { asc desc }
  type User implements Node {
    id: ID!, name: String!, email: String!, posts(limit: Int, state: State): [Post!]!, likedPosts: [Post!]!, profile: Profile
  }
  type Profile { id: ID!, bio: String, user: User! }
  type Tag { id: ID!, name: String!, posts: [Post!]! }
  type Comment { id: ID!, body: String! }
  type Seo { title: String!, words: Int! }
  type Post implements Node {
    id: ID!, slug: String!, title: String!, views: Int!, state: State!, body: String, createdAt: DateTime!
    author: User, tags: [Tag!]!, comments: [Comment!]!, seo: Seo!
  }
  type Ad implements Node { id: ID!, text: String! }
  type PageInfo { hasNextPage: Boolean!, endCursor: String }
  type PostConnection { nodes: [Post!]!, totalCount: Int!, pageInfo: PageInfo! }
  type PostPage { items: [Post!]!, total: Int!, hasMore: Boolean!, nextToken: String }
  type Count { count: Int! }
  type PostAggregate { aggregate: Count, nodes: [Post!]! }
  type UserResponse { user: User, error: String }
  input Text { eq: String, _eq: String, _neq: String, in: [String!], _ilike: String, contains: String, mode: String, isNull: Boolean, fuzzy: String }
  input Number { gt: Int, lte: Int }
  input Moment { gte: DateTime }
  input Some { some: Where }
  input Where {
    id: Text, title: Text, name: Text, body: Text, views: Number, views_lt: Int, createdAt: Moment, state: State
    author: Where, authorId: ID, tags: Some, OR: [Where!], _not: Where
  }
  input Order { title: Way, views: Way, createdAt: Way }
  input PostInput { id: ID, title: String, body: String, authorId: ID, tagIds: [ID!], seo: SeoInput, secret: String }
  input SeoInput { title: String }
  input Increment { views: Int }
  type FieldError { message: String! }
  type PostPayload { post: Post, success: Boolean!, errors: [FieldError!]! }
  type Affected { affected_rows: Int!, returning: [Post!]! }
  type Query {
    me: User
    user(id: ID, email: String): User
    findUser(id: ID!): UserResponse!
    post(id: ID, slug: String): Post!
    node(id: ID!): Node
    nodes(ids: [ID!]!): [Node]!
    ads: [Ad!]!
    posts(
      where: Where, filter: Where, state: State, states: [State!], authorId: ID, ids: [ID!], search: String
      orderBy: [Order!], sort: String, limit: Int, offset: Int, page: Int, perPage: Int
    ): [Post!]!
    feed(first: Int, after: String, offset: Int, state: State): PostConnection!
    postPage(limit: Int, nextToken: String): PostPage!
    posts_aggregate(where: Where): PostAggregate!
  }
  type Mutation {
    createPost(input: PostInput!): PostPayload!
    updatePost(id: ID!, input: PostInput!): PostPayload!
    upsertPost(input: PostInput!): Post!
    editPost(id: ID!, title: String): Post
    deletePost(id: ID!): Boolean!
    deleteUser(id: ID!): ID
    insert_posts(objects: [PostInput!]!): Affected
    update_posts(where: Where!, _set: PostInput, _inc: Increment): Affected
    delete_posts(where: Where!): Affected
    addComment(postId: ID!, body: String!): Post
    publishPost(id: ID!): Post
    addTag(postId: ID!, tagId: ID!): Post
    removeTag(postId: ID!, tagId: ID!): Post
    createAd(text: String!): Ad
  }`;

export const rows = () => ({
  User: [
    { id: 'u1', name: 'Ada' },
    { id: 'u2', name: 'Grace', email: 'grace@example.com' },
  ],
  Profile: [{ id: '1', bio: 'Hi', userId: 'u2' }],
  Tag: [
    { id: 't1', name: 'news' },
    { id: 't2', name: 'tests' },
  ],
  Comment: [{ id: 'c1', body: 'Nice', postId: 'p2' }],
  Post: [
    {
      id: 'p1',
      title: 'One',
      views: 5,
      state: 'LIVE',
      author: { id: 'u1' },
      tagIds: ['t2', 't1'],
      createdAt: '2024-05-01T12:00:00+05:30',
    },
    {
      id: 'p2',
      title: 'Two',
      views: 9,
      state: 'DRAFT',
      authorId: 'u2',
      tags: [{ id: 't2' }],
      createdAt: '2024-05-01T08:00:00Z',
      body: null,
    },
    {
      id: 'p3',
      title: 'Three',
      views: 1,
      state: 'LIVE',
      authorId: 'u1',
      tags: [],
      createdAt: new Date(0),
      seo: { words: 7 },
    },
  ],
});
