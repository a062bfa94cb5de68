import fs from 'node:fs';
import { expect } from 'chai';
import { fakeSchema } from 'querymock/schema';
import { warnings } from '../../support/fakes.mjs';
import { ROOT } from '../../support/helpers.mjs';

const sdl = `
  type User { id: ID!, email: String! }
  type Tag { id: ID!, posts: [Post!]! }
  type Post { id: ID!, slug: String, title: String!, tags: [Tag!]! }
  type Cart { id: ID! }
  type CartItem { id: ID!, quantity: Int!, cart: Cart, post: Post }
  type Ad { id: ID! }
  type StoryPayload { story: Post, tag: Tag }
  input Values { id: ID, slug: String, title: String }
  input Conflict { update_columns: [String!] }
  type Query { posts: [Post!]! }`;
const parameters = `id: ID, ids: [ID], nodeId: ID, postId: ID, tagId: ID, cartId: ID, quantity: Int
  title: String, slug: String, email: String, on_conflict: Conflict
  input: Values, object: Values, where: Values, condition: Values, create: Values, update: Values`;

const rows = {
  User: [{ id: '1', email: 'ada@example.com' }],
  Tag: [{ id: '1' }],
  Post: [
    { id: '1', slug: 'one', title: 'One' },
    { id: '2', slug: 'two', title: 'Two' },
    { id: '3', slug: 'three', title: 'Two' },
  ],
  Cart: [{ id: '1' }],
  CartItem: ['1', '2'].map((id) => ({ id, quantity: 1, cartId: '1', postId: id })),
};
const REFUSED = 'One Two Two, refused';
const tea = 'input: { title: "Tea" }';

// The rule, a mutation and its result type, and the posts' titles after it, or another column.
const cases = [
  ['named type', 'createPost(title: "Tea")', 'One Two Two Tea'],
  ['type without rows', 'createAd(title: "Tea") Post', REFUSED],
  ['payload field', 'addStory(title: "Tea") StoryPayload', 'One Two Two Tea'],
  ['verb alone', 'add(title: "Tea") Post', 'One Two Two Tea'],
  ['end of the type', 'addItem(quantity: 2) CartItem', '1 1 2', 'CartItem.quantity'],
  ['type and field', 'updatePostTitle(id: 1, title: "Tea")', 'Tea Two Two'],
  ['described result', 'createDraft(title: "Tea") Post', 'One Two Two Tea'],
  ['adds a link', 'addTag(postId: 1, tagId: 1)', '1, refused', 'Tag.id'],
  ['removes a link', 'removeTag(postId: 1, tagId: 1)', '1, refused', 'Tag.id'],
  ['upsert', 'savePost(id: 9, title: "Tea")', 'One Two Two Tea'],
  [
    'values apart',
    'upsertPost(where: { id: 9 }, update: { title: "Old" }, create: { title: "New" })',
    'One Two Two New',
  ],
  [
    'columns',
    'insert_post(object: { id: 1, slug: "x", title: "Tea" }, on_conflict: { update_columns: ["slug"] })',
    'One Two Two',
  ],
  ['guard beside an id', 'editPost(id: 2, title: "Tea", where: { title: "Two" })', 'One Tea Two'],
  ['condition', 'deletePost(input: { id: 2 }, condition: { title: "Two" })', 'One Two'],
  ['where', `updatePost(where: { id: 1 }, ${tea})`, 'Tea Two Two'],
  ['field in the name', 'updatePostByTitle(title: "One", slug: "x")', 'x two three', 'Post.slug'],
  ['id', 'updatePost(id: 1, title: "Tea")', 'Tea Two Two'],
  ['own id', 'deletePost(postId: 1)', 'Two Two'],
  ['node id', 'deletePost(nodeId: 1)', 'Two Two'],
  [
    'fields beside a wrapper',
    'updatePost(title: "One", input: { slug: "x" })',
    'x two three',
    'Post.slug',
  ],
  ['joining row', 'updateCartItem(cartId: 1, postId: 1, quantity: 5)', '5 1', 'CartItem.quantity'],
  ['only row', 'updateUser(email: "new@example.com")', 'new@example.com', 'User.email'],
  ['fields of a delete', 'deletePost(title: "One")', 'Two Two'],
  ['unique field', 'updatePost(slug: "one", title: "Tea")', 'Tea Two Two'],
  ['plural name', 'deletePostsByTitle(title: "Two")', 'One'],
  ['list of values', 'deletePost(ids: [1, 2])', 'Two'],
  ['empty where', 'deletePosts(where: {})', ''],
  ['no where', 'deleteManyPosts', ''],
];

describe('The rules that read a mutation', () => {
  for (const [rule, text, expected, column = 'Post.title'] of cases) {
    it(`have "${rule}" for ${text}`, () => {
      const warned = warnings();
      const [, call, name, result] = /^((\w+)(?:\(.*\))?)(?: (\w+))?$/.exec(text);
      const mutation = `type Mutation { ${name}(${parameters}): ${result ?? 'Boolean'} }`;
      const fake = fakeSchema(`${sdl} ${mutation}`, { rows });
      const { errors } = fake.execute(`mutation { ${call} ${result ? '{ __typename }' : ''} }`);
      expect(errors).to.equal(undefined);
      const [type, field] = column.split('.');
      const values = fake.db[type].map((row) => row[field]).join(' ');
      expect(warned.length > 0 ? `${values}, refused` : values).to.equal(expected);
    });
  }

  it('each have a case here', () => {
    const source = fs.readFileSync(`${ROOT}/lib/schema/rows/rules.ts`, 'utf8');
    const names = source.matchAll(/^ {2}(?:about|reads|picks)\(\s*'(.+?)'/gm);
    expect(Array.from(names, ([, name]) => name)).to.deep.equal(cases.map(([rule]) => rule));
  });
});
