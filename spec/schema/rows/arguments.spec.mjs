import { expect } from 'chai';
import { fakeSchema } from 'querymock/schema';
import { firstOf } from '../../support/fakes.mjs';

const sdl = `
  type User { id: ID!, posts: [Post!]! }
  type Tag { id: ID! }
  type Post { id: ID!, likes: Int!, author: User, tags: [Tag!]! }
  input Key { id: ID }
  input Sort { by: String, order: String }
  type Query {
    posts(after: ID, cursor: Key, skip: Int, take: Int, sort: Sort): [Post!]!
    allPosts(id: ID): [Post!]!
    postsByAuthor(id: ID!): [Post!]!
    getUserPosts(id: ID!): [Post!]!
    postById(id: ID!): Post
    userByPost(id: ID!): User
    tags(postId: ID): [Tag!]!
  }`;

describe('Arguments that refer to a row', () => {
  const ids = (...all) => all.map((id) => ({ id }));
  const rows = {
    User: ids('1', '2'),
    Tag: ids('1', '2', '3'),
    Post: [
      { id: '1', likes: 5, authorId: '2', tagIds: ['2', '3'] },
      { id: '2', likes: 9, authorId: '1', tagIds: [] },
      { id: '3', likes: 1, authorId: '2', tagIds: ['1'] },
    ],
  };

  for (const [field, expected] of [
    ['postsByAuthor(id: 2)', ids('1', '3')],
    ['getUserPosts(id: 1)', ids('2')],
    ['allPosts(id: 1)', ids('1')],
    ['postById(id: 3)', { id: '3' }],
    ['userByPost(id: 1)', { id: '2' }],
    ['tags(postId: 1)', ids('2', '3')],
    ['tags(postId: 9)', []],
    ['posts(after: 1, take: 1)', ids('2')],
    ['posts(cursor: { id: 2 })', ids('2', '3')],
    ['posts(cursor: { id: 2 }, skip: 1)', ids('3')],
    ['posts(sort: { by: "likes", order: "DESC" }, after: 2)', ids('1', '3')],
  ]) {
    it(`are followed in ${field}`, () => {
      expect(firstOf(fakeSchema(sdl, { rows }))(`{ ${field} { id } }`)).to.deep.equal(expected);
    });
  }
});
