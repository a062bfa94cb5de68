import { expect } from 'chai';
import { fakeSchema, mockList } from 'querymock/schema';
import { firstOf } from '../../support/fakes.mjs';
import { blog, rows } from './blog.mjs';

const fake = fakeSchema(blog, { rows: rows() });
const run = firstOf(fake);
const ids = (items) => items.map(({ id }) => id).join();

describe('Reading rows', () => {
  it('finds a row by its arguments, and generates the rest of it', () => {
    const plain = firstOf(fakeSchema(blog));
    expect(run('{ user(id: "u1") { name email } }')).to.deep.equal({
      name: 'Ada',
      email: plain('{ user(id: "u1") { email } }').email,
    });
    expect(run('{ user(email: "grace@example.com") { id } }').id).to.equal('u2');
    expect(run('{ me { id } }').id).to.equal('u1');
    expect(run('{ post(id: "p3") { createdAt seo { words title } } }')).to.satisfy(
      ({ createdAt, seo }) =>
        createdAt === '1970-01-01T00:00:00.000Z' && seo.words === 7 && seo.title,
    );
    expect(run('{ findUser(id: "u2") { user { name } error } }')).to.deep.equal({
      user: { name: 'Grace' },
      error: null,
    });
  });

  it('finds a row by a value that was generated for it', () => {
    for (const seed of [1, 2]) {
      const seeded = firstOf(fake.extend({ seed }));
      for (const { id, slug } of seeded('{ posts { id slug } }'))
        expect(seeded(`{ post(slug: "${slug}") { id } }`).id).to.equal(id);
    }
  });

  it('gives null for a missing row, or an error where null is not allowed', () => {
    expect([run('{ user(id: "u9") { id } }'), run('{ node(id: "x") { id } }')]).to.deep.equal([
      null,
      null,
    ]);
    expect(fake.execute('{ post(id: "p9") { id } }').errors[0]).to.deep.include({
      message: 'There is no Post for { id: "p9" }.',
      extensions: { code: 'NOT_FOUND' },
    });
    expect(run('{ findUser(id: "u9") { user { id } error } }')).to.deep.equal({
      user: null,
      error: 'There is no User for { id: "u9" }.',
    });
  });

  it('leaves the types without rows as they were, also through node', () => {
    const ads = run('{ ads { id text } }');
    expect(ads).to.deep.equal(firstOf(fakeSchema(blog))('{ ads { id text } }'));
    expect(
      run(`{ nodes(ids: ["p2", "x", "${ads[0].id}", "u1"]) { __typename ... on Ad { text } } }`),
    ).to.deep.equal([
      { __typename: 'Post' },
      null,
      { __typename: 'Ad', text: ads[0].text },
      { __typename: 'User' },
    ]);
  });

  for (const [args, expected] of [
    ['state: LIVE', 'p1,p3'],
    ['states: [DRAFT], search: "ignored"', 'p2'],
    ['state: null', 'p1,p2,p3'],
    ['authorId: "u1"', 'p1,p3'],
    ['ids: ["p3", "p1"]', 'p1,p3'],
    ['where: { title: { _eq: "Two" } }', 'p2'],
    ['filter: { title: { eq: "Two" }, state: LIVE }', ''],
    ['where: { title: { _neq: "Two" }, views: { gt: 1, lte: 5 } }', 'p1'],
    ['where: { title: { in: ["One", "Three"] }, views_lt: 2 }', 'p3'],
    ['where: { title: { _ilike: "t%e_" } }', 'p3'],
    ['where: { title: { contains: "O", mode: "insensitive" } }', 'p1,p2'],
    ['where: { body: { isNull: true } }', 'p2'],
    ['where: { createdAt: { gte: "2024-05-01T07:00:00Z" } }', 'p2'],
    ['where: { author: { name: { eq: "Ada" } } }', 'p1,p3'],
    ['where: { tags: { some: { name: { eq: "news" } } } }', 'p1'],
    ['where: { OR: [{ id: { eq: "p1" } }, { authorId: "u2" }] }', 'p1,p2'],
    ['where: { _not: { state: LIVE } }', 'p2'],
    ['orderBy: { views: desc }', 'p2,p1,p3'],
    ['orderBy: { createdAt: asc }', 'p3,p1,p2'],
    ['sort: "-title", limit: 2', 'p2,p3'],
    ['limit: 1, offset: 1', 'p2'],
    ['page: 2, perPage: 2', 'p3'],
  ]) {
    it(`gives [${expected}] for ${args}`, () =>
      expect(ids(run(`{ posts(${args}) { id } }`))).to.equal(expected));
  }

  it('pages a connection and other wrappers', () => {
    const page = (args) =>
      run(`{ feed(${args}) { totalCount nodes { id } pageInfo { hasNextPage endCursor } } }`);
    const first = page('first: 1, state: LIVE');
    const second = page(`first: 5, state: LIVE, after: "${first.pageInfo.endCursor}"`);
    expect(
      [first, second, page('first: 1, offset: 1')].map((it) => [
        ids(it.nodes),
        it.totalCount,
        it.pageInfo.hasNextPage,
      ]),
    ).to.deep.equal([
      ['p1', 2, true],
      ['p3', 2, false],
      ['p2', 3, true],
    ]);
    const { nextToken, ...rest } = run(
      '{ postPage(limit: 2) { items { id } total hasMore nextToken } }',
    );
    expect(rest).to.deep.equal({ items: [{ id: 'p1' }, { id: 'p2' }], total: 3, hasMore: true });
    expect(run(`{ postPage(nextToken: "${nextToken}") { items { id } nextToken } }`)).to.deep.equal(
      { items: [{ id: 'p3' }], nextToken: null },
    );
    expect(
      run('{ posts_aggregate(where: { state: LIVE }) { aggregate { count } } }').aggregate.count,
    ).to.equal(2);
  });

  it('follows relations, and derives the other side', () => {
    const posts = run('{ posts { author { name } tags { id } comments { id } } }');
    expect(
      posts.map(({ author, tags, comments }) => [author.name, ids(tags), ids(comments)]),
    ).to.deep.equal([
      ['Ada', 't2,t1', ''],
      ['Grace', 't2', 'c1'],
      ['Ada', '', ''],
    ]);
    const user = run(
      '{ user(id: "u1") { posts { id } one: posts(limit: 1) { id } drafts: posts(state: DRAFT) { id } profile { bio } } }',
    );
    expect([ids(user.posts), ids(user.one), ids(user.drafts), user.profile]).to.deep.equal([
      'p1,p3',
      'p1',
      '',
      null,
    ]);
    expect(run('{ user(id: "u2") { profile { bio } } }').profile.bio).to.equal('Hi');
    expect(ids(run('{ post(id: "p2") { tags { posts { id } } } }').tags[0].posts)).to.equal(
      'p1,p2',
    );
    const listed = firstOf(
      fakeSchema(blog, {
        rows: { User: [{ id: 'u1', posts: [{ id: 'p1' }] }], Post: [{ id: 'p1' }] },
      }),
    );
    expect(listed('{ post(id: "p1") { author { id } } }').author.id).to.equal('u1');
  });

  it('does not guess the other side where several are possible', () => {
    expect(ids(run('{ user(id: "u1") { likedPosts { id } } }').likedPosts)).to.match(
      /^post_\d+,post_\d+$/,
    );
    const sdl =
      'type Query { user: User } type User { id: ID, posts: [Post] } type Post { id: ID, author: User, editor: User }';
    const two = firstOf(
      fakeSchema(sdl, { rows: { User: [{ id: 1 }], Post: [{ id: 1, authorId: 1 }] } }),
    );
    expect(ids(two('{ user { posts { id } } }').posts)).to.match(/^post_/);
  });

  it('yields to overrides and mocks, which may name a row by its id or hand it over', () => {
    expect(
      run('{ posts { id title } }', { data: { posts: [{ title: 'Mine' }, { id: 'p3' }] } }),
    ).to.deep.equal([
      { id: 'p1', title: 'Mine' },
      { id: 'p3', title: 'Three' },
    ]);
    const mocks = {
      'Query.posts': (_, __, { db }) => db.Post.filter(({ views }) => views > 5),
      'Query.feed': (_, __, { db }) => db.Post.toReversed(),
      'Query.node': (_, __, { db }) => db.Post[1],
      'Query.post': (_, __, { db }) => ({ ...db.Post[1], title: 'Copy' }),
      'User.name': ({ id }) => `User ${id}`,
    };
    const fields = 'title author { name }';
    const two = { title: 'Two', author: { name: 'User u2' } };
    expect(
      fake
        .extend({ mocks })
        .execute(
          `{ posts { ${fields} } node(id: 0) { ... on Post { ${fields} } } post { ${fields} } feed(first: 1) { nodes { id } } }`,
        ),
    ).to.deep.equal({
      data: {
        posts: [two],
        node: two,
        post: { ...two, title: 'Copy' },
        feed: { nodes: [{ id: 'p3' }] },
      },
    });
  });

  it('keeps what rows state under nulls', () => {
    expect(
      firstOf(fake.extend({ nulls: 'always' }))('{ post(id: "p1") { body author { name } } }'),
    ).to.deep.equal({ body: null, author: { name: 'Ada' } });
  });

  it('uses indexes: it reads each of 20,000 rows a few times, not once for each other row', () => {
    const count = 20_000;
    const User = Array.from({ length: count / 2 }, (_, id) => ({ id }));
    const big = fakeSchema(blog, {
      rows: {
        User,
        Post: Array.from({ length: count }, (_, id) => ({ id, authorId: id % User.length })),
      },
    });
    let reads = 0;
    for (const [index, post] of big.db.Post.entries())
      Object.defineProperty(post, 'authorId', { get: () => (reads++, index % User.length) });
    const posts = firstOf(big)('{ posts { author { posts { id } } } }');
    expect([posts.length, ids(posts[7].author.posts)]).to.deep.equal([count, '7,10007']);
    expect(reads).to.be.within(count, count * 10);
  });

  const circular = { id: '1' };
  circular.author = { posts: [circular] };
  for (const [given, message] of [
    [{ Usr: [] }, 'rows.Usr: the schema has no type "Usr". Did you mean "User"?'],
    [{ Node: [] }, 'rows.Node: only an object type below the root has rows, such as Ad'],
    [{ User: {} }, 'rows.User: give an array of rows'],
    [{ User: [{}, 5] }, 'rows.User[1]: User takes an object, not 5'],
    [
      { Post: [{ titel: '' }] },
      'rows.Post[0].titel: "titel" is not a field of Post. Did you mean "title"?',
    ],
    [{ Post: [{ views: '5' }] }, 'rows.Post[0].views: Int takes a whole number'],
    [{ Post: [{ state: 'LIFE' }] }, 'rows.Post[0].state: "LIFE" is not a value of State'],
    [{ Post: [{ title: null }] }, 'rows.Post[0].title: the schema does not allow null here'],
    [
      { Post: [{ id: 1 }, { id: '1' }] },
      'rows.Post[1].id: duplicate id "1", which rows.Post[0] has too',
    ],
    [{ Post: [{ author: 'Ada' }] }, 'rows.Post[0].author: User takes an object such as { id }'],
    [{ Post: [{ tags: [{ nme: '' }] }] }, 'rows.Post[0].tags[0].nme: "nme" is not a field of Tag'],
    [{ Post: [{ tagIds: 't1' }] }, 'rows.Post[0].tagIds: give an array of ids'],
    [{ Post: [{ title: () => '' }] }, 'rows.Post[0].title: a row holds plain data'],
    [{ Post: [{ tags: mockList(1) }] }, 'rows.Post[0].tags: a row holds plain data'],
    [{ Post: [circular] }, 'rows.Post[0].author.posts[0]: this is circular'],
  ]) {
    it(`refuses ${message}`, () =>
      expect(() => fakeSchema(blog, { rows: given })).to.throw(message));
  }
});
