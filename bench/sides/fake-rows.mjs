import assert from 'node:assert';
import { fakeSchema } from 'querymock/schema';
import { timeOnce } from '../measure.mjs';

const sdl = `type Query { posts: [Post!]!, comment(id: ID, slug: String): Comment }
  type Post { id: ID!, title: String!, comments: [Comment!]! }
  type Comment { id: ID!, slug: String!, post: Post! }`;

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
