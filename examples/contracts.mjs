// The whole contract loop: record a consumer's calls, save them, and check a real server with them.
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { createServer } from 'node:http';
import os from 'node:os';
import path from 'node:path';
import { buildSchema } from 'graphql';
import { createHandler } from 'graphql-http/lib/use/http';
import { QueryMock } from 'querymock';

// 1. The consumer's test runs against a mock.
const url = 'http://127.0.0.1:4010/graphql';
const queryMock = new QueryMock();
queryMock.setup(url);
queryMock.mockQuery({ name: 'Book', data: { book: { title: 'Emma', pages: 474 } } });
await fetch(url, {
  method: 'POST',
  headers: { 'content-type': 'application/json', authorization: 'Bearer left-out' },
  body: JSON.stringify({ query: 'query Book { book { title pages } }' }),
});

// 2. Its calls go to a file.
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'contracts-'));
fs.writeFileSync(path.join(folder, 'books.json'), JSON.stringify(queryMock.toContracts(), null, 2));
queryMock.cleanup();

// 3. The provider's build runs `querymock verify` against the real server.
async function verifyServerWith(pagesType) {
  const schema = buildSchema(
    `type Query { book: Book } type Book { title: String, pages: ${pagesType} }`,
  );
  const rootValue = { book: { title: 'Persuasion', pages: 249 } };
  const server = createServer(createHandler({ schema, rootValue })).listen(0, '127.0.0.1');
  await once(server, 'listening');

  const command = path.join(import.meta.dirname, '../dist/cli/main.js');
  const args = [
    command,
    'verify',
    'books.json',
    '--url',
    `http://127.0.0.1:${server.address().port}`,
  ];
  const verify = execFile(process.execPath, args, { cwd: folder }, (_, stdout) =>
    console.log(stdout.trim()),
  );
  const [code] = await once(verify, 'close');
  console.log(`With "pages: ${pagesType}", querymock verify exits with ${code}.\n`);
  server.close();
}

await verifyServerWith('Int');
await verifyServerWith('String');
fs.rmSync(folder, { recursive: true });
