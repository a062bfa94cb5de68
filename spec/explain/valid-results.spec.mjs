import { expect } from 'chai';
import fc from 'fast-check';
import * as graphql from 'graphql';
import { QueryMock } from 'querymock';
import { ENDPOINT, jsonPost } from '../support/helpers.mjs';

// Near names, shared fields and overlapping interfaces, to tempt every heuristic.
const shared = 'id: ID! title(upper: Boolean): String meta: JSON owner: Node data: Item';
const schema = graphql.buildSchema(`
  scalar JSON
  interface Node { id: ID! }
  interface Titled { ${shared} }
  union Item = Book | Books | Card | Cart | Title
  type Book implements Node & Titled { ${shared} pages: Int items: [[Item]] }
  type Books implements Node { id: ID! pages: Int book: Book }
  type Card implements Node & Titled { ${shared} titles: [Titled!] }
  type Cart implements Node { id: ID! owner: Node items: [[Item]] }
  type Title implements Titled { ${shared} }
  type Query { book: Book data: Item node: Node titles: [Titled!] items: [[Item]] }
`);
const composites = Object.values(schema.getTypeMap()).filter(
  (type) => graphql.isCompositeType(type) && !type.name.startsWith('__'),
);

/** A document, from a stream of choices. */
function documentFrom(choose) {
  const fragments = [];
  const directive = () => choose(['', '', '', '', ' @skip(if: $a)', ' @include(if: $b)']);
  function select(type, depth) {
    const one = () => {
      const fields = Object.values(type.getFields?.() ?? {});
      const kind = choose(['field', 'field', 'field', 'fragment', 'fragment', 'typename']);
      if (kind === 'fragment' || (kind === 'field' && fields.length === 0)) {
        if (depth === 0) return '__typename';
        const on = choose(composites.filter((it) => graphql.doTypesOverlap(schema, it, type)));
        const body = select(on, depth - 1);
        if (choose([true, false])) return `... on ${on.name}${directive()} ${body}`;
        return `...F${fragments.push(`fragment F${fragments.length + 1} on ${on.name} ${body}`)}${directive()}`;
      }
      if (kind === 'typename') return `${choose(['', '', 'kind: '])}__typename${directive()}`;
      const field = choose(fields);
      const inner = graphql.getNamedType(field.type);
      const isLeaf = graphql.isLeafType(inner);
      if (!isLeaf && depth === 0) return '__typename';
      const plain = choose([true, true, false]);
      const head = plain
        ? field.name
        : `${field.name}s_: ${field.name}${field.args.length ? '(upper: true)' : ''}`;
      return `${head}${directive()} ${isLeaf ? '' : select(inner, depth - 1)}`;
    };
    return `{ ${Array.from({ length: choose([1, 2, 3, 4]) }, one).join(' ')} }`;
  }
  const body = select(schema.getQueryType(), 4);
  const switches = 'on: __typename @skip(if: $a) @include(if: $b)';
  return `query Q($a: Boolean = false, $b: Boolean!) { ${switches} ... ${body} } ${fragments.join(' ')}`;
}

/** Resolves from a small graph in which an id always means the same values. */
function fieldResolver({ id = 0 }, { upper }, _context, { fieldName, returnType, parentType }) {
  const make = (type, n) => {
    if (!graphql.isNonNullType(type) && n % 7 === 0) return null;
    const inner = graphql.getNullableType(type);
    if (graphql.isListType(inner)) return [1, 2].map((step) => make(inner.ofType, n + step));
    if (inner.name === 'JSON') return { __typename: 'Book', id: 1, list: [n] };
    if (graphql.isLeafType(inner)) return upper ? n + 100 : n;
    const types = graphql.isAbstractType(inner) ? schema.getPossibleTypes(inner) : [inner];
    return { __typename: types[n % types.length].name, id: n % 3 };
  };
  return fieldName === 'id' ? id : make(returnType, id + fieldName.length + parentType.name.length);
}

async function warningsFor(query, variables, config, options) {
  const queryMock = new QueryMock(options);
  queryMock.mockQuery({ name: 'Q', ...config });
  await queryMock.fetch(ENDPOINT, jsonPost({ query, variables }));
  return queryMock.warnings();
}

function execution(generate) {
  const choose = (choices) => choices[generate(fc.noBias, fc.nat(choices.length - 1))];
  const query = documentFrom(choose);
  const variables = { a: choose([true, false, undefined]), b: choose([true, false]) };
  const variableValues = JSON.parse(JSON.stringify(variables));
  const { data, errors } = graphql.graphqlSync({
    schema,
    source: query,
    rootValue: {},
    variableValues,
    fieldResolver,
  });
  expect(errors, query).to.equal(undefined);
  return { query, variables, data };
}

describe('A result of real execution', () => {
  it('raises nothing, with or without the schema', () =>
    fc.assert(
      fc.asyncProperty(fc.gen(), async (generate) => {
        const { query, variables, data } = execution(generate);
        const customHandler = () => [200, { data }];
        expect(await warningsFor(query, variables, { data }), query).to.deep.equal([]);
        expect(
          await warningsFor(query, variables, { customHandler }, { schema }),
          query,
        ).to.deep.equal([]);
      }),
      { seed: 13, numRuns: 200, endOnFailure: true },
    ));

  it('raises a warning once any of its root fields is taken out', () =>
    fc.assert(
      fc.asyncProperty(fc.gen(), async (generate) => {
        const { query, variables, data } = execution(generate);
        for (const key of Object.keys(data).filter((it) => it !== '__typename')) {
          const found = await warningsFor(query, variables, {
            data: { ...data, [key]: undefined },
          });
          expect(
            found.map(({ path }) => path),
            query,
          ).to.deep.equal([[key]]);
        }
      }),
      { seed: 13, numRuns: 30, endOnFailure: true },
    ));
});
