import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { expect } from 'chai';
import * as graphql from 'graphql';
import { fakeSchema, gql } from 'querymock/schema';
import { library } from '../support/library.mjs';
import { node } from '../support/run.mjs';

/** Loads graphql afresh, so that none of its classes is ours. */
function anotherGraphql() {
  const require = createRequire(import.meta.url);
  const entry = require.resolve('graphql').replace(/\.mjs$/, '.js');
  const own = Object.entries(require.cache).filter(([file]) => file.startsWith(dirname(entry)));
  for (const [file] of own) delete require.cache[file];
  const other = require(entry);
  Object.assign(require.cache, Object.fromEntries(own));
  expect(other.GraphQLSchema).not.to.equal(graphql.GraphQLSchema);
  return other;
}

function schemaWithResolvers(g) {
  const Day = new g.GraphQLScalarType({
    name: 'Day',
    serialize: (date) => date.toJSON().slice(0, 10),
    parseValue: (text) => new Date(text),
  });
  const Size = new g.GraphQLEnumType({
    name: 'Size',
    values: { SMALL: { value: 1 }, LARGE: { value: 2 } },
  });
  const Filter = new g.GraphQLInputObjectType({
    name: 'Filter',
    fields: { days: { type: new g.GraphQLList(Day) } },
  });
  const text = { type: g.GraphQLString };
  const Cat = new g.GraphQLObjectType({
    name: 'Cat',
    fields: {
      name: text,
      colour: text,
      size: { type: Size },
      born: { type: Day },
      shout: { ...text, resolve: ({ name }) => name.toUpperCase() },
    },
  });
  const Dog = new g.GraphQLObjectType({ name: 'Dog', fields: { name: text } });
  const Pet = new g.GraphQLUnionType({
    name: 'Pet',
    types: [Dog, Cat],
    resolveType: ({ size }) => (size ? 'Cat' : 'Dog'),
  });
  const pets = {
    type: new g.GraphQLList(Pet),
    args: { size: { type: Size, defaultValue: 2 }, filter: { type: Filter } },
    resolve: async (_, { size, filter }) =>
      new Set([{ name: () => 'real', size, born: filter.days[0] }, {}]),
  };
  return new g.GraphQLSchema({
    query: new g.GraphQLObjectType({ name: 'Query', fields: { pets, stray: { type: Cat } } }),
  });
}

describe('A schema source', () => {
  const query = '{ search { __typename ... on Book { id genre createdAt author { name } } } }';
  const expected = fakeSchema(library).execute(query);
  const built = graphql.buildSchema(library);
  const introspection = graphql.introspectionFromSchema(graphql.lexicographicSortSchema(built));

  for (const [what, source] of [
    ['a document', () => gql(library)],
    [
      'an array',
      () => [
        library,
        gql`
          extend type Query {
            extra: Int
          }
        `,
      ],
    ],
    ['a GraphQLSchema', () => built],
    ["another graphql's schema", () => anotherGraphql().buildSchema(library)],
    ['an introspection result', () => introspection],
    ['an introspection result in its data wrapper', () => ({ data: introspection })],
  ]) {
    it(`gives the same values as ${what}`, () => {
      expect(fakeSchema(source()).execute(query)).to.deep.equal(expected);
    });
  }

  it('keeps the directives of a GraphQLSchema, and its isTypeOf', () => {
    const schema = graphql.buildSchema(
      `directive @tag(name: String = "a") repeatable on FIELD ${library}`,
    );
    schema.getQueryType().getFields().search.resolve = () => [{ minutes: 1 }, { minutes: 2 }, {}];
    schema.getType('Movie').isTypeOf = (value) => 'minutes' in value;
    schema.getType('Book').isTypeOf = (value) => !('minutes' in value);
    const fake = fakeSchema(schema, { preserveResolvers: true });
    expect(fake.sdl()).to.equal(graphql.printSchema(schema));
    expect(
      fake.execute('{ search @tag { __typename } }').data.search.map((it) => it.__typename),
    ).to.deep.equal(['Movie', 'Movie', 'Book']);
  });

  it('prints as SDL', () => {
    expect([fakeSchema(library).sdl(), fakeSchema(built).sdl()]).to.deep.equal(
      Array(2).fill(graphql.printSchema(built)),
    );
  });

  it('is built once for the same text', () => {
    const schemas = [library, `${library} `.slice(0, -1)].map((text) => {
      let seen;
      fakeSchema(text).execute('{ book { id } }', {
        data: { book: (...args) => void (seen = args[3].schema) },
      });
      return seen;
    });
    expect(schemas[0]).to.equal(schemas[1]).and.be.instanceOf(graphql.GraphQLSchema);
  });

  for (const [whose, load] of [
    ['our', () => graphql],
    ['another', anotherGraphql],
  ]) {
    it(`from ${whose} graphql runs its resolvers only with preserveResolvers, and is never changed`, async () => {
      const schema = schemaWithResolvers(load());
      const pets =
        '{ pets(filter: { days: ["2020-02-03"] }) { __typename ... on Cat { name size born colour } } stray { name shout } }';
      const { resolve } = schema.getQueryType().getFields().pets;
      expect(JSON.stringify(fakeSchema(schema).execute(pets)))
        .to.include('"pets":[{')
        .and.not.match(/real|errors/);

      const { data } = await fakeSchema(schema, {
        preserveResolvers: true,
        mocks: { Cat: { size: 'SMALL', colour: 'mocked' } },
      }).execute(pets);
      expect(data.pets).to.deep.equal([
        { __typename: 'Cat', name: 'real', size: 'LARGE', born: '2020-02-03', colour: 'mocked' },
        { __typename: 'Dog' },
      ]);
      expect(data.stray.shout).to.equal(data.stray.name.toUpperCase());
      expect([
        schema.getQueryType().getFields().pets.resolve,
        schema.getType('Cat').getFields().name.resolve,
      ]).to.deep.equal([resolve, undefined]);
    });
  }

  it('may have the harmless defects of real schemas', () => {
    const sdl = `
      extend schema @link(url: "https://example.com/federation", import: ["@key"])
      extend type Query { user: User @aws_iam, lonely: Unimplemented }
      extend type User @key(fields: "id") { id: ID! @external, seen: AWSDateTime, "Twice" seen: AWSDateTime }
      type Query { user: User }
      interface Unimplemented { id: ID }`;
    const { data } = fakeSchema(sdl).execute('{ user { seen } lonely { id } }');
    expect([new Date(data.user.seen).toJSON(), data.lonely]).to.deep.equal([data.user.seen, null]);
  });

  for (const [source, message] of [
    ['type Query {\n  a Int\n}', 'line 2, column 5: Syntax Error'],
    [
      'type Query {\n  a: Strng\n}',
      'line 2, column 6: Unknown type "Strng". Did you mean "String"?',
    ],
    ['type Query {\n  a: Int\n  a: ID\n}', 'line 3, column 3: Query.a is defined twice'],
    [
      'type Query { a: A }\ntype A { b: ID }\nenum A { B }',
      'line 3, column 6: "A" is defined twice',
    ],
    ['interface I { a: ID }\ntype Query implements I { b: ID }', 'line 2'],
    [['type Query { a: A }', '\ntype A {'], 'source 2, line 2'],
    ['type A { a: ID }', 'no Query type'],
    ['./schema.graphql', './schema.graphql: no such file'],
    [{ __schema: {} }, 'introspection result is unusable'],
    [{ posts: [] }, 'use fakeSchemaFromData'],
  ]) {
    it(`is refused: ${message}`, () => {
      expect(() => fakeSchema(source)).to.throw(message);
    });
  }

  it('needs no nock through querymock/schema, and the main entry loads nothing heavy', async () => {
    const loaded = (entry) =>
      node(['-p', `require('${entry}'), Object.keys(require.cache).join()`]);
    const [schema, main] = await Promise.all([loaded('querymock/schema'), loaded('querymock')]);
    expect(schema.stdout).to.include('graphql').and.not.match(/nock/);
    expect(main.stdout)
      .to.include('nock')
      .and.not.match(/[\\/](ws|graphql-ws|ajv|inflection|busboy|jsonc-parser|vendor|server)[\\/]/);
  });
});
