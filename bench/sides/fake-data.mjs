import assert from 'node:assert';
import { createRequire } from 'node:module';
import { buildSchema, execute, parse } from 'graphql';
import { median, timeOnce } from '../measure.mjs';

const query = '{ allPosts { id Comments { id Post { title } } } }';

function rows(count) {
  return {
    posts: Array.from({ length: count }, (_, id) => ({ id, title: `Post ${id}` })),
    comments: Array.from({ length: count * 10 }, (_, id) => ({ id, post_id: id % count })),
  };
}

async function time(count, runs, run) {
  const times = [];
  while (times.length < runs) {
    let result;
    times.push(await timeOnce(() => (result = run())));
    const { allPosts } = result.data;
    assert.strictEqual(allPosts.length, count);
    assert.ok(
      allPosts.every(
        ({ id, Comments }) =>
          Comments.length === 10 && Comments.every(({ Post }) => Post.title === `Post ${id}`),
      ),
    );
  }
  return median(times);
}

export async function ours(count) {
  const fake = (await import('querymock/schema')).fakeSchemaFromData(rows(count));
  return time(count, 5, () => fake.execute(query));
}

export function theirs(count) {
  const schema = createRequire(import.meta.url)('json-graphql-server/node').jsonSchemaBuilder(
    rows(count),
  );
  return time(count, 1, () => execute({ schema, document: parse(query) }));
}

export function plain(count) {
  const schema = buildSchema(`type Query { allPosts: [Post] }
    type Post { id: ID!, title: String!, Comments: [Comment] } type Comment { id: ID!, Post: Post }`);
  const { posts, comments } = rows(count);
  for (const comment of comments)
    ((comment.Post = posts[comment.post_id]).Comments ??= []).push(comment);
  return time(count, 5, () =>
    execute({ schema, document: parse(query), rootValue: { allPosts: posts } }),
  );
}
