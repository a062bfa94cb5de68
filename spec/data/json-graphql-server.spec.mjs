import { createRequire } from 'node:module';
import { expect } from 'chai';
import fc from 'fast-check';
import { buildSchema, graphql, lexicographicSortSchema, printSchema } from 'graphql';
import { fakeSchemaFromData } from 'querymock/schema';

// Its CommonJS build, which shares this process's graphql.
const { jsonSchemaBuilder } = createRequire(import.meta.url)('json-graphql-server/node');

const word = fc.constantFrom('ant', 'Ant', 'bee', 'cat 1', '10', '9', '');
const small = fc.integer({ min: 0, max: 5 });
const day = small.map((n) => new Date(Date.UTC(2024, 0, 1 + n)).toJSON());
const columns = {
  title: word,
  views: small,
  score: small.map((n) => n + 0.5),
  open: fc.boolean(),
  at: day,
  user_id: small,
  labels: fc.array(word, { minLength: 1, maxLength: 2 }),
};
const sparse = { note: fc.option(word), rank: fc.option(small), extra: fc.record({ n: small }) };
const whole = {
  title: 'first',
  views: 1,
  score: 0.5,
  open: true,
  at: '2024-01-01T00:00:00.000Z',
  user_id: 1,
  labels: ['ant'],
};

const data = fc
  .array(
    fc.record(
      { ...columns, ...sparse },
      { requiredKeys: Object.keys(columns), noNullPrototype: true },
    ),
    { maxLength: 30, size: 'max' },
  )
  .map((rows) => ({
    // The first two rows settle the types, so that every operation below is valid.
    blog_posts: [{ ...whole, note: 'ant', rank: 1, extra: {} }, whole, ...rows].map((row, id) => ({
      id,
      ...row,
    })),
    users: [1, 2, 3].map((id) => ({ id, name: `User ${id}` })),
  }));

const literals = (record) =>
  Object.entries(record)
    .map(([name, value]) => `${name}: ${value?.raw ?? JSON.stringify(value)}`)
    .join(', ');
const call = (name, record) =>
  Object.keys(record).length > 0 ? `${name}(${literals(record)})` : name;
const asInput = (record) => ({ raw: `{ ${literals(record)} }` });

const ordered = {
  title: word,
  views: small,
  score: columns.score,
  at: day,
  note: word,
  rank: small,
};
const conditions = [
  ...Object.entries({
    ...columns,
    note: sparse.note,
    rank: sparse.rank,
    id: small,
    q: word,
    ids: fc.array(small),
    id_neq: small,
    user_id_neq: small,
  }),
  ...Object.entries(ordered).flatMap(([name, values]) =>
    ['_lt', '_lte', '_gt', '_gte', '_neq'].map((suffix) => [name + suffix, values]),
  ),
].map(([name, values]) => values.map((value) => [name, value]));
const filter = fc
  .array(fc.oneof(...conditions), { maxLength: 2 })
  .map((entries) => asInput(Object.fromEntries(entries)));

const FIELDS =
  '{ id title views score open at user_id labels note rank extra User { name BlogPosts { id } } }';
const optional = (model) => fc.record(model, { requiredKeys: [] });
const sortField = fc.constantFrom(...Object.keys(ordered), 'id', 'open', 'unknown');
const operation = fc.oneof(
  {
    weight: 8,
    arbitrary: optional({
      filter,
      sortField,
      sortOrder: fc.constantFrom('asc', 'ASC', 'desc'),
      page: small,
      perPage: small,
    }).map((args) => `{ ${call('allBlogPosts', args)} ${FIELDS} }`),
  },
  optional({ filter, page: small }).map(
    (args) => `{ ${call('_allBlogPostsMeta', args)} { count } }`,
  ),
  small.map((id) => `{ BlogPost(id: ${id}) ${FIELDS} }`),
  fc.record(columns).map((args) => `mutation { ${call('createBlogPost', args)} ${FIELDS} }`),
  fc
    .record(columns)
    .map(
      (row) =>
        `mutation { createManyBlogPost(data: [${asInput(row).raw}, ${asInput(row).raw}]) ${FIELDS} }`,
    ),
  fc
    .tuple(fc.constantFrom('remove', 'delete'), small)
    .map(([verb, id]) => `mutation { ${verb}BlogPost(id: ${id + 1}) ${FIELDS} }`),
  fc
    .tuple(small, word)
    .map(([id, name]) => `mutation { ${call('updateUser', { id, name })} { id name } }`),
);

// Its listed bug: it stores a Date for a new row, which `_neq` then never excludes. `q` sees that Date as local text.
const meetsStoredDates = (earlier, next) =>
  /at_neq|q:|sortField: "at"/.test(next) && earlier.some((text) => text.includes('create'));

describe('The json-graphql-server dialect, beside json-graphql-server', () => {
  it('has the same schema', () => {
    const [rows] = fc.sample(data, { seed: 5, numRuns: 1 });
    const normal = (sdl) =>
      printSchema(lexicographicSortSchema(buildSchema(sdl.replace(/"""[^]*?"""/g, ''))));
    expect(normal(fakeSchemaFromData(rows).sdl())).to.equal(
      normal(printSchema(jsonSchemaBuilder(rows))),
    );
  });

  it('gives the same replies to any run of operations', async () => {
    const property = fc.asyncProperty(
      data,
      fc.array(operation, { minLength: 15, maxLength: 15 }),
      async (rows, operations) => {
        const [fake, schema] = [fakeSchemaFromData(rows), jsonSchemaBuilder(structuredClone(rows))];
        for (const [index, source] of operations.entries()) {
          if (meetsStoredDates(operations.slice(0, index), source)) continue;
          const theirs = JSON.parse(JSON.stringify(await graphql({ schema, source })));
          expect(theirs.errors, source).to.equal(undefined);
          expect(fake.execute(source), source).to.deep.equal(theirs);
        }
      },
    );
    await fc.assert(property, { seed: 5, numRuns: 40 });
  });
});
