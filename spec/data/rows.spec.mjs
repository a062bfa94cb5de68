import { expect } from 'chai';
import { fakeSchemaFromData } from 'querymock/schema';

const blog = () => ({
  users: [
    { id: 1, name: 'Ada' },
    { id: 2, name: 'Grace' },
  ],
  tags: [
    { id: 'a', label: 'News' },
    { id: 'b', label: 'Tests' },
  ],
  posts: [
    {
      id: 1,
      title: 'One',
      user_id: 1,
      tag_ids: ['b', 'a'],
      shop_id: 9,
      editions: [{ year: 2020, pages: 3 }],
    },
    { id: 2, title: 'Two', user_id: 7, tag_ids: ['b'], shop_id: 9, editions: [] },
  ],
});

function client(data, options) {
  const fake = fakeSchemaFromData(data, options);
  const run = (query, more) => {
    const { data: result, errors } = fake.execute(query, more);
    expect(errors).to.equal(undefined);
    return result;
  };
  return { fake, run };
}

describe('fakeSchemaFromData', () => {
  it('relates rows both ways, and many to many', () => {
    const { run } = client(blog());
    expect(
      run(
        '{ allPosts { shop_id User { Posts { id } } Tags { id } } Tag(id: "b") { Posts { id } } }',
      ),
    ).to.deep.equal({
      allPosts: [
        { shop_id: '9', User: { Posts: [{ id: '1' }] }, Tags: [{ id: 'b' }, { id: 'a' }] },
        { shop_id: '9', User: null, Tags: [{ id: 'b' }] },
      ],
      Tag: { Posts: [{ id: '1' }, { id: '2' }] },
    });
  });

  it('keeps relations live through mutations, on a copy, until reset', () => {
    const data = blog();
    const { fake, run } = client(data);
    const titles = () =>
      run('{ User(id: 1) { Posts { title } } }').User.Posts.map(({ title }) => title);
    const steps = [titles()];
    for (const mutation of [
      'createPost(title: "Three", user_id: 1, tag_ids: [], shop_id: 1, editions: [])',
      'updatePost(id: 2, user_id: 1)',
      'removePost(id: 1)',
    ]) {
      run(`mutation { ${mutation} { id } }`);
      steps.push(titles());
    }
    expect(steps).to.deep.equal([
      ['One'],
      ['One', 'Three'],
      ['One', 'Two', 'Three'],
      ['Two', 'Three'],
    ]);
    expect([fake.db.posts[1].id, fake.db.posts[1].user_id, data]).to.deep.equal([3, 1, blog()]);
    fake.reset();
    expect([fake.db, titles()]).to.deep.equal([blog(), ['One']]);
  });

  it('sees changes made directly to db, also through a reference kept from before', () => {
    const { fake, run } = client(blog());
    const { posts } = fake.db;
    const query =
      '{ Post(id: 3) { title } User(id: 2) { Posts { id } } Tag(id: "a") { Posts { id } } }';
    run(query);
    posts[0].user_id = 2;
    posts[1].tag_ids.push('a');
    expect(run(query)).to.deep.equal({
      Post: null,
      User: { Posts: [{ id: '1' }] },
      Tag: { Posts: [{ id: '1' }, { id: '2' }] },
    });
    posts.unshift({ id: 3, title: 'Pushed' });
    expect(run(query).Post).to.deep.equal({ title: 'Pushed' });
    fake.reset();
    expect([posts, run(query).Post]).to.deep.equal([blog().posts, null]);
  });

  it('takes overrides, mocks and handler like any fake, and extend shares its rows', () => {
    const { fake, run } = client(blog());
    const query = '{ allPosts { title User { name } } }';
    expect(run(query, { data: { allPosts: [{ title: 'Mine' }] } }).allPosts).to.deep.equal([
      { title: 'Mine', User: { name: 'Ada' } },
    ]);
    const extended = fake.extend({
      mocks: { User: { name: ({ id }) => `User ${id}` }, String: 'unused' },
    });
    run('mutation { updatePost(id: 1, title: "New") { id } }');
    expect(extended.handler()({}, { query })).to.deep.equal([
      200,
      {
        data: {
          allPosts: [
            { title: 'New', User: { name: 'User 1' } },
            { title: 'Two', User: null },
          ],
        },
      },
    ]);
    expect(extended.db).to.equal(fake.db);
  });

  it('serves nested objects whole, or selectably with nestedTypes', () => {
    expect(client(blog()).run('{ Post(id: 1) { editions } }').Post.editions).to.deep.equal([
      { year: 2020, pages: 3 },
    ]);
    const { run, fake } = client(blog(), { nestedTypes: true });
    run('mutation { updatePost(id: 2, editions: [{ year: 1999, pages: 1 }]) { id } }');
    expect(run('{ allPosts { editions { year } } }').allPosts).to.deep.equal([
      { editions: [{ year: 2020 }] },
      { editions: [{ year: 1999 }] },
    ]);
    expect(fake.sdl()).to.include('editions: [PostEdition]!');
  });

  it('loads data as it really comes', () => {
    const row = {
      id: 'u1',
      'first-name': 'A',
      '2fa': true,
      größe: 1,
      big: 2 ** 40,
      huge: 2n ** 64n,
      none: null,
      empty: [],
      mixed: 1,
      odd: 1,
      person_id: null,
    };
    const { run, fake } = client({
      people: [row, { id: 'u2', mixed: 'two', odd: { a: 1 }, person_id: 'u1', constructor: 'c' }],
      'order-items': [],
      sheep: [{ id: '0b9e7c1e-58f1-4c57-9d4e-0a6c3f1b2a7d' }],
    });
    expect(
      run(
        '{ Person(id: "u1") { first_name _2fa big huge none empty mixed constructor People { odd Person { id } } } allOrderItems { id } }',
      ),
    ).to.deep.equal({
      Person: {
        ...{
          first_name: 'A',
          _2fa: true,
          big: 2 ** 40,
          huge: '18446744073709551616',
          none: null,
          empty: [],
          mixed: '1',
          constructor: null,
        },
        People: [{ odd: { a: 1 }, Person: { id: 'u1' } }],
      },
      allOrderItems: [],
    });
    const created = run(
      'mutation { createPerson(first_name: "B", mixed: "", odd: 0) { id } createOrderItem { id } createSheep { id } }',
    );
    expect([
      created.createPerson.id,
      created.createOrderItem.id,
      fake.db.people[2]['first-name'],
    ]).to.deep.equal(['u3', '0', 'B']);
    expect(created.createSheep.id)
      .to.match(/^[\da-f-]{36}$/)
      .and.not.equal(fake.db.sheep[0].id);
  });

  it("is free of json-graphql-server's bugs", () => {
    const day = new Date('2024-01-02T00:00:00Z');
    const { run, fake } = client({
      posts: [
        { id: 3, at: day, is_gte: 1 },
        { id: 2, at: new Date(0), is_gte: 2 },
      ],
    });
    const ids = (filter) =>
      run(`{ allPosts(filter: ${filter}) { id } }`).allPosts.map(({ id }) => id);
    expect([ids('{ at_neq: "2024-01-02" }'), ids('{ is_gte: 1 }'), ids('null')]).to.deep.equal([
      ['2'],
      ['3'],
      ['3', '2'],
    ]);
    run(
      'mutation { updatePost(id: 2, is_gte: 5) { id } createPost(at: "2024-01-02", is_gte: 0) { id } }',
    );
    expect(fake.db.posts.map(({ id }) => id)).to.deep.equal([3, 2, 4]);
    expect(
      fake.execute('mutation { updatePost(id: 2, at: null) { id } }').errors[0].message,
    ).to.include('cannot be null');
    expect(
      fake.execute('{ allPosts(filter: { at: "soon" }) { id } }').errors[0].message,
    ).to.include('Not a valid date');
  });

  it('fills required columns that a mutation does not take, in the form that the rows have', () => {
    const row = { id: 1, n: 5, made: 1, at: { city: 'Oslo', zip: null }, words: { 名前: 'x' } };
    const names = { internalFields: ['n', 'at', 'words'] };
    const { run, fake } = client(
      { things: [row] },
      { nestedTypes: true, names, timestamps: { created: 'made' } },
    );
    const { made, ...rest } = run(
      'mutation { createThing { n made at { city zip } words } }',
    ).createThing;
    expect(rest).to.deep.equal({ n: 0, at: { city: '', zip: null }, words: {} });
    expect([Math.abs(made - Date.now() / 1000) < 60, fake.db.things[1].made]).to.deep.equal([
      true,
      made,
    ]);
  });

  it('stamps rows when asked, under the names given', () => {
    const { run } = client(blog(), {
      timestamps: { created: 'createdAt', updated: 'updatedAt' },
      names: { get: { byId: 'get[Name]', all: '[names]' } },
    });
    const before = Date.now();
    const { createUser, updateUser } = run(
      'mutation { createUser(name: "C") { createdAt updatedAt } updateUser(id: 1) { updatedAt } }',
    );
    expect([
      Date.parse(createUser.createdAt) >= before,
      createUser.updatedAt,
      Date.parse(updateUser.updatedAt) >= before,
    ]).to.deep.equal([true, null, true]);
    expect(run('{ getUser(id: 3) { name } users { id } }').getUser.name).to.equal('C');
  });

  const circular = { id: 1 };
  circular.self = circular;
  for (const [data, message, options] of [
    [[], 'must be an object of collections'],
    [{ profile: {} }, '"profile" must be an array'],
    [{ posts: [{ id: 1 }, 5] }, 'posts[1] must be an object'],
    [{ posts: [{ id: 1 }, { title: '' }] }, 'posts[1] has no id'],
    [{ posts: [{ id: 1 }, { id: '1' }] }, 'posts[1] has the duplicate id "1", as posts[0] has'],
    [{ posts: [{ id: {} }] }, 'a string or a whole number'],
    [{ posts: [circular] }, 'posts[0]: row.self is circular'],
    [{ posts: [{ id: 1, 名前: '' }] }, 'the key "名前" cannot become'],
    [{ posts: [{ id: 1, 'a-b': 1, a_b: 2 }] }, '"a-b" and "a_b"'],
    [{ posts: [], post: [] }, '"posts" and "post"'],
    [
      { posts: [] },
      'Two fields would be named "Query.Post"',
      { names: { get: { all: '[Name]' } } },
    ],
    [{ posts: [] }, '[Name]', { names: { get: { all: 'everything' } } }],
    [{ posts: [] }, 'one of "json-graphql-server", "phony"', { dialect: 'hasura' }],
  ]) {
    it(`refuses by name: ${message}`, () => {
      expect(() => fakeSchemaFromData(data, options)).to.throw(message);
    });
  }
});

describe('The phony dialect', () => {
  const phony = (options) =>
    client(
      {
        users: [
          { id: 1, name: 'bea', email: 'b@example.com' },
          { id: 11, name: 'Al (a.k.a.)' },
          { id: 2, name: 'Cy' },
        ],
        categories: [
          {
            id: 1,
            user_id: 1,
            rank: 1.5,
            views: 3,
            created: new Date(0),
            address: { city: 'Oslo' },
            labels: ['x'],
          },
          {
            id: 2,
            user_id: 11,
            rank: 4,
            views: 0,
            created: new Date(1),
            address: { city: 'Lima' },
            labels: [],
          },
        ],
      },
      { dialect: 'phony', ...options },
    );

  it("has Phony's schema", () => {
    const sdl = phony().fake.sdl().replace(/\s+/g, ' ');
    for (const part of [
      'type User { id: ID! name: String! email: String Categories: [Category!]! }',
      'allUsers(pagination: Pagination, sorting: Sorting, filter: UsersFilter): [User]! User(id: ID!): User _allUsersMeta: MetaData!',
      'createUser(input: UserInitInput!): User! updateUser(id: ID!, input: UserUpdateInput!): User! removeUser(id: ID!): Boolean!',
      'input UserInitInput { name: String! email: String }',
      'input UserUpdateInput { name: String email: String }',
      'input UsersFilterFields { id: ID name: String email: String }',
      'created: String! address: CategoryAddress! labels: [String!]! User: User!',
      'allCategories(',
    ]) {
      expect(sdl).to.include(part);
    }
    expect(phony({ names: { internalFields: ['email'] } }).fake.sdl()).to.match(
      /UserInitInput \{\s+name: String!\s+\}/,
    );
  });

  for (const [field, ids] of [
    ['allUsers(filter: {})', '1,11,2'],
    ['allUsers(filter: { q: "(A." })', '11'],
    ['allUsers(filter: { q: "a", fields: { name: "BE" } })', '1'],
    ['allCategories(filter: { q: "oslo" })', '1'],
    ['allCategories(filter: { fields: { user_id: 1 } })', '1'],
    ['allCategories(filter: { fields: { rank: 4 } })', '2'],
    ['allCategories(filter: { fields: { rank_gt: 1.2, rank_lt: 1.8 } })', '1'],
    ['allUsers(sorting: { field: "name", order: asc })', '11,1,2'],
    [
      'allUsers(sorting: { field: "name", order: desc }, pagination: { page: 1, pageSize: 2 })',
      '11',
    ],
    ['allUsers(pagination: { page: 1 })', '11'],
    ['allUsers(pagination: { page: 9 })', ''],
  ]) {
    it(`gives [${ids}] for ${field}`, () => {
      expect(
        phony()
          .run(`{ rows: ${field} { id } }`)
          .rows.map(({ id }) => id)
          .join(),
      ).to.equal(ids);
    });
  }

  it('creates with a UUID and a date, updates, and removes only the target', () => {
    const { run, fake } = phony();
    const input = '{ user_id: 2, rank: 1, address: { city: "Pune" }, labels: [] }';
    const { row } = run(
      `mutation { row: createCategory(input: ${input}) { id created views User { Categories { id } } } }`,
    );
    expect(row.id).to.match(/^.{8}-.{4}-4/);
    expect(row).to.deep.include({
      created: new Date(row.created).toJSON(),
      views: 0,
      User: { Categories: [{ id: row.id }] },
    });
    expect(
      run(
        'mutation { updateUser(id: 2, input: { email: "c" }) { name email } a: removeUser(id: 1) b: removeUser(id: 1) }',
      ),
    ).to.deep.equal({
      updateUser: { name: 'Cy', email: 'c' },
      a: true,
      b: false,
    });
    expect([
      run('{ _allUsersMeta { count } }')._allUsersMeta.count,
      typeof fake.db.users[1].updated,
    ]).to.deep.equal([2, 'string']);
    expect(
      fake.execute('mutation { updateUser(id: 9, input: {}) { id } }').errors[0].message,
    ).to.include('no User with the id "9"');
    expect(
      fake.execute('{ allUsers(sorting: { field: "nmae", order: asc }) { id } }').errors[0].message,
    ).to.include('Did you mean "name"?');
  });
});
