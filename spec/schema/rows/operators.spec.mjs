// The results are those that Prisma's and Hasura's docs give, on Postgres.
import { expect } from 'chai';
import { fakeSchema } from 'querymock/schema';
import { times } from '../../support/documents.mjs';
import { firstOf } from '../../support/fakes.mjs';
import { printed } from '../../support/hooks.mjs';

const rows = () => [
  { id: 1, name: '50%', note: 'x', tags: ['a'], price: '10.50', stock: 1 },
  { id: 2, name: '500', note: 'y', tags: ['a', 'b'], price: '9.00', stock: 2 },
  { id: 3, name: 'a_b', note: null, tags: [], price: '100', stock: null },
  { id: 4, name: '6🌱\\', note: 'x', tags: null, price: '0.1', stock: 4 },
];
const fields = (Shop, Item) => `scalar Decimal
  type ${Item} { id: Int!, shop: ${Shop} }
  type ${Shop} { id: Int!, name: String!, note: String, tags: [String!], price: Decimal!, stock: Int, items: [${Item}!]!`;

function answers(start, field, cases) {
  for (const [args, expected, warning] of cases) {
    it(`give [${expected}] for ${args}${warning ? ', with a warning' : ''}`, () => {
      const found = firstOf(start())(`{ ${field}(${args}) { id } }`);
      expect(found.map(({ id }) => id).join()).to.equal(expected);
      expect(printed).to.have.length(warning ? 1 : 0);
      if (warning) expect(printed[0]).to.include(warning);
    });
  }
}

function warns(start, cases) {
  for (const [query, warning] of cases) {
    it(`${warning ? 'warn' : 'say nothing'} of ${query}`, () => {
      firstOf(start())(query);
      expect(printed).to.have.length(warning ? 1 : 0, printed.join('\n'));
      if (warning) expect(printed[0]).to.include(warning);
    });
  }
}

describe("Rows behind a schema of Prisma's", () => {
  const sdl = `${fields('Shop', 'Item')}, _count: ShopCount }
    type ShopCount { items: Int! } type Figures { stock: Int } type AggregateShop { _max: Figures }
    enum Way { asc desc } enum Nulls { first last }
    input Text { equals: String, not: String, notIn: [String!], in: [String!], gt: String, search: String }
    input List { equals: [String!], has: String, hasEvery: [String!], hasSome: [String!], isEmpty: Boolean }
    input Number { equals: Decimal, in: [Decimal!], gt: Decimal }
    input Items { some: Where, none: Where }
    input Where { name: Text, note: Text, tags: List, price: Number, items: Items, shop: Where, OR: [Where!], NOT: [Where!] }
    input Sort { sort: Way!, nulls: Nulls } input Order { stock: Sort }
    input Unique { id: Int, name: String } input Change { increment: Int } input Data { stock: Change }
    type Query { shops(where: Where, orderBy: [Order!], cursor: Unique): [Shop!]!, aggregateShop: AggregateShop!, shopsCount: Int, visitCount: Int }
    type Mutation { updateOneShop(where: Unique!, data: Data!): Shop }`;
  const start = (mocks) =>
    fakeSchema(sdl, {
      rows: { Shop: rows(), Item: [1, 2].map((id) => ({ id, shopId: 2 })) },
      mocks,
    });

  answers(start, 'shops', [
    ['where: { tags: { equals: ["a"] } }', '1'],
    ['where: { tags: { equals: ["b", "a"] } }', ''],
    ['where: { tags: { equals: [] } }', '3'],
    ['where: { tags: { has: "a" } }', '1,2'],
    ['where: { tags: { hasEvery: ["b", "a"] } }', '2'],
    ['where: { tags: { hasEvery: [] } }', '1,2,3'],
    ['where: { tags: { hasSome: ["b", "c"] } }', '2'],
    ['where: { tags: { hasSome: [] } }', ''],
    ['where: { tags: { isEmpty: true } }', '1,2,3,4', 'ignored "where.tags.isEmpty"'],
    ['where: { NOT: { tags: { has: "b" } } }', '1,3'],
    ['where: { note: { not: "x" } }', '2'],
    ['where: { note: { not: null } }', '1,2,4'],
    ['where: { note: { equals: null } }', '3'],
    ['where: { note: { notIn: ["x"] } }', '2'],
    ['where: { note: { notIn: [] } }', '1,2,3,4'],
    ['where: { NOT: { note: { equals: "x" } } }', '2'],
    ['where: { NOT: [{}, { name: { equals: "500" } }] }', '1,3,4'],
    ['where: { NOT: [] }', '1,2,3,4'],
    ['where: { OR: [] }', ''],
    ['where: { OR: [{ name: {} }] }', ''],
    ['where: { OR: [{}, { name: { equals: "500" } }] }', '2'],
    ['where: { OR: [{ name: { search: "a" } }] }', '1,2,3,4', 'ignored "where.OR.name.search"'],
    ['where: { name: { gt: "51" } }', '3,4'],
    ['where: { price: { equals: "10.5" } }', '1'],
    ['where: { price: { in: [9, "100.00"] } }', '2,3'],
    ['where: { items: {} }', '1,2,3,4'],
    ['where: { items: { some: {} } }', '2'],
    ['where: { items: { none: {} } }', '1,3,4'],
    ['orderBy: { stock: { sort: desc } }', '3,4,2,1'],
    ['orderBy: { stock: { sort: desc, nulls: last } }', '4,2,1,3'],
    ['orderBy: { stock: { sort: asc, nulls: first } }', '3,1,2,4'],
    ['cursor: { name: "a_b" }', '3,4'],
    ['cursor: { id: 9 }', ''],
  ]);

  warns(start, [
    ['{ shops { _count { items } } }', 'Shop._count is not worked out from the rows'],
    ['{ aggregateShop { _max { stock } } }', 'AggregateShop._max is not worked out'],
    ['{ shopsCount }', 'Query.shopsCount is not worked out'],
    ['{ visitCount }'],
  ]);

  it('say nothing of an aggregate that the test states', () => {
    start({ Figures: { stock: 4 } }).execute('{ aggregateShop { _max { stock } } }');
    start().execute('{ shopsCount }', { data: { shopsCount: 4 } });
    expect(printed).to.deep.equal([]);
  });

  it('leave a null as it is in an increment', () => {
    const text =
      'mutation { updateOneShop(where: { id: 3 }, data: { stock: { increment: 1 } }) { stock } }';
    expect(firstOf(start())(text).stock).to.equal(null);
  });

  it('try each row once for a condition that goes to and fro', () => {
    const where = `${times(40, () => '{ items: { some: { shop:')} { name: { equals: "none" } } ${'} } }'.repeat(40)}`;
    expect(firstOf(start())(`{ shops(where: ${where}) { id } }`)).to.deep.equal([]);
  });
});

describe("Rows behind a schema of Hasura's", () => {
  const sdl = `${fields('shop', 'item')}, slug: String }
    enum Way { asc desc asc_nulls_first desc_nulls_last }
    enum Constraint { shop_pkey shop_name_key shop_slug_key shop_name_slug_key } enum Column { name note }
    input Text { _eq: String, _neq: String, _nin: [String!], _like: String, _nilike: String, _is_null: Boolean, _null: Boolean, _regex: String }
    input List { _eq: [String!], _in: [[String!]!], _contains: [String!], _contained_in: [String!] }
    input Where { name: Text, note: Text, tags: List, items: Where, _or: [Where!], _not: Where }
    input Order { stock: Way } input Values { id: Int, name: String, note: String, slug: String }
    input Conflict { constraint: Constraint!, update_columns: [Column!]!, where: Where }
    type Figures { stock: Int } type Fields { count(distinct: Boolean, columns: [Column!]): Int!, max: Figures }
    type shop_aggregate { aggregate: Fields, nodes: [shop!]! }
    type Query { shop(where: Where, order_by: [Order!]): [shop!]!, shop_aggregate(limit: Int): shop_aggregate! }
    type Mutation { insert_shop_one(object: Values!, on_conflict: Conflict): shop }`;
  const start = () => fakeSchema(sdl, { rows: { shop: rows(), item: [{ id: 1, shop_id: 2 }] } });

  answers(start, 'shop', [
    ['where: { name: { _like: "50%" } }', '1,2'],
    [String.raw`where: { name: { _like: "50\\%" } }`, '1'],
    [String.raw`where: { name: { _like: "%\\_%" } }`, '3'],
    [String.raw`where: { name: { _like: "6_\\\\" } }`, '4'],
    ['where: { note: { _nilike: "X" } }', '2'],
    ['where: { note: { _nin: [] } }', '1,2,3,4'],
    ['where: { note: { _null: true } }', '3'],
    ['where: { _not: { note: { _eq: "x" } } }', '2'],
    ['where: { _not: { _not: { note: { _neq: "x" } } } }', '2'],
    ['where: { _not: { note: { _is_null: false } } }', '3'],
    ['where: { _not: {} }', ''],
    ['where: { _or: [{}, { name: { _eq: "500" } }] }', '1,2,3,4'],
    ['where: { items: {} }', '2'],
    ['where: { _not: { items: {} } }', '1,3,4'],
    ['where: { tags: { _eq: ["a"] } }', '1'],
    ['where: { tags: { _in: [["a"], []] } }', '1,3'],
    ['where: { tags: { _contains: ["a"] } }', '1,2'],
    ['where: { tags: { _contained_in: [] } }', '1,2,3,4', 'ignored "where.tags._contained_in"'],
    ['where: { name: { _regex: "^5" } }', '1,2,3,4', 'ignored "where.name._regex"'],
    [
      'where: { note: { _eq: null } }',
      '3',
      'got null for "_eq", which Hasura 2 answers with an error',
    ],
    ['order_by: { stock: asc }', '1,2,4,3'],
    ['order_by: { stock: asc_nulls_first }', '3,1,2,4'],
    ['order_by: { stock: desc_nulls_last }', '4,2,1,3'],
  ]);

  const upsert = (object, constraint, rest = 'update_columns: [note]') =>
    `mutation { insert_shop_one(object: { ${object} }, on_conflict: { constraint: ${constraint}, ${rest} }) { id } }`;
  warns(start, [
    ['{ shop_aggregate { aggregate { count } } }'],
    ['{ shop_aggregate { aggregate { max { stock } } } }', 'Fields.max is not worked out'],
    [
      '{ shop_aggregate { aggregate { count(columns: [note]) } } }',
      'Fields.count is not worked out',
    ],
    [upsert('id: 1, note: "z"', 'shop_pkey')],
    [upsert('name: "new"', 'shop_pkey')],
    [upsert('slug: "a", note: "z"', 'shop_slug_key')],
    [upsert('name: "500"', 'shop_name_key'), '"shop_name_key" in "on_conflict", and added a row'],
    [upsert('id: 9, name: "500"', 'shop_name_key'), 'looked for the row by id'],
    [upsert('name: "500", slug: "a"', 'shop_name_slug_key'), 'looked for the row by slug'],
    [upsert('slug: "a"', 'shop_pkey'), 'looked for the row by slug'],
    [upsert('id: 1', 'shop_pkey', 'update_columns: []'), 'which Hasura would not return'],
    [
      upsert(
        'id: 1, note: "z"',
        'shop_pkey',
        'update_columns: [note], where: { note: { _eq: "y" } }',
      ),
      'ignored "where" in "on_conflict"',
    ],
  ]);

  it('count the page, where an aggregate has a limit', () => {
    const { aggregate } = firstOf(start())('{ shop_aggregate(limit: 3) { aggregate { count } } }');
    expect(aggregate.count).to.equal(3);
  });

  it("count all the rows, in a wrapper that is not Hasura's", () => {
    const fake = fakeSchema(
      `type Query { shops(limit: Int): Shops! } type Shop { id: ID! }
      type Shops { items: [Shop!]!, aggregate: Figures! } type Figures { count: Int! }`,
      { rows: { Shop: [{}, {}, {}] } },
    );
    const { data } = fake.execute('{ shops(limit: 1) { items { id } aggregate { count } } }');
    expect([data.shops.items.length, data.shops.aggregate.count]).to.eql([1, 3]);
  });
});
