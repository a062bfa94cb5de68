import assert from 'node:assert';
import { fakeSchema } from 'querymock/schema';
import { timeOnce } from '../measure.mjs';

const sdl = `type Query { posts: [Post!]!, comment(id: ID, slug: String): Comment }
  type Post { id: ID!, title: String!, comments: [Comment!]! }
  type Comment { id: ID!, slug: String!, post: Post! }
  input Values { postId: ID, slug: String }
  type Mutation {
    updateManyComments(where: Values!, data: Values!): Int!
    deleteManyComments(where: Values!): Int!
    updateComment(id: ID!, input: Values!): Comment
  }`;

const rows = (count) => ({
  Post: Array.from({ length: count }, (_, id) => ({ id, title: `Post ${id}` })),
  Comment: Array.from({ length: count * 10 }, (_, id) => ({
    id,
    slug: `s${id}`,
    postId: id % count,
  })),
});

export async function nested(count) {
  const given = rows(count);
  let posts;
  const time = await timeOnce(() => {
    const fake = fakeSchema(sdl, { rows: given });
    ({ posts } = fake.execute('{ posts { id comments { id post { title } } } }').data);
  });
  assert.strictEqual(posts.length, count);
  for (const { id, comments } of posts)
    assert.ok(comments.length === 10 && comments.every(({ post }) => post.title === `Post ${id}`));
  return time;
}

export function lookups(count) {
  const fake = fakeSchema(sdl, { rows: rows(count) });
  const query = 'query ($slug: String) { comment(slug: $slug) { id post { comments { id } } } }';
  const find = (id) => {
    const { comment } = fake.execute(query, { variables: { slug: `s${id}` } }).data;
    assert.deepStrictEqual([comment.id, comment.post.comments.length], [String(id), 10]);
  };
  // This builds the indexes.
  find(0);
  return timeOnce(() => {
    for (let id = 0; id < 2000; id++) find(id * 5);
  });
}

/** 200 comments move one by one, then all move at once, and then all are deleted. */
export function writes(count) {
  const fake = fakeSchema(sdl, { rows: rows(count) });
  const mutate = (text) => Object.values(fake.execute(`mutation { ${text} }`).data)[0];
  return timeOnce(() => {
    for (let id = 1; id <= 200; id++) {
      const { post } = mutate(
        `updateComment(id: ${id}, input: { postId: 0 }) { post { comments { id } } }`,
      );
      assert.strictEqual(post.comments.length, 10 + id);
    }
    assert.strictEqual(mutate('updateManyComments(where: {}, data: { postId: 1 })'), count * 10);
    assert.strictEqual(mutate('deleteManyComments(where: { postId: 1 })'), count * 10);
  });
}
