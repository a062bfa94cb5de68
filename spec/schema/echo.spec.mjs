import { expect } from 'chai';
import { fakeSchema } from 'querymock/schema';
import { firstOf } from '../support/fakes.mjs';
import { githubSdl } from '../support/github.mjs';

const sdl = `
  enum State { DRAFT LIVE GONE }
  type Address { city: String!, zip: String! }
  type User { id: ID!, email: String!, name: String! }
  type Tag { id: ID!, name: String! }
  type Comment { id: ID!, body: String! }
  type Product {
    id: ID!, slug: String!, title: String!, body: String, stock: Int!, state: State!, labels: [String!]!
    origin: Address!, ownerId: ID!, owner: User!, tags: [Tag!]!, comments(take: Int): [Comment!]!
  }
  type ProductPage { items: [Product!]!, total: Int! }
  input AddressInput { city: String }
  input ProductInput {
    id: ID, title: String, body: String, stock: Int, state: State, labels: [String!], origin: AddressInput
    ownerId: ID, tagIds: [ID!], clientMutationId: String
  }
  input UserWhere { id: ID, email: String }
  input Paging { limit: Int }
  type ProductPayload { product: Product, actor: User, clientMutationId: String, deletedProductId: ID }
  type products_response { affected_rows: Int!, returning: [Product!]! }
  type Query {
    product(slug: String, stock: String, state: State): Product
    products(limit: Int, first: Int, state: State): [Product!]!
    page(pagination: Paging): ProductPage!
    user(where: UserWhere!): User
  }
  type Mutation {
    productCreate(input: ProductInput!): ProductPayload
    productUpdate(id: ID!, product: ProductInput!): ProductPayload
    productDelete(productId: ID!): ProductPayload
    insert_products(objects: [ProductInput!]!): products_response
    addComment(productId: ID!, body: String!): Product
    removeTags(productId: ID!, tagIds: [ID!]!): Product
  }`;
const fake = fakeSchema(sdl);
const run = firstOf(fake);

describe('A generated reply agrees with the request:', () => {
  it('a lookup returns what it was asked for', () => {
    expect(run('{ product(slug: "tea", state: GONE) { slug state } }')).to.deep.equal({
      slug: 'tea',
      state: 'GONE',
    });
    expect(run('{ user(where: { email: "a@example.com", id: 7 }) { id email } }')).to.deep.equal({
      id: '7',
      email: 'a@example.com',
    });
    expect(run('{ product(stock: "many", slug: null) { stock slug } }')).to.satisfy(
      (it) => Number.isInteger(it.stock) && it.slug,
    );
    const github = firstOf(fakeSchema(githubSdl));
    expect(
      github('{ repository(owner: "o", name: "demo") { name issue(number: 4242) { number } } }'),
    ).to.deep.equal({ name: 'demo', issue: { number: 4242 } });
    expect(github('{ repositoryOwner(login: "octo") { login } }').login).to.equal('octo');
  });

  it("a mutation's object shows the input", () => {
    const input = {
      title: 'Tea',
      body: null,
      stock: 0,
      state: 'LIVE',
      labels: ['a'],
      origin: { city: 'Pune' },
    };
    const { product, clientMutationId } = run(
      `mutation ($input: ProductInput!) { productCreate(input: $input) {
        clientMutationId product { title body stock state labels origin { city } ownerId owner { id } tags { id } } } }`,
      { variables: { input: { ...input, ownerId: 'u1', tagIds: ['t1'], clientMutationId: 'c1' } } },
    );
    expect([product, clientMutationId]).to.deep.equal([
      { ...input, ownerId: 'u1', owner: { id: 'u1' }, tags: [{ id: 't1' }] },
      'c1',
    ]);
    expect(
      run(
        'mutation { insert_products(objects: [{ title: "A" }]) { affected_rows returning { title } } }',
      ),
    ).to.deep.equal({ affected_rows: 1, returning: [{ title: 'A' }] });
    expect(
      run('mutation { productDelete(productId: 5) { deletedProductId clientMutationId } }'),
    ).to.deep.equal({ deletedProductId: '5', clientMutationId: null });
  });

  it('an updated object keeps the other fields of its id', () => {
    const { product, actor } = run(
      'mutation { productUpdate(id: 5, product: { title: "Tea" }) { product { id title slug } actor { id } } }',
    );
    const before = run('{ product { id title slug } }', { data: { product: { id: '5' } } });
    expect(product).to.deep.equal({ ...before, title: 'Tea' });
    expect(actor.id).to.match(/^user_/);
  });

  it('and not what the input says of something else', () => {
    expect(run('mutation { addComment(productId: 5, body: "Hi") { id body } }')).to.satisfy(
      (it) => it.id === '5' && it.body !== 'Hi',
    );
    expect(
      run('mutation { removeTags(productId: 5, tagIds: ["t1"]) { tags { id } } }').tags,
    ).not.to.deep.include({ id: 't1' });
  });

  it('a list is no longer than its limit, and starts as it did', () => {
    const lengths = ['limit: 1', 'first: 0', 'limit: 9', 'limit: null'].map(
      (it) => run(`{ products(${it}) { id } }`).length,
    );
    expect(lengths).to.deep.equal([1, 0, 2, 2]);
    expect(run('{ product { comments(take: 1) { id } } }').comments).to.have.length(1);
    expect(run('{ page(pagination: { limit: 1 }) { items { id } } }').items).to.have.length(1);
    const long = firstOf(fake.extend({ listLengths: { 'Query.products': 5_000_000 } }));
    expect(long('{ products(limit: 6000) { id } }')).to.have.length(6000);
  });

  it('unless the test states otherwise', () => {
    expect(
      run('{ product(slug: "tea") { slug } }', { data: { product: { slug: 'mine' } } }).slug,
    ).to.equal('mine');
    expect(
      firstOf(fake.extend({ mocks: { Product: { slug: 'mocked' } } }))(
        '{ product(slug: "tea") { slug } }',
      ).slug,
    ).to.equal('mocked');
    expect(
      run('{ products(limit: 1) { id } }', { data: { products: [{}, {}, {}] } }),
    ).to.have.length(3);
  });
});
