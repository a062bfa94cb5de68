import { expect } from 'chai';
import { fakeSchema } from 'querymock/schema';
import { firstOf } from '../../support/fakes.mjs';

const sdl = `
  type Address { city: String!, zip: String! }
  type User { id: ID!, email: String!, karma: Int!, tags: [String!]!, address: Address, posts: [Post!]! }
  type Post { id: ID!, title: String!, author: User }
  input Key { id: ID, email: String, title: String, fuzzy: String }
  input Values { id: ID, email: String, title: String, city: String }
  input Entry { where: Key, data: Values, create: Values, update: Values }
  input Batch { data: [Values!]! }
  input Posts { createMany: Batch, create: [Values!], delete: [Key!], deleteMany: [Key!], update: [Entry!], upsert: [Entry!] }
  input One { connectOrCreate: Entry, update: Values, delete: Boolean }
  input Change { multiply: Int, divide: Int, decrement: Int, push: String }
  input Data { posts: Posts, author: One, address: One, karma: Change, tags: Change }
  type Query { users: [User!]!, posts: [Post!]! }
  type Mutation { updateOneUser(where: Key!, data: Data!): User, updateOnePost(where: Key!, data: Data!): Post }`;

describe("Prisma's nested writes", () => {
  let fake, run;
  const update = (type, data) =>
    `mutation { updateOne${type}(where: { id: 1 }, data: { ${data} }) { id } }`;
  const posts = () =>
    run('{ posts { title author { email } } }')
      .map(({ title, author }) => `${title}:${author?.email}`)
      .join(' ');
  beforeEach(() => {
    const address = { city: 'Bath', zip: 'BA1' };
    const User = [
      { id: '1', email: 'ada', karma: 7, tags: ['x'], address },
      { id: '2', email: 'bo' },
    ];
    const Post = [1, 1, 2].map((authorId, at) => ({ id: `${at + 1}`, title: 'abc'[at], authorId }));
    fake = fakeSchema(sdl, { rows: { User, Post } });
    run = firstOf(fake);
  });

  for (const [type, data, expected] of [
    [
      'User',
      'posts: { createMany: { data: [{ title: "d" }, { title: "e" }] } }',
      'a:ada b:ada c:bo d:ada e:ada',
    ],
    ['User', 'posts: { delete: [{ id: 1 }] }', 'b:ada c:bo'],
    ['User', 'posts: { deleteMany: [{}], create: [{ title: "d" }] }', 'c:bo d:ada'],
    ['User', 'posts: { update: [{ where: { id: 2 }, data: { title: "B" } }] }', 'a:ada B:ada c:bo'],
    [
      'User',
      'posts: { upsert: [{ where: { id: 1 }, update: { title: "A" }, create: { title: "x" } }] }',
      'A:ada b:ada c:bo',
    ],
    [
      'User',
      'posts: { upsert: [{ where: { id: 9 }, update: { title: "x" }, create: { title: "d" } }] }',
      'a:ada b:ada c:bo d:ada',
    ],
    [
      'Post',
      'author: { connectOrCreate: { where: { email: "bo" }, create: { email: "x" } } }',
      'a:bo b:ada c:bo',
    ],
    [
      'Post',
      'author: { connectOrCreate: { where: { email: "cy" }, create: { email: "cy" } } }',
      'a:cy b:ada c:bo',
    ],
    ['Post', 'author: { update: { email: "Ada" } }', 'a:Ada b:Ada c:bo'],
    ['Post', 'author: { delete: true }', 'a:undefined b:undefined c:bo'],
  ]) {
    it(`follow ${data}`, () => {
      run(update(type, data));
      expect(posts()).to.equal(expected);
    });
  }

  it('change an object that is no row, a number and a list', () => {
    run(
      update(
        'User',
        'address: { update: { city: "Ely" } }, karma: { multiply: 3 }, tags: { push: "y" }',
      ),
    );
    run(update('User', 'karma: { divide: 2 }'));
    run(update('User', 'karma: { decrement: 1 }'));
    expect(run('{ users { karma tags address { city zip } } }')[0]).to.deep.equal({
      karma: 9,
      tags: ['x', 'y'],
      address: { city: 'Ely', zip: 'BA1' },
    });
  });

  for (const [data, message] of [
    ['posts: { delete: [{ id: 1 }], create: [{ id: 3 }] }', 'already a Post'],
    [
      'posts: { delete: [{ id: 2 }], deleteMany: [{ fuzzy: "a" }] }',
      '"fuzzy" in "posts" is not understood',
    ],
  ]) {
    it(`are all taken back when one fails, in ${data}`, () => {
      expect(fake.execute(update('User', data)).errors[0].message).to.include(message);
      expect(posts()).to.equal('a:ada b:ada c:bo');
    });
  }
});
