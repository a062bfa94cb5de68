import assert from 'node:assert';
import { buildSchema, execute, graphqlSync, parse } from 'graphql';
import { githubSdl } from '../../spec/support/github.mjs';
import { timeEach } from '../measure.mjs';

// Every list has two items on every side.
const query = `{
  repository(owner: "octo", name: "demo") {
    id name description isPrivate stargazerCount
    issues(first: 2) {
      totalCount
      nodes {
        id number title state
        labels(first: 2) { nodes { id name color } }
        comments(first: 2) { nodes { id body } }
      }
    }
  }
}`;

function check({ data, errors }) {
  assert.strictEqual(errors, undefined);
  const { nodes } = data.repository.issues;
  assert.deepStrictEqual(
    [nodes.length, nodes[1].labels.nodes.length, typeof nodes[1].comments.nodes[1].body],
    [2, 2, 'string'],
  );
}

/**
 * Milliseconds for one run, over 400 after 200: a suite never warms the compiler more than that.
 * The replies are checked afterwards, so that the time is the library's alone.
 */
function timeBarelyWarm(work) {
  // Or the collector may move the schema that was just built in the middle of the runs.
  globalThis.gc();
  const replies = Array.from({ length: 200 }, work);
  const start = performance.now();
  for (let run = 0; run < 400; run++) replies.push(work());
  const time = (performance.now() - start) / 400;
  replies.forEach(check);
  return time;
}

const build = () => buildSchema(githubSdl, { assumeValid: true });

export async function theirSetUp() {
  const { addMocksToSchema } = await import('@graphql-tools/mock');
  const schema = build();
  return timeEach(1, () => assert.ok(addMocksToSchema({ schema })));
}

export async function ourSetUp() {
  const { fakeSchema } = await import('querymock/schema');
  check(fakeSchema(githubSdl).execute(query));
  return timeEach(500, () =>
    fakeSchema(githubSdl)
      .extend({ mocks: { User: { name: 'Ada' } } })
      .reset(),
  );
}

/**
 * Their store keeps what it has generated, and `graphqlSync` parses and validates each time, so
 * there are three fair ways to time them.
 */
export async function theirs(way) {
  const { addMocksToSchema, createMockStore } = await import('@graphql-tools/mock');
  const built = build();
  const store = createMockStore({ schema: built });
  const [schema, document] = [addMocksToSchema({ schema: built, store }), parse(query)];
  return timeBarelyWarm(() => {
    if (way === 'generating') store.reset();
    return way === 'from text'
      ? graphqlSync({ schema, source: query })
      : execute({ schema, document });
  });
}

export async function ours() {
  const fake = (await import('querymock/schema')).fakeSchema(githubSdl);
  return timeBarelyWarm(() => fake.execute(query));
}

export async function plain() {
  const rootValue = (await import('querymock/schema')).fakeSchema(githubSdl).execute(query).data;
  const [schema, document] = [build(), parse(query)];
  return timeBarelyWarm(() => execute({ schema, document, rootValue }));
}
