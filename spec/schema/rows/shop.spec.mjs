import { expect } from 'chai';
import { fakeSchema } from 'querymock/schema';
import { firstOf, warnings } from '../../support/fakes.mjs';

const sdl = `
  scalar Decimal
  type User { id: ID!, login: String! }
  type Tag { id: ID!, name: String!, products: [Product!]! }
  type Product { id: ID!, name: String!, note: String, price: Decimal!, tags: [Tag!]!, seller: User }
  type CartItem { id: ID!, quantity: Int!, cartId: ID!, cart: Cart!, product: Product! }
  type Cart { id: ID!, items: [CartItem!]!, wishes: [User!]! }
  type Review { uuid: ID!, done: Boolean!, text: String, deletedAt: String }
  type ProductConnection { nodes: [Product!]!, totalCount: Int! }
  input Compare { gt: Decimal, _neq: String }
  input Where { id: ID, price: Compare, note: Compare }
  input Paging { first: Int, after: String }
  input Conflict { update_columns: [String!]! }
  input Values { id: ID, name: String, note: String, quantity: Int, tags: [String], seller: String, tagIds: [ID], productIds: [ID!], itemIds: [ID!] }
  type Query {
    user(username: String): User
    products(where: Where, sortBy: String, sortDir: String, cursor: Where, take: Int, skip: Int): [Product!]!
    findFirstProduct(sortBy: String): Product
    catalogue(page: Int, perPage: Int, paging: Paging): ProductConnection!
    tags: [Tag!]!
  }
  type Mutation {
    updateCartItem(cartId: ID!, productId: ID, itemId: ID, quantity: Int!): CartItem
    removeCartItem(cartId: ID!, productId: ID!): Boolean
    saveCartItem(cartId: ID!, input: Values!): CartItem
    removeFromCart(id: ID!): Cart
    removeTag(productId: ID!, name: String!): Product
    addTag(productId: ID!, name: String!): Product
    updateCart(id: ID!, input: Values!): Cart
    updateProduct(id: ID!, input: Values, newName: String): Product
    updateTag(id: ID!, input: Values!): Tag
    insert_product_one(object: Values!, on_conflict: Conflict): Product
    createReview(done: Boolean!, text: String): Review
    takeItem: CartItem
  }`;

const rows = {
  User: [
    { id: '1', login: 'ada' },
    { id: '2', login: 'bo' },
  ],
  Tag: [
    { id: '1', name: 'tea' },
    { id: '2', name: 'cups' },
  ],
  Product: [
    { id: '1', name: 'a', price: '100.00', note: 'x', tagIds: ['1'] },
    { id: '2', name: 'b', price: '9.50', note: null, tagIds: ['1', '2'] },
    { id: '3', name: 'c', price: '10.50', note: 'y', tagIds: [] },
  ],
  Cart: [{ id: '1' }],
  CartItem: ['1', '2'].map((id) => ({ id, quantity: 1, cartId: '1', productId: id })),
  Review: [],
};

describe('The rows of a shop', () => {
  let fake, run, warned;
  const mutate = (text) => run(`mutation { ${text} }`);
  const names = (list) =>
    [list]
      .flat()
      .map(({ name }) => name)
      .join();
  const lines = () => fake.db.CartItem.map(({ id, quantity }) => `${id}x${quantity}`).join();
  beforeEach(() => {
    warned = warnings();
    const mocks = { 'Mutation.takeItem': (_, __, { db }) => db.CartItem.shift() };
    run = firstOf((fake = fakeSchema(sdl, { rows, mocks })));
  });
  afterEach('What --save would write loads again', () =>
    fakeSchema(sdl, { rows: JSON.parse(JSON.stringify(fake.db)) }),
  );

  for (const [text, expected] of [
    ['updateCartItem(cartId: 1, itemId: 2, quantity: 3) { id }', '1x1,2x3'],
    ['updateCartItem(cartId: 1, productId: 2, quantity: 3) { id }', '1x1,2x3'],
    ['removeCartItem(cartId: 1, productId: 2)', '1x1'],
    ['saveCartItem(cartId: 1, input: { quantity: 5 }) { id }', '1x1,2x1,3x5'],
  ]) {
    it(`take the cart's id for no line's, in ${text}`, () => {
      mutate(text);
      expect([lines(), warned]).to.deep.equal([expected, []]);
    });
  }

  for (const text of [
    'removeFromCart(id: 1)',
    'removeTag(productId: 1, name: "tea")',
    'updateCartItem(cartId: 1, quantity: 9)',
  ]) {
    it(`stay as they are, with a warning, after ${text}`, () => {
      mutate(`${text} { id }`);
      expect(fake.db).to.deep.equal(rows);
      expect(warned).to.have.length(1);
    });
  }

  it('refuse to leave a line without its cart', () => {
    const { errors } = fake.execute(
      'mutation { updateCart(id: 1, input: { itemIds: [1] }) { id } }',
    );
    expect(errors[0].message).to.include('CartItem.cart cannot be null');
    expect(fake.db).to.deep.equal(rows);
  });

  it('take a relation by name, and a value as newName', () => {
    const { name, tags, seller } = mutate(
      'updateProduct(id: 1, newName: "z", input: { tags: ["cups", null, "pots"], seller: "bo" }) { name tags { name } seller { id } }',
    );
    expect([name, names(tags), seller.id]).to.deep.equal(['z', 'cups,pots', '2']);
  });

  it('keep both sides of a many-to-many relation in step', () => {
    const sides = () => [
      run('{ products { tags { name } } }').map(({ tags }) => names(tags)),
      run('{ tags { products { name } } }').map(({ products }) => names(products)),
    ];
    mutate('updateTag(id: 2, input: { productIds: [3] }) { id }');
    expect(sides()).to.deep.equal([
      ['tea', 'tea', 'cups'],
      ['a,b', 'c'],
    ]);
    mutate('updateProduct(id: 1, input: { tagIds: [2, null] }) { id }');
    mutate('addTag(productId: 2, name: "pots") { id }');
    expect(sides()).to.deep.equal([
      ['cups', 'tea,pots', 'cups'],
      ['b', 'c,a', 'b'],
    ]);
  });

  it('update only the columns that on_conflict names', () => {
    const upsert = (columns) =>
      mutate(
        `insert_product_one(object: { id: 1, name: "N", note: "N" }, on_conflict: { update_columns: ${columns} }) { name note }`,
      );
    expect([upsert('[]'), upsert('["note"]')]).to.deep.equal([
      { name: 'a', note: 'x' },
      { name: 'a', note: 'N' },
    ]);
  });

  it('give each new row a uuid of its own, and no date of deletion', () => {
    const [one, other] = [1, 2].map(() => mutate('createReview(done: false) { uuid deletedAt }'));
    expect(one.uuid).not.to.equal(other.uuid);
    expect(one.deletedAt).to.equal(null);
  });

  it('keep the relations of a row that a resolver has removed', () => {
    expect(mutate('takeItem { cartId cart { id } }')).to.deep.equal({
      cartId: '1',
      cart: { id: '1' },
    });
  });

  it('are looked up by an argument that is named otherwise than the field', () => {
    expect(['bo', 'cy'].map((it) => run(`{ user(username: "${it}") { id } }`))).to.deep.equal([
      { id: '2' },
      null,
    ]);
  });

  for (const [field, expected] of [
    ['products(sortBy: "price", sortDir: "desc")', 'a,c,b'],
    ['products(where: { price: { gt: "20" } })', 'a'],
    ['products(where: { note: { _neq: "x" } })', 'c'],
    ['products(cursor: { id: 2 }, take: -1, skip: 1)', 'a'],
    ['findFirstProduct(sortBy: "price")', 'b'],
  ]) {
    it(`answer ${field}`, () => expect(names(run(`{ ${field} { name } }`))).to.equal(expected));
  }

  it('page a connection by number, and by a cursor inside an object', () => {
    for (const paging of [
      'page: 2, perPage: 1',
      `paging: { first: 1, after: "${btoa('cursor:0')}" }`,
    ])
      expect(run(`{ catalogue(${paging}) { totalCount nodes { name } } }`)).to.deep.equal({
        totalCount: 3,
        nodes: [{ name: 'b' }],
      });
  });
});
