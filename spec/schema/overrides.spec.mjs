import assert from 'node:assert';
import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import { GraphQLError } from 'graphql';
import { fakeSchema, mockConnection, mockList } from 'querymock/schema';
import { rejection, thrownBy } from '../support/helpers.mjs';
import { library } from '../support/library.mjs';

const fake = fakeSchema(library);
const dataOf = (query, data, from = fake) => {
  const result = from.execute(query, { data });
  expect(result.errors).to.equal(undefined);
  return result.data;
};

describe('Overrides', () => {
  it('keep what is stated, falsy or not, and generate the rest, as plain objects', () => {
    const stated = { title: '', pages: 0, inStock: false, isbn: null, meta: { a: [1] } };
    const query = '{ book { title pages inStock isbn meta price author { name } } }';
    const { book } = dataOf(query, { book: { ...stated, price: undefined } });
    assert.deepStrictEqual(book, { ...dataOf(query).book, ...stated });
    expect(book.price).to.be.a('number');
  });

  it("are keyed by alias, else by the field's name", () => {
    const data = { first: { name: 'A' }, book: { title: 'B' } };
    expect(dataOf('{ first: book { name: title } second: book { n: title } }', data)).to.deep.equal(
      { first: { name: 'A' }, second: { n: 'B' } },
    );
    expect(
      dataOf('{ other: book(id: 1) { title } book { title } }', { book: { title: 'B' } }).other
        .title,
    ).not.to.equal('B');
    expect(dataOf('{ book { key: id id } }', { book: { key: 'k', id: 'i' } }).book).to.deep.equal({
      key: 'k',
      id: 'i',
    });
  });

  it('fix the length of a list, and merge item by item', () => {
    const data = { books: [{ title: 'A', grid: [[1], []] }, undefined, () => ({ title: 'C' })] };
    const { books } = dataOf('{ books { title grid } }', data);
    expect([books[0], books[1].grid.map((row) => row.length), books[2].title]).to.deep.equal([
      data.books[0],
      [2, 2],
      'C',
    ]);
  });

  it('take mockList, with the index and the arguments', () => {
    const nodes = mockList(3, (index, { ids }) => ({
      __typename: 'Book',
      title: `${index}${ids}`,
      tags: mockList(4),
    }));
    const result = dataOf('{ nodes(ids: "x") { ... on Book { title tags } } }', { nodes }).nodes;
    expect(result.map(({ title }) => title)).to.deep.equal(['0x', '1x', '2x']);
    expect(new Set(result[0].tags).size).to.equal(4);
    expect(dataOf('{ books { id } }', { books: mockList(500) }).books).to.have.length(500);
  });

  it('make a field error of an Error, given or thrown, in a field or an item', () => {
    const denied = () => {
      throw new GraphQLError('Denied', { extensions: { code: 'NO' } });
    };
    const book = { title: 'Kept', isbn: denied, reviews: [new Error('Lost'), { stars: 5 }] };
    const { data, errors } = fake.execute('{ book { title isbn reviews { stars } } }', {
      data: { book },
    });
    expect(data.book).to.deep.equal({ title: 'Kept', isbn: null, reviews: [null, { stars: 5 }] });
    expect(
      errors.map(({ message, path, extensions }) => [message, path, extensions]),
    ).to.deep.equal([
      ['Denied', ['book', 'isbn'], { code: 'NO' }],
      ['Lost', ['book', 'reviews', 0], undefined],
    ]);
  });

  it("make a field error of whatever is thrown, another realm's Error too", () => {
    const throwing = (value) => () => {
      throw value;
    };
    const foreign = runInNewContext('Object.assign(new Error("Far"), { extensions: { code: 1 } })');
    const book = { isbn: throwing('Text'), price: throwing(7), meta: foreign };
    const { errors } = fake.execute('{ book { isbn price meta } }', { data: { book } });
    expect(errors.map(({ message }) => message)).to.deep.equal(['Text', '7', 'Far']);
    expect(errors[2].extensions).to.deep.equal({ code: 1 });
  });

  it('call a function as a resolver, whose result is partial again', () => {
    const book = (_, { id }, { tenant, headers, seed }, info) => ({
      title: [id, tenant, typeof headers, typeof seed, info.fieldName].join(),
      isbn: (parent) => [parent.id, parent.pages, parent.__typename].join(),
      price: () => undefined,
    });
    const { data } = fake.execute('{ book(id: 3) { title isbn pages price } }', {
      data: { book },
      context: { tenant: 't' },
    });
    expect(data.book).to.include({
      title: '3,t,object,number,book',
      isbn: `3,${data.book.pages},Book`,
    });
    expect(data.book.price).to.be.a('number');
  });

  it('make the result a promise only when one is async', async () => {
    const query = '{ books { id title } }';
    const result = fake.execute(query, {
      data: { books: async () => [{ id: async () => 7, title: Promise.resolve('Late') }] },
    });
    expect(result).to.be.a('promise');
    expect((await result).data.books).to.deep.equal([{ id: '7', title: 'Late' }]);
    expect(
      (await rejection(fake.execute(query, { data: { books: async () => [{ titel: '' }] } })))
        .message,
    ).to.include('titel');
  });

  it('choose an abstract type by __typename, else by the keys', () => {
    const search = [{ __typename: 'Movie' }, { isbn: '1' }, { minutes: 90 }, { length: 3 }];
    const result = dataOf('{ search { __typename ... on Movie { length: minutes } } }', {
      search,
    }).search;
    expect(result.map(({ __typename }) => __typename)).to.deep.equal([
      'Movie',
      'Book',
      'Movie',
      'Movie',
    ]);
  });

  for (const [data, message] of [
    [{ boook: {} }, /^data.boook: "boook" is not a field of Query. Did you mean "book"\?/],
    [
      { books: [{}, { titel: 'x' }] },
      /^data.books\[1\].titel: .* Did you mean "title"\? Valid keys: title, /,
    ],
    [{ books: [{ author: { books: [{ nope: 1 }] } }] }, /^data.books\[0\].author.books\[0\].nope:/],
    [
      { book: { pages: '7' } },
      /^data.book.pages: Int takes a whole number within 32 bits, not "7"/,
    ],
    [{ books: [{ title: 7 }] }, /^data.books\[0\].title: String takes a string, not 7/],
    [{ books: [{ title: null }] }, /does not allow null/],
    [{ books: [{ genre: 'crime' }] }, /Did you mean "CRIME"\? Valid values: CRIME, /],
    [{ books: [{ meta: { n: 1n } }] }, /^data.books\[0\].meta: .*BigInt/],
    [{ books: {} }, /^data.books: a list takes an array/],
    [{ books: ['Emma'] }, /^data.books\[0\]: Book takes an object/],
    [{ book: mockConnection() }, /Book is not a Relay connection/],
    [{ shelf: [] }, /takes mockConnection\(\) or an object/],
    [
      { search: [{ __typename: 'Books' }] },
      /^data.search\[0\].__typename: .*Valid types: Book, Movie/,
    ],
    [{ search: [{ isbn: '', minutes: 1 }] }, /"minutes" is not a field of Book/],
  ]) {
    it(`throw on a mistake, selected or not: ${message.source}`, () => {
      expect(
        thrownBy(() => fake.execute('{ books { title } search { __typename } }', { data })).message,
      ).to.match(message);
    });
  }

  it('may refer back to themselves', () => {
    const author = { name: 'Austen', books: [] };
    author.books.push({ title: 'Emma', author });
    expect(
      dataOf('{ book { author { books { title } } } }', { book: { author } }).book.author.books,
    ).to.deep.equal([{ title: 'Emma' }]);
  });
});

describe('Type mocks', () => {
  it('rank below the override and an ancestor, and above an interface, merging deeply', () => {
    const layered = fakeSchema(library, {
      mocks: {
        Titled: { title: 'interface' },
        Author: () => ({ name: 'type', email: 'type', books: [{ isbn: 'ancestor' }] }),
        Book: { isbn: 'type', author: { name: 'ancestor', email: 'ancestor' } },
      },
    });
    const query = '{ book { title isbn author { name email books { isbn } } } }';
    expect(dataOf(query, { book: { author: { email: 'override' } } }, layered).book).to.deep.equal({
      title: 'interface',
      isbn: 'type',
      author: { name: 'ancestor', email: 'override', books: [{ isbn: 'ancestor' }] },
    });
  });

  it('serve scalars, enums and unions too', () => {
    const mocks = {
      DateTime: () => new Date(0),
      Genre: 'POETRY',
      Int: 7,
      Item: { __typename: 'Book' },
      ID: (_, __, { seed }) => `id${seed}`,
    };
    const custom = fake.extend({ mocks });
    const { search } = dataOf(
      '{ search { ... on Book { id createdAt genre pages } ... on Movie { minutes } } }',
      { search: [{}, { minutes: 1 }] },
      custom,
    );
    expect(search[0]).to.include({
      createdAt: '1970-01-01T00:00:00.000Z',
      genre: 'POETRY',
      pages: 7,
    });
    expect([/^id\d+$/.test(search[0].id), search[1]]).to.deep.equal([true, { minutes: 1 }]);
    expect(dataOf('{ book(id: 4) { id } }', {}, custom).book.id).to.equal('4');
  });

  it('run once for each item, with one seed for one entity', () => {
    let calls = 0;
    const counted = fake.extend({
      mocks: { Book: (_, __, { seed }) => ({ title: `${seed}`, pages: ++calls }) },
      listLengths: { 'Query.books': 5 },
    });
    const { books } = dataOf('{ books { id title pages } }', {}, counted);
    expect([calls, new Set(books.map(({ id }) => id)).size]).to.deep.equal([5, 5]);
    expect(dataOf(`{ book(id: "${books[3].id}") { title } }`, {}, counted).book.title).to.equal(
      books[3].title,
    );
  });

  it('may fail or null a type, unless the override has it', () => {
    const failing = fake.extend({ mocks: { Book: () => new Error('Down'), Review: null } });
    expect(failing.execute('{ book { id } }').errors[0].message).to.equal('Down');
    expect(
      dataOf('{ book { reviews { stars } } }', { book: {} }, failing).book.reviews,
    ).to.deep.equal([null, null]);
  });

  it('layer with extend, which leaves the original alone', () => {
    const suite = fake.extend({ seed: 1, mocks: { Book: { title: 'suite', isbn: 'suite' } } });
    const test = suite.extend({ mocks: { Book: () => ({ title: 'test' }) } });
    const [before, after] = [suite, test].map(
      (it) => dataOf('{ book { title isbn id } }', {}, it).book,
    );
    expect([before.title, after]).to.deep.equal(['suite', { ...before, title: 'test' }]);
  });

  for (const [options, message] of [
    [{ mocks: { Boook: {} } }, 'no type "Boook". Did you mean "Book"?'],
    [
      { mocks: { Book: { titel: '' } } },
      'mocks.Book.titel: "titel" is not a field of Book. Did you mean "title"?',
    ],
    [{ mocks: { Genre: 'ROMANCE' } }, 'not a value of Genre'],
    [{ mocks: { RenameInput: {} } }, 'input type'],
    [{ listLengths: { books: 1 } }, '"Type.field"'],
    [{ listLengths: { 'Query.bookz': 1 } }, 'Did you mean "books"?'],
    [{ listLengths: { 'Query.books': [3, 1] } }, '[min, max]'],
    [{ sead: 1 }, 'Did you mean "seed"?'],
  ]) {
    it(`are checked at once: ${message}`, () => {
      expect(() => fakeSchema(library, options)).to.throw(message);
    });
  }

  it("are checked when a function's result arrives", () => {
    const stale = fake.extend({ mocks: { Author: () => ({ nmae: '' }) } });
    expect(() => stale.execute('{ book { author { id } } }')).to.throw(
      'mocks.Author, at book.author.nmae',
    );
  });
});

describe('execute', () => {
  for (const [query, options, message] of [
    ['{ book {', {}, 'Syntax Error'],
    ['{ bookz }', {}, 'Cannot query field'],
    ['query A { __typename } query B { __typename }', {}, 'Must provide operation name'],
    ['query ($id: ID!) { book(id: $id) { id } }', { variables: { id: true } }, '$id'],
  ]) {
    it(`returns errors alone: ${message}`, () => {
      const result = fake.execute(query, options);
      expect([Object.keys(result), result.errors[0].message.includes(message)]).to.deep.equal([
        ['errors'],
        true,
      ]);
    });
  }

  it('refuses a kind of operation that the schema lacks', () => {
    expect(
      fakeSchema('type Query { a: Int }').execute('mutation { a }').errors[0].message,
    ).to.include('mutation');
  });

  it('refuses a huge operation early, and says how to allow it', () => {
    const deep = `{ books { ${'author { books { '.repeat(40)} id ${'} }'.repeat(40)} } }`;
    let resolved = 0;
    const counting = fake.extend({ mocks: { ID: () => String(++resolved) } });
    expect(() => counting.execute(deep)).to.throw(/more than 1,000,000 values.*maxValues/);
    expect(resolved).to.be.within(1, 10_000);
    expect(() => fake.execute('{ books { id } }', { data: { books: mockList(1e9) } })).to.throw(
      '1,000,000',
    );
  });

  it('sizes connections by the page that is asked for', () => {
    const sdl =
      'type Query { c(first: Int): NodeConnection } type NodeConnection { nodes: [Query] }';
    const nested = (first, levels) =>
      `{ ${`c(first: ${first}) { nodes { `.repeat(levels)} __typename ${'} }'.repeat(levels)} }`;
    expect(() => fakeSchema(sdl).execute(nested(25, 6))).to.throw('1,000,000');
    expect(fakeSchema(sdl).execute(nested(5, 6))).to.have.all.keys('data');
  });

  it('counts only what is really generated against the limit', () => {
    const [query, data] = ['{ books { id title } }', { books: mockList(3000, () => ({})) }];
    expect(() => fake.extend({ maxValues: 9000 }).execute(query, { data })).to.throw(
      '9,000 values',
    );
    expect(dataOf(query, data, fake.extend({ maxValues: 9001 })).books).to.have.length(3000);
    const cut = `{ books { id } book { ${'author { books { '.repeat(40)} id ${'} }'.repeat(40)} } }`;
    expect(dataOf(cut, { books: mockList(3000), book: null }).book).to.equal(null);
  });
});
