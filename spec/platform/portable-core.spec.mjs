import vm from 'node:vm';
import { gzipSync } from 'node:zlib';
import { createHash } from 'node:crypto';
import { expect } from 'chai';
import { build } from 'esbuild';
import { ENDPOINT, jsonPost, ROOT, thrownBy } from '../support/helpers.mjs';

const webGlobals = `URL URLSearchParams Request Response Headers Blob FormData ReadableStream
  DecompressionStream TextEncoder TextDecoder EventTarget Event AbortController atob btoa crypto console setTimeout
  clearTimeout queueMicrotask`.split(/\s+/);

describe('The core, bundled for a browser and given only web globals,', () => {
  let code, queryMock;
  const query = 'query Q($file: Upload) { book(file: $file) { title pages } }';
  const send = async (init) => (await queryMock.fetch(ENDPOINT, init)).json();

  before(async () => {
    const { outputFiles } = await build({
      stdin: { contents: "export * from './lib/query-mock';", resolveDir: ROOT },
      bundle: true,
      platform: 'browser',
      globalName: 'core',
      write: false,
    });
    code = `${outputFiles[0].text}; core`;
  });

  beforeEach(() => {
    const context = Object.fromEntries(webGlobals.map((name) => [name, globalThis[name]]));
    queryMock = new (vm.runInNewContext(code, context).QueryMock)({
      schema: `scalar Upload type Query { book(file: Upload): Book }
        type Book { title: String, pages: Int! }`,
      limits: { bodyBytes: 2000 },
    });
    queryMock.mockQuery({ name: 'Q', data: { book: { title: 'Emma' } } });
  });

  it('answers a query from a fake schema', async () => {
    const { book } = (await send(jsonPost({ query }))).data;
    expect([book.title, typeof book.pages]).to.deep.equal(['Emma', 'number']);
    await queryMock.settled();
    expect(thrownBy(() => queryMock.assertCalled(2))).to.include({
      name: 'AssertionError',
      actual: 1,
    });
  });

  it('decompresses a body, up to the limit', async () => {
    const packed = (body) =>
      jsonPost(gzipSync(JSON.stringify(body)), { 'content-encoding': 'gzip' });
    expect((await send(packed({ query }))).data.book.title).to.equal('Emma');
    const { errors } = await send(packed({ query: query + ' '.repeat(2000) }));
    expect(errors[0].message).to.include('limits.bodyBytes');
  });

  it('checks the hash of a persisted query', async () => {
    const hashed = (text) => ({
      persistedQuery: { version: 1, sha256Hash: createHash('sha256').update(text).digest('hex') },
    });
    await send(jsonPost({ query, extensions: hashed(query) }));
    expect((await send(jsonPost({ extensions: hashed(query) }))).data.book.title).to.equal('Emma');
    const { errors } = await send(jsonPost({ query, extensions: hashed('other') }));
    expect(errors[0].message).to.include('does not match');
  });

  it('reads an upload', async () => {
    const body = new FormData();
    body.set('operations', JSON.stringify({ query, variables: { file: null } }));
    body.set('map', '{"0":["variables.file"]}');
    body.set('0', new File(['hi'], 'a.txt', { type: 'text/plain' }));
    await send({ method: 'POST', body });
    const { filename, mimetype, content } = queryMock.variables().file;
    expect([filename, mimetype, [...content]]).to.deep.equal(['a.txt', 'text/plain', [104, 105]]);
  });
});
