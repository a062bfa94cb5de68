import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { buildSchema, graphql } from 'graphql';
import { later } from './hooks.mjs';

export const TOKEN = 'tok-9f8e7d6c5b4a';
export const PASSWORD = 'correct horse';

const schema = buildSchema(`
  input BookInput { title: String!, nonce: String }
  type Book { id: ID!, title: String!, pages: Int, broken: String }
  type Session { token: String!, email: String! }
  type Query { books(first: Int): [Book!]!, book(id: ID!): Book, whoami: String, hit: Int }
  type Mutation {
    logIn(email: String!, password: String!): Session
    ticket: String
    addBook(input: BookInput!): Book!
  }`);

/** A real GraphQL service on loopback, which gzips its replies and sets a cookie. */
export async function realService() {
  const books = [{ id: '1', title: 'Emma', pages: 474, broken: new Error('Down') }];
  const service = { books, requests: [], override: undefined };
  const rootValue = {
    books: ({ first }) => books.slice(0, first),
    book: ({ id }) => books.find((book) => book.id === id),
    whoami: (_, { authorization }) => `You sent ${authorization}.`,
    hit: () => service.requests.length,
    ticket: () => TOKEN,
    logIn: ({ email, password }) =>
      password === PASSWORD ? { token: TOKEN, email } : new Error(`"${password}" is wrong.`),
    addBook: ({ input: { title } }) => books[books.push({ id: `${books.length + 1}`, title }) - 1],
  };

  const server = createServer(async (request, reply) => {
    const { method, url, headers } = request;
    const text = String(await buffer(request));
    service.requests.push({ method, url, headers, text });
    if (service.override) return service.override(reply);
    const search = Object.fromEntries(new URL(url, 'http://127.0.0.1').searchParams);
    const { query, variables } = text
      ? JSON.parse(text)
      : { ...search, variables: JSON.parse(search.variables ?? '{}') };
    const result = await graphql({
      schema,
      rootValue,
      source: query,
      variableValues: variables,
      contextValue: headers,
    });
    reply.writeHead(200, {
      'content-type': 'application/json',
      'content-encoding': 'gzip',
      'set-cookie': ['sid=cookie-1234567; Domain=example.com; HttpOnly', 'theme=dark'],
      'x-served': service.requests.length,
    });
    reply.end(gzipSync(JSON.stringify(result)));
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  service.stop = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  later(service.stop);
  return Object.assign(service, { url: `http://127.0.0.1:${server.address().port}/graphql` });
}

/** The body of a mutation that uploads a.txt. */
export function upload() {
  const body = new FormData();
  body.set('operations', '{"query":"mutation U($f: Upload) { u(f: $f) }","variables":{"f":null}}');
  body.set('map', '{"0":["variables.f"]}');
  body.set('0', new File(['content'], 'a.txt'));
  return body;
}
