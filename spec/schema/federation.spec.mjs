import fs from 'node:fs';
import { expect } from 'chai';
import { buildClientSchema, getIntrospectionQuery, parse, print } from 'graphql';
import { fakeSchema, mockList } from 'querymock';
import { firstOf } from '../support/fakes.mjs';
import { FOLDER, sdlOf } from '../support/federation.mjs';
import { ask, ENDPOINT, mounted } from '../support/helpers.mjs';

const [accounts, products, reviews, supergraph] = 'accounts products reviews supergraph'
  .split(' ')
  .map(sdlOf);

const entitiesQuery = (selection) =>
  `query ($representations: [_Any!]!) { _entities(representations: $representations) { ${selection} } }`;
const run = (fake, selection, representations, data) =>
  fake.execute(entitiesQuery(selection), { variables: { representations }, data });
/** The entities of one type, which must all be found without an error. */
const entities = (fake, __typename, fields, ...keys) =>
  firstOf(fake)(entitiesQuery(`... on ${__typename} { ${fields} }`), {
    variables: { representations: keys.map((key) => ({ __typename, ...key })) },
  });
const serviceSdl = (fake) => firstOf(fake)('{ _service { sdl } }').sdl;
const introspect = (fake) => buildClientSchema(fake.execute(getIntrospectionQuery()).data);
const user = (id) => ({ __typename: 'User', id });

describe("A subgraph's _service", () => {
  it('is the SDL with its directives and extensions, in federation 1 and 2', () => {
    for (const sdl of [accounts, products, reviews])
      expect(print(parse(serviceSdl(fakeSchema(sdl))))).to.equal(print(parse(sdl)));
  });

  it('joins several sources, without their operations, and defines each type once', () => {
    const fake = fakeSchema([reviews, 'type User { karma: Int }', 'query Mine { a }']);
    expect(serviceSdl(fake)).to.include('extend type User {').and.not.include('Mine');
  });

  it('is untouched by nulls and by the mock of a scalar, and yields to a mock of its own', () => {
    const fake = fakeSchema(reviews, { nulls: 'always', mocks: { String: 'x' } });
    expect(serviceSdl(fake)).to.include('@key(fields: "upc")');
    expect(serviceSdl(fake.extend({ mocks: { '_Service.sdl': 'other' } }))).to.equal('other');
  });

  it('needs no mock on a QueryMock', async () => {
    const queryMock = mounted({ schema: accounts, fill: false });
    expect((await ask(ENDPOINT, '{ _service { sdl } }')).data._service.sdl).to.include('@key');
    queryMock.verify();
  });

  it('is there without _entities if no type is an entity', () => {
    const sdl = `extend schema @link(url: "https://specs.apollo.dev/federation/v2.0") type Query { a: Int }`;
    const fields = introspect(fakeSchema(sdl)).getQueryType().getFields();
    expect(fields).to.have.keys('a', '_service');
  });

  it('is not added to other schemas', () => {
    for (const key of [
      '',
      '@model @key(fields: ["id"])',
      '@key(name: "byId", fields: ["id"])',
      '@key(selectionSet: "{ id }")',
    ]) {
      const fake = fakeSchema(`type Query { a: A } type A ${key} { id: ID }`);
      expect(introspect(fake).getQueryType().getFields()).to.have.keys('a');
    }
  });
});

describe("A subgraph's _entities", () => {
  it('has an object for each representation, in order, with its single, compound or nested key', () => {
    const keys = [
      { __typename: 'Variant', sku: 'tee', size: 3 },
      { __typename: 'Product', upc: '2' },
      { __typename: 'Listing', number: 9, shop: { id: 'leeds' } },
      { __typename: 'Product', upc: '1' },
      { __typename: 'Product', upc: '2' },
    ];
    const selection = `__typename ... on Product { upc } ... on Variant { sku size }
      ... on Listing { number shop { id } }`;
    const fake = fakeSchema(products);
    expect(run(fake, selection, keys)).to.deep.equal({ data: { _entities: keys } });
    expect(run(fake, selection, [])).to.deep.equal({ data: { _entities: [] } });
  });

  it('lists the types with a resolvable key, under whichever name @key is imported', () => {
    const link = (rest) =>
      `extend schema @link(url: "https://specs.apollo.dev/federation/v2.5"${rest})`;
    for (const [header, key] of [
      [link(''), 'federation__key'],
      [link(', as: "fed"'), 'fed__key'],
      [link(', import: [{ name: "@key", as: "@primary" }]'), 'primary'],
    ]) {
      const fake = fakeSchema(`${header} type A @${key}(fields: "n") { n: Int }
        type B @${key}(fields: "n", resolvable: false) { n: Int }`);
      expect(introspect(fake).getType('_Entity').getTypes().join()).to.equal('A');
      expect(entities(fake, 'A', 'n', { n: 1 })).to.deep.equal([{ n: 1 }]);
    }
  });

  it('works under a root of another name, and in SDL that declares it', () => {
    const entity = 'extend type A @key(fields: "n") { n: Int @external }';
    for (const rest of [
      'schema { query: Root } type Root { a: A }',
      `union _Entity = A type _Service { sdl: String }
       type Query { _entities(representations: [_Any!]!): [_Entity]!, _service: _Service! }`,
    ])
      expect(entities(fakeSchema([entity, rest]), 'A', 'n', { n: 4 })).to.deep.equal([{ n: 4 }]);
  });

  for (const [representation, message] of [
    [{ __typename: 'Variant', sku: 'tee' }, 'fits no key of Variant. It needs "sku size"'],
    [{ __typename: 'Variant', sku: 'tee', size: 'L' }, 'fits no key of Variant'],
    [{ __typename: 'Listing', number: 1, shop: {} }, 'It needs "number shop { id }"'],
    [{ __typename: 'Product', upc: null }, 'fits no key of Product'],
    [{ __typename: 'Prodcut', upc: '1' }, 'Did you mean "Product"?'],
    [{ __typename: 'Shop', id: '1' }, '"Shop", which has no resolvable @key'],
    [{ upc: '1' }, 'must be an object with a "__typename"'],
    ['1', 'must be an object with a "__typename"'],
  ]) {
    it(`fails ${JSON.stringify(representation)} at its own position`, () => {
      const good = { __typename: 'Product', upc: '1' };
      const { data, errors } = run(fakeSchema(products), '... on Product { upc }', [
        good,
        representation,
        good,
      ]);
      expect(data._entities).to.deep.equal([{ upc: '1' }, null, { upc: '1' }]);
      expect(errors.map(({ path }) => path)).to.deep.equal([['_entities', 1]]);
      expect(errors[0].message).to.include('representations[1]').and.include(message);
    });
  }

  it('loads a key that is no selection, and fits nothing to it', () => {
    const fake = fakeSchema('type A @key(fields: "n {") { n: Int }');
    const { errors } = run(fake, '__typename', [{ __typename: 'A', n: 1 }]);
    expect(errors[0].message).to.include('It needs "n {"');
  });
});

describe('A key', () => {
  it('of __typename alone is that of the one object of its type', () => {
    const sdl =
      'type Query { viewer: Viewer } type Viewer @key(fields: "__typename") { name: String }';
    const { viewer } = fakeSchema(sdl).execute('{ viewer { name } }').data;
    expect(entities(fakeSchema(sdl), 'Viewer', 'name', {})).to.deep.equal([viewer]);
    const withRow = fakeSchema(sdl, { rows: { Viewer: [{ name: 'Ada' }] } });
    expect(entities(withRow, 'Viewer', 'name', {})).to.deep.equal([{ name: 'Ada' }]);
  });

  it('that is inside a fragment tells rows apart', () => {
    const sdl = 'type T @key(fields: "... on T { upc }") { upc: ID!, n: Int }';
    const fake = fakeSchema(sdl, { rows: { T: [1, 2].map((n) => ({ upc: String(n), n })) } });
    expect(entities(fake, 'T', 'n', { upc: '2' })).to.deep.equal([{ n: 2 }]);
  });
});

describe('An entity is the same', () => {
  it('by its id, in any fake of that seed', () => {
    const { me, user } = fakeSchema(accounts).execute(
      '{ me { id name email } user(id: 7) { id name email } }',
    ).data;
    expect(
      entities(fakeSchema(accounts), 'User', 'id name email', { id: me.id }, { id: 7 }),
    ).to.deep.equal([me, user]);
  });

  it('by each of its keys, whichever comes first', () => {
    const fake = fakeSchema(accounts);
    const find = (key) => entities(fake, 'User', 'id name email', key)[0];
    const [first, second] = [find({ id: '1' }), find({ email: 'ada@example.com' })];
    expect([find({ email: first.email }), find({ id: second.id })]).to.deep.equal([first, second]);
  });

  it('in a key that an earlier reply showed and a later one left out', () => {
    const fake = fakeSchema(accounts);
    const [{ id }] = entities(fake, 'User', 'id', { email: 'ada@example.com' });
    expect(firstOf(fake)(`{ user(id: "${id}") { id } }`)).to.deep.equal({ id });
    expect(entities(fake, 'User', 'email', { id })).to.deep.equal([{ email: 'ada@example.com' }]);
  });

  it('as under a root field that takes its key', () => {
    const [entity] = entities(fakeSchema(products), 'Product', 'name weight', { upc: '1' });
    expect(firstOf(fakeSchema(products))('{ product(upc: "1") { name weight } }')).to.deep.equal(
      entity,
    );
  });

  for (const [field, type, fields] of [
    ['topProducts', 'Product', 'upc name weight'],
    ['variants', 'Variant', 'sku size color'],
    ['listings', 'Listing', 'number shop { id city } title'],
  ]) {
    it(`as where ${field} showed it, without an id`, () => {
      const fake = fakeSchema(products);
      const shown = firstOf(fake)(`{ ${field} { ${fields} } }`);
      const keys = shown.map(({ upc, sku, size, number, shop }) => ({
        ...{ upc, sku, size, number },
        shop: shop && { id: shop.id },
      }));
      expect(entities(fake, type, fields, ...keys)).to.deep.equal(shown);
    });
  }

  it('as where an async override gave its key under an alias, until reset()', async () => {
    const fake = fakeSchema(products);
    const find = () => entities(fake, 'Product', 'name weight', { upc: '1' })[0];
    const before = find();
    const { data } = await fake.execute('{ topProducts { code: upc name weight } }', {
      data: { topProducts: [{ code: async () => '1' }] },
    });
    expect({ code: '1', ...find() }).to.deep.equal(data.topProducts[0]);
    expect(find()).not.to.deep.equal(before);
    fake.reset();
    expect(find()).to.deep.equal(before);
  });

  it('under the name of an entity interface', () => {
    const fake = fakeSchema(products, { listLengths: { 'Query.media': 6 } });
    const shown = firstOf(fake)('{ media { __typename id title } }');
    const keys = shown.map(({ id }) => ({ id }));
    expect(entities(fake, 'Media', '__typename id title', ...keys)).to.deep.equal(shown);
  });
});

describe('An entity with rows', () => {
  const rows = {
    Product: [{ upc: '1', name: 'Tea' }],
    Variant: [
      { sku: 'tee', size: 1, color: 'red' },
      { sku: 'tee', size: 2, color: 'blue' },
    ],
    Shop: [{ id: 'a' }, { id: 'b' }],
    Listing: [
      { number: 1, shopId: 'a', title: 'In A' },
      { number: 1, shop: { id: 'b' }, title: 'In B' },
    ],
    Film: [{ id: '1', title: 'Alien' }],
  };

  it('is the row that has its key, or null', () => {
    const fake = fakeSchema(products, { rows });
    const find = (type, field, ...keys) =>
      entities(fake, type, field, ...keys).map((it) => it && it[field]);
    expect(find('Product', 'name', { upc: '2' }, { upc: '1' })).to.deep.equal([null, 'Tea']);
    const sizes = [2, 3].map((size) => ({ sku: 'tee', size }));
    expect(find('Variant', 'color', ...sizes)).to.deep.equal(['blue', null]);
    const shops = ['b', 'a', 'c'].map((id) => ({ number: 1, shop: { id } }));
    expect(find('Listing', 'title', ...shops)).to.deep.equal(['In B', 'In A', null]);
    expect(find('Media', 'title', { id: 1 }, { id: 2 })).to.deep.equal(['Alien', null]);
  });

  it('has the generated values of the row, and follows its changes', () => {
    const fake = fakeSchema(products, { rows });
    fake.execute('mutation { updateProduct(upc: "1", name: "Green tea") { upc } }');
    const shown = firstOf(fake)('{ topProducts { name weight } }');
    expect(shown[0].name).to.equal('Green tea');
    expect(entities(fake, 'Product', 'name weight', { upc: '1' })).to.deep.equal(shown);
  });

  it('is found by a second key, also one that was generated', () => {
    const fake = fakeSchema(accounts, { rows: { User: [{ id: '1' }, { id: '2' }] } });
    const { email } = firstOf(fake)('{ user(id: 2) { email } }');
    expect(entities(fake, 'User', 'id', { email })).to.deep.equal([{ id: '2' }]);
  });

  it('is the row where an override gives its key', () => {
    const data = { topProducts: [{ upc: '1' }] };
    const fake = fakeSchema(products, { rows: { Product: [{ upc: '0' }, ...rows.Product] } });
    expect(firstOf(fake)('{ topProducts { name } }', { data })).to.deep.equal([{ name: 'Tea' }]);
  });

  const Review = [
    { id: '1', body: 'Good', author: { id: 'ada' }, product: { upc: '1' } },
    { id: '2', body: 'Bad', authorId: 'bo', product: { upc: '2' } },
  ];

  for (const [having, more] of [
    ['no rows of its own', {}],
    ['rows', { User: [{ id: 'bo' }], Product: [{ upc: '2' }, { upc: '3' }] }],
  ]) {
    it(`lists the rows that name it, if it has ${having}`, () => {
      const fake = fakeSchema(reviews, { rows: { Review, ...more } });
      const bad = { reviews: [{ body: 'Bad' }] };
      expect(entities(fake, 'User', 'reviews { body }', { id: 'bo' })).to.deep.equal([bad]);
      expect(
        entities(fake, 'Product', 'reviews { body }', { upc: '2' }, { upc: '3' }),
      ).to.deep.equal([bad, { reviews: [] }]);
    });
  }

  it('is the row where another row names its key', () => {
    const fake = fakeSchema(reviews, { rows: { Review, Product: [{ upc: '2', returnCost: 5 }] } });
    expect(entities(fake, 'Review', 'product { returnCost }', { id: '2' })).to.deep.equal([
      { product: { returnCost: 5 } },
    ]);
  });
});

describe('Mocks of an entity', () => {
  const names = '... on User { id name }';

  it('apply by type and by field, below its key', () => {
    const mocks = {
      User: (_, { id }) => ({ id: 'other', name: `User ${id}` }),
      'User.email': ({ id }) => `${id}@example.com`,
    };
    expect(
      entities(fakeSchema(accounts, { mocks }), 'User', 'id name email', { id: '1' }),
    ).to.deep.equal([{ id: '1', name: 'User 1', email: '1@example.com' }]);
  });

  it('apply by the union, to the types that they fit', () => {
    const fake = fakeSchema(products, { mocks: { _Entity: { name: 'Tea' } } });
    expect(entities(fake, 'Product', 'name', { upc: '1' })).to.deep.equal([{ name: 'Tea' }]);
    expect(entities(fake, 'Book', 'id', { id: '1' })).to.deep.equal([{ id: '1' }]);
  });

  it('may make it null or an error', () => {
    const mocks = { User: (_, { id }) => ({ 1: null, 2: new Error('Gone') })[id] };
    const { data, errors } = run(
      fakeSchema(accounts, { mocks }),
      '__typename',
      ['1', '2', '3'].map(user),
    );
    expect(data._entities).to.deep.equal([null, null, { __typename: 'User' }]);
    expect(errors.map(({ message, path }) => [message, path])).to.deep.equal([
      ['Gone', ['_entities', 1]],
    ]);
  });

  it('see the fields that a gateway sends for @requires', () => {
    const fake = fakeSchema(reviews, { mocks: { 'Product.returnCost': (it) => it.weight * 2 } });
    expect(entities(fake, 'Product', 'returnCost', { upc: '1', weight: 4, x: 1 })).to.deep.equal([
      { returnCost: 8 },
    ]);
  });

  it('go by position in an override, which leaves the length alone', () => {
    const fake = fakeSchema(accounts, { mocks: { User: { name: 'Any' } } });
    const namesFor = (_entities) =>
      run(fake, names, ['1', '2', '3'].map(user), { _entities }).data._entities.map(
        (it) => it && `${it.id} ${it.name}`,
      );
    expect(namesFor([{ name: 'Ada' }, null])).to.deep.equal(['1 Ada', null, '3 Any']);
    expect(namesFor(mockList(9, { name: 'Bo' }))).to.deep.equal(['1 Bo', '2 Bo', '3 Bo']);
    expect(
      namesFor((_, { representations }) => representations.map((it) => ({ ...it, name: it.id }))),
    ).to.deep.equal(['1 1', '2 2', '3 3']);
    expect(() => namesFor([{ nmae: 'Ada' }])).to.throw('data._entities[0].nmae');
  });

  it('outrank the rows, also where there is none', () => {
    const mocks = { 'Query._entities': [{ name: 'Ada' }] };
    const fake = fakeSchema(accounts, { rows: { User: [] }, mocks });
    expect(run(fake, names, ['1', '2'].map(user)).data._entities).to.deep.equal([
      { id: '1', name: 'Ada' },
      null,
    ]);
  });

  for (const fill of [true, false]) {
    it(`match by field: "_entities", with fill: ${fill}`, async () => {
      const mock = mounted({ schema: accounts, fill }).mockQuery({
        field: '_entities',
        data: { _entities: [{ name: 'Ada' }] },
      });
      const variables = { representations: [user('1')] };
      expect(await ask(ENDPOINT, entitiesQuery(names), variables)).to.deep.equal({
        data: { _entities: [{ id: '1', name: 'Ada' }] },
      });
      expect(mock.variables()).to.deep.equal(variables);
    });
  }
});

describe("A supergraph's fake", () => {
  const fake = fakeSchema(supergraph);

  it('shows nothing of the joining, and nothing inaccessible', () => {
    const { data } = fake.execute(getIntrospectionQuery());
    expect(JSON.stringify(data)).not.to.match(
      /join__|link|inaccessible|_entities|_service|audit|margin|since|DRAFT|StaffPrice/,
    );
    expect(buildClientSchema(data).getType('User').getFields()).to.include.keys('name', 'reviews');
    expect(firstOf(fake)('{ __type(name: "StaffPrice") { name } }')).to.equal(null);
  });

  for (const query of [
    '{ audit }',
    '{ topProducts { status(since: 1) } }',
    '{ offers { ... on StaffPrice { amount } } }',
    '{ _service { sdl } }',
  ])
    it(`refuses ${query}`, () => expect(fake.execute(query)).to.have.keys('errors'));

  it('generates no inaccessible type or enum value', () => {
    const many = fake.extend({ listLengths: { 'Query.offers': 30, 'Query.topProducts': 30 } });
    const { data } = many.execute('{ offers { __typename } topProducts { status } }');
    const seen = Object.values(data).flat().flatMap(Object.values);
    expect([...new Set(seen)]).to.have.members(['Discount', 'LISTED', 'SOLD_OUT']);
  });

  it('follows a renamed @inaccessible, also into variables', () => {
    const renamed = fakeSchema(`
      schema @link(url: "https://specs.apollo.dev/join/v0.3")
        @link(url: "https://specs.apollo.dev/inaccessible/v0.2", as: "private") { query: Query }
      type Query { count(by: By): Int } enum By { DAY, HOUR @private }`);
    const count = (by) =>
      renamed.execute('query ($by: By) { count(by: $by) }', { variables: { by } });
    expect([count('DAY'), count('HOUR')].flatMap(Object.keys)).to.deep.equal(['data', 'errors']);
  });

  it("is as strict with federation 1's @core", () => {
    const old = fakeSchema(`
      schema @core(feature: "https://specs.apollo.dev/core/v0.2")
        @core(feature: "https://specs.apollo.dev/join/v0.1") { query: Query }
      directive @core(feature: String!) repeatable on SCHEMA
      enum join__Graph { A } type Query { a: Int @join__field(graph: A) }`);
    expect(JSON.stringify(old.execute(getIntrospectionQuery()))).not.to.match(/join__|"core"/);
  });

  it("is not a subgraph's, which shows the gateway what is inaccessible", () => {
    expect(firstOf(fakeSchema(products))('{ audit }')).to.be.a('string');
  });
});

describe('The sdl() and generated values of a federated schema', () => {
  // Written by the build of 7fd3a2c. If this fails, change the code, never the fixture.
  const released = JSON.parse(fs.readFileSync(`${FOLDER}/released.json`, 'utf8'));

  for (const [name, { seed, query, result, sdl }] of Object.entries(released)) {
    it(`are as released, for ${name}`, () => {
      const fake = fakeSchema(sdlOf(name), { seed });
      expect(fake.execute(query)).to.deep.equal(result);
      expect(fake.sdl()).to.equal(sdl);
    });
  }
});
