import { expect } from 'chai';
import { fakeSchema } from 'querymock/schema';
import { firstOf, shopifyIntrospection } from '../support/fakes.mjs';
import { library } from '../support/library.mjs';

const sdl = `
  enum Currency { EUR USD GBP }
  enum Coin { BTC ETH }
  interface Named { name: String }
  type Money { currencyCode: Currency! }
  type Wallet { currencyCode: Coin! }
  type Rate { currencyCode: Int }
  type User implements Named { id: ID!, name: String, email: String!, currencyCode: String }
  type Query { money: Money!, wallet: Wallet!, rate: Rate!, user: User }`;
const dataOf = (options, query, data) => fakeSchema(sdl, options).execute(query, { data }).data;

describe('Mocks of one field', () => {
  const query =
    '{ money { currencyCode } user { currencyCode } wallet { currencyCode } rate { currencyCode } }';

  it('apply to every type where the value fits', () => {
    const eur = { currencyCode: 'EUR' };
    for (const value of ['EUR', () => 'EUR'])
      expect(dataOf({ mocks: { '*.currencyCode': value } }, query)).to.deep.equal({
        ...dataOf({}, query),
        money: eur,
        user: eur,
      });
  });

  it('give a cart one currency', () => {
    const run = firstOf(fakeSchema(shopifyIntrospection(), { mocks: { '*.currencyCode': 'EUR' } }));
    const cart =
      run(`{ cart(id: "1") { cost { totalAmount { currencyCode } subtotalAmount { currencyCode } }
      lines(first: 2) { nodes { cost { totalAmount { currencyCode } } } } } }`);
    expect(JSON.stringify(cart).match(/\b[A-Z]{3}\b/g)).to.deep.equal(Array(4).fill('EUR'));
  });

  it('rank below overrides, and above the mocks of their type, of every type and of their scalar', () => {
    const name = (mocks, data) => dataOf({ mocks }, '{ user { name } }', data).user.name;
    const mocks = {
      'User.name': 'field',
      User: { name: 'type' },
      'Named.name': 'interface',
      '*.name': 'any',
      String: 'scalar',
    };
    const weaker = (count) => Object.fromEntries(Object.entries(mocks).slice(count));
    expect([
      name(mocks, { user: { name: 'data' } }),
      ...[0, 1, 2, 3, 4].map((it) => name(weaker(it))),
    ]).to.deep.equal(['data', ...['field', 'type', 'interface', 'any', 'scalar']]);
    const extended = fakeSchema(sdl, {
      mocks: { '*.name': 'A', 'User.email': ({ id }) => `${id}@example.com` },
    }).extend({ mocks: { '*.name': 'B' } });
    const user = firstOf(extended)('{ user { id name email } }');
    expect(user).to.include({ name: 'B', email: `${user.id}@example.com` });
  });

  for (const [mocks, message] of [
    [
      { 'User.emial': '' },
      'mocks["User.emial"]: "emial" is not a field of User. Did you mean "email"?',
    ],
    [{ 'Usr.email': '' }, 'no type "Usr". Did you mean "User"?'],
    [{ 'User.email': 5 }, 'mocks["User.email"]: String takes a string, not 5'],
    [{ '*.currency': 'EUR' }, 'no type has a field "currency". Did you mean "currencyCode"?'],
    [{ '*.currencyCode': true }, 'mocks["*.currencyCode"]: true is not a value of Currency'],
  ]) {
    it(`are refused: ${message}`, () => expect(() => fakeSchema(sdl, { mocks })).to.throw(message));
  }
});

describe('The nulls option', () => {
  const run = (options, ...rest) => firstOf(fakeSchema(library, options))(...rest);

  it('makes every nullable field null, apart from root fields and what is stated', () => {
    const query = '{ book { title isbn price meta reviews { stars } } }';
    const { title } = run({}, query);
    expect(run({ nulls: 'always' }, query)).to.deep.equal({
      title,
      isbn: null,
      price: null,
      meta: null,
      reviews: null,
    });
    const book = run(
      { nulls: 1, mocks: { 'Book.price': 2 } },
      '{ book { isbn price reviews { text } } }',
      { data: { book: { isbn: 'x', reviews: [{}] } } },
    );
    expect(book).to.deep.equal({ isbn: 'x', price: 2, reviews: [{ text: null }] });
  });

  it('takes a seeded share, the same for an object wherever it appears, and leaves the rest as it was', () => {
    const options = { listLengths: { 'Query.books': 1000 } };
    const fake = fakeSchema(library, { ...options, nulls: 0.3 });
    const [books, full] = [fake, fake.extend({ nulls: 'never' })].map((it) =>
      firstOf(it)('{ books { id isbn } }'),
    );
    expect(books.filter(({ isbn }) => isbn === null).length).to.be.within(250, 350);
    expect(books.every(({ isbn }, index) => isbn === null || isbn === full[index].isbn)).to.equal(
      true,
    );
    for (const book of books.slice(0, 20))
      expect(firstOf(fake)(`{ book(id: "${book.id}") { id isbn } }`)).to.deep.equal(book);
  });

  it('refuses anything else', () => {
    for (const nulls of ['sometimes', 2, true])
      expect(() => fakeSchema(library, { nulls })).to.throw('"never", "always" or a share');
  });
});
