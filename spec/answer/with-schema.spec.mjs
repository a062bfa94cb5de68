import { expect } from 'chai';
import { serverAudits } from 'graphql-http';
import { fakeSchema, fakeSchemaFromData, gql } from 'querymock';
import { library } from '../support/library.mjs';
import { overEachTransport } from '../support/transports.mjs';

overEachTransport('A QueryMock with a schema', (start, transport) => {
  it('treats data as a partial override, as handler() does', async () => {
    const fake = fakeSchema(library);
    const data = { books: [{ title: 'First', isbn: 'unselected' }, {}] };
    const { queryMock, ask } = await start({ schema: fake });
    queryMock.mockQuery({ name: 'A', data });
    queryMock.mockQuery({ name: 'B', customHandler: fake.handler(data) });
    const reply = await ask('query A { books { id title } }');
    expect(reply.data.books.map(Object.keys)).to.deep.equal([
      ['id', 'title'],
      ['id', 'title'],
    ]);
    expect(reply.data.books[0].title).to.equal('First');
    expect(await ask('query B { books { id title } }')).to.deep.equal(reply);
  });

  it('supplies the type names that a client adds, so that fragments apply', async () => {
    const { queryMock, ask } = await start({ schema: library });
    queryMock.mockQuery({
      query: gql`
        {
          book {
            ... on Book {
              title
            }
          }
        }
      `,
      data: { book: { title: 'Emma' } },
    });
    expect(await ask('{ book { ... on Book { title __typename } __typename } }')).to.deep.equal({
      data: { book: { title: 'Emma', __typename: 'Book' } },
    });
  });

  it('refuses an invalid operation or variable as a server would, without spending a mock', async () => {
    const { queryMock, ask } = await start({ schema: library });
    const mock = queryMock.mockQuery({ name: 'Q' });
    expect((await ask('query Q { book { titel } }')).errors[0].message).to.include(
      'Did you mean "title"?',
    );
    expect((await ask('query Q($id: ID!) { book(id: $id) { id } }')).errors[0].message).to.include(
      '$id',
    );
    expect(mock.callCount).to.equal(0);
    expect(() => queryMock.verify()).to.throw(/2 problems[^]*"titel"[^]*\$id/);
  });

  it('fails the request on a stale fixture', async () => {
    const { queryMock, failure } = await start({ schema: library });
    queryMock.mockQuery({ name: 'Q', data: { books: [{}, { __typename: 'Books' }] } });
    expect(await failure('query Q { books { id } }')).to.match(
      /data.books\[1\].__typename: "Books".*Valid types: Book/,
    );
    expect(() => queryMock.verify()).to.throw('with-schema.spec.mjs:');
  });

  it('asks the fake last under autoMock, and records its calls', async () => {
    const { queryMock, ask } = await start({ schema: library, autoMock: true });
    queryMock.mockQuery({ name: 'Q', times: 1, data: { book: null } });
    expect((await ask('query Q { book(id: 5) { id } }')).data.book).to.equal(null);
    expect((await ask('query Q { book(id: 5) { id } }')).data.book).to.deep.equal({ id: '5' });
    expect(queryMock.callCount).to.equal(2);
    queryMock.verify();
  });

  it('answers introspection without a mock, and nothing else', async () => {
    const { ask, failure } = await start({ schema: library });
    expect((await ask('{ __type(name: "Book") { kind } }')).data).to.deep.equal({
      __type: { kind: 'OBJECT' },
    });
    expect(await failure('{ __type(name: "Book") { kind } book { id } }')).to.include('No mock');
  });

  it('generates nothing but __typename with fill: false', async () => {
    const { queryMock, ask, failure } = await start({ schema: library, fill: false });
    queryMock.mockQuery({ name: 'Q', data: { book: { title: 'Emma' } } });
    expect((await ask('query Q { book { __typename title } }')).data.book).to.deep.equal({
      __typename: 'Book',
      title: 'Emma',
    });
    for (const field of ['id', 'pages', 'tags', 'author { __typename }']) {
      expect(await failure(`query Q { book { ${field} } }`)).to.include(
        `data.book.${field.split(' ')[0]}: the operation selects it`,
      );
    }
  });

  it("gives resolvers the request's headers", async () => {
    const { queryMock, ask } = await start({ schema: library });
    queryMock.mockQuery({
      name: 'Q',
      data: { book: { title: (_, __, { headers }) => headers['x-title'] } },
    });
    expect(
      (await ask('query Q { book { title } }', {}, { 'X-Title': 'Sent' })).data.book.title,
    ).to.equal('Sent');
  });

  it('keeps list, detail and mutation in step until the reset', async () => {
    const schema = fakeSchemaFromData({
      books: [
        { id: 1, title: 'A' },
        { id: 2, title: 'B' },
      ],
    });
    const { queryMock, ask } = await start({ schema, autoMock: true });
    await ask('mutation { updateBook(id: 2, title: "New") { id } }');
    expect((await ask('{ Book(id: 2) { title } allBooks { title } }')).data).to.deep.equal({
      Book: { title: 'New' },
      allBooks: [{ title: 'A' }, { title: 'New' }],
    });
    queryMock.reset();
    expect((await ask('{ Book(id: 2) { title } }')).data.Book.title).to.equal('B');
  });

  it("passes graphql-http's 61 audits, apart from answering text/plain where it intercepts", async () => {
    const { url, fetch } = await start({ schema: library, autoMock: true });
    const results = [];
    for (const audit of serverAudits({ url, fetchFn: fetch })) results.push(await audit.fn());
    // This audit means to send no content type, for which fetch sends text/plain.
    const ofPlainText =
      'SHOULD respond with 4xx status code if content-type is not supplied on POST requests';
    expect(results.filter(({ status }) => status !== 'ok').map(({ name }) => name)).to.deep.equal(
      transport === 'server' ? [] : [ofPlainText],
    );
    expect(results).to.have.length(61);
  });
});
