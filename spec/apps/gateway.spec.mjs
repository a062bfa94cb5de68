import { createRequire } from 'node:module';
import path from 'node:path';
import { expect } from 'chai';
import {
  buildClientSchema,
  getIntrospectionQuery,
  lexicographicSortSchema,
  printSchema,
} from 'graphql';
import { fakeSchema } from 'querymock';
import { FOLDER, sdlOf } from '../support/federation.mjs';
import { folderWith, mounted, ORIGIN } from '../support/helpers.mjs';
import { later } from '../support/hooks.mjs';
import { freshProject } from '../support/packed.mjs';
import { serve } from '../support/serve.mjs';

// Without it, the gateway reports to Apollo and looks for the metadata services of clouds.
process.env.APOLLO_TELEMETRY_DISABLED = 'true';

const names = ['accounts', 'products', 'reviews'];
const rows = {
  accounts: {
    User: [
      { id: '1', name: 'Ada' },
      { id: '2', name: 'Bo' },
    ],
  },
  products: {
    Product: [
      { upc: 'tea', name: 'Tea', weight: 3 },
      { upc: 'cup', name: 'Cup' },
    ],
  },
  reviews: {
    Review: [
      { body: 'Strong', author: { id: '2' }, product: { upc: 'tea' } },
      { body: 'Chipped', author: { id: '1' }, product: { upc: 'cup' } },
      { body: 'Fine', author: { id: '1' }, product: { upc: 'tea' } },
    ],
  },
};
const JOIN = '{ me { name reviews { body product { name reviews { author { name } } } } } }';
const by = (...authors) => authors.map((name) => ({ author: { name } }));
const joined = {
  me: {
    name: 'Ada',
    reviews: [
      { body: 'Chipped', product: { name: 'Cup', reviews: by('Ada') } },
      { body: 'Fine', product: { name: 'Tea', reviews: by('Bo', 'Ada') } },
    ],
  },
};

describe('Apollo Gateway over three fake subgraphs', () => {
  let load;

  before(async () => {
    const cwd = await freshProject(
      '@apollo/gateway@2.14.4',
      '@apollo/server@5.5.4',
      '@apollo/subgraph@2.14.4',
      'graphql@16.15.0',
    );
    load = createRequire(path.join(cwd, 'package.json'));
  });

  /** Composes the subgraphs at these URLs. Resolves to a function that asks the gateway. */
  async function gatewayOver(urls) {
    const { ApolloGateway, IntrospectAndCompose } = load('@apollo/gateway');
    const { ApolloServer } = load('@apollo/server');
    const subgraphs = names.map((name, index) => ({ name, url: urls[index] }));
    const gateway = new ApolloGateway({ supergraphSdl: new IntrospectAndCompose({ subgraphs }) });
    const server = new ApolloServer({ gateway });
    await server.start();
    later(() => server.stop());
    return async (query) =>
      JSON.parse(JSON.stringify((await server.executeOperation({ query })).body.singleResult));
  }

  async function inProcess(optionsOf = () => ({})) {
    const urls = names.map((name) => `${ORIGIN}/${name}`);
    const [accounts, products, reviews] = names.map((name, index) =>
      mounted({ schema: fakeSchema(sdlOf(name), optionsOf(name)), autoMock: true }, urls[index]),
    );
    return { accounts, products, reviews, ask: await gatewayOver(urls) };
  }

  for (const [key, fields, selection, sent] of [
    ['"__typename"', 'n: Int', '__typename', {}],
    ['"__typename id"', 'id: ID!', 'id', { id: '1' }],
    ['"o { __typename id }"', 'o: O!', 'o { id }', { o: { __typename: 'O', id: '1' } }],
    ['["upc", "sku"]', 'upc: ID!, sku: String', 'upc sku', { upc: '1', sku: 'a' }],
    ['upc', 'upc: ID!', 'upc', { upc: 1 }],
    ['"upc, sku"', 'upc: ID!, sku: String', 'upc sku', { upc: '1', sku: null }],
    ['"... on T { upc }"', 'upc: ID!', 'upc', { upc: '1' }],
    ['"o { id } o { n }"', 'o: O!', 'o { id n }', { o: { id: '1', n: 2 } }],
    ['"os { id }"', 'os: [O!]!', 'os { id }', { os: [{ id: '1' }, { id: '2' }, { id: '3' }] }],
    ['"j"', 'j: JSON!', 'j', { j: { a: [1] } }],
  ]) {
    it(`is sent what @apollo/subgraph would send for the key ${key}`, async () => {
      const sdl = `scalar JSON type O { id: ID!, n: Int } type T @key(fields: ${key}) { ${fields} }`;
      const source = `query ($sent: [_Any!]!) { _entities(representations: $sent) { ... on T { ${selection} } } }`;
      const variables = { sent: [{ __typename: 'T', ...sent }] };
      const { graphql, parse } = load('graphql');
      const schema = load('@apollo/subgraph').buildSubgraphSchema(parse(sdl));
      const theirs = await graphql({ schema, source, variableValues: variables });
      expect(theirs).to.have.all.keys('data');
      expect(JSON.stringify(fakeSchema(sdl).execute(source, { variables }))).to.equal(
        JSON.stringify(theirs),
      );
    });
  }

  it('joins their rows in-process', async () => {
    const { ask } = await inProcess((name) => ({ rows: rows[name] }));
    expect(await ask(JOIN)).to.deep.equal({ data: joined });
  });

  it('joins their rows through querymock serve', async () => {
    const folder = folderWith(Object.fromEntries(names.map((it) => [`${it}.json`, rows[it]])));
    const urls = [];
    for (const name of names) {
      const schema = path.join(FOLDER, `${name}.graphql`);
      urls.push((await serve(folder, schema, '--rows', `${name}.json`)).url);
    }
    expect(await (await gatewayOver(urls))(JOIN)).to.deep.equal({ data: joined });
  });

  it('joins generated entities, which are those of their own subgraphs', async () => {
    const { ask } = await inProcess();
    const { data } = await ask('{ me { reviews { author { id name } product { upc name } } } }');
    expect(data.me.reviews).to.have.length(2);
    for (const { author, product } of data.me.reviews) {
      const direct = `{ user(id: "${author.id}") { id name } product(upc: "${product.upc}") { upc name } }`;
      expect(await ask(direct)).to.deep.equal({ data: { user: author, product } });
    }
  });

  it('sends what a field requires to a mock of _entities', async () => {
    const { ask, reviews } = await inProcess((name) => ({ rows: rows[name] }));
    const entities = reviews.mockQuery({
      field: '_entities',
      data: { _entities: [{ returnCost: 6 }] },
    });
    expect(await ask('{ product(upc: "tea") { returnCost } }')).to.deep.equal({
      data: { product: { returnCost: 6 } },
    });
    entities.assertCalledWith({
      variables: { representations: [{ __typename: 'Product', upc: 'tea', weight: 3 }] },
    });
  });

  it("passes on a subgraph's failure", async () => {
    const { ask, reviews } = await inProcess();
    reviews.mockQuery({ field: '_entities', status: 503 });
    const { errors } = await ask('{ me { reviews { body } } }');
    expect(errors[0].message).to.include('503');
  });

  it("has the API that the supergraph's fake has", async () => {
    const { ask } = await inProcess();
    const api = ({ data }) => printSchema(lexicographicSortSchema(buildClientSchema(data)));
    const query = getIntrospectionQuery();
    expect(api(fakeSchema(sdlOf('supergraph')).execute(query))).to.equal(api(await ask(query)));
  });
});
