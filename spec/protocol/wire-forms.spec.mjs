import { createHash } from 'node:crypto';
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import { expect } from 'chai';
import fc from 'fast-check';
import { causeOf, jsonPost, NOCK_MAJOR, rejection } from '../support/helpers.mjs';
import { overEachTransport } from '../support/transports.mjs';

const Q = 'query Q($v: JSON) { a }';
const persisted = (query) => ({
  persistedQuery: { version: 1, sha256Hash: createHash('sha256').update(query).digest('hex') },
});
const parameters = ({ query, variables }) =>
  new URLSearchParams({ query, variables: JSON.stringify(variables) });
const compressed = (encoding, compress) => (body) => [
  '',
  jsonPost(compress(JSON.stringify(body)), { 'content-encoding': encoding }),
];

function upload(operations, map, files = {}) {
  const body = new FormData();
  body.set('operations', JSON.stringify(operations));
  if (map) body.set('map', JSON.stringify(map));
  for (const [name, file] of Object.entries(files)) body.set(name, file);
  return { method: 'POST', body };
}

/** Each gives the query string and the init for a body. */
const forms = {
  json: (body) => ['', jsonPost(body)],
  bom: (body) => [
    '',
    jsonPost(`\uFEFF${JSON.stringify(body)}`, {
      'content-type': 'Application/JSON; charset="UTF-8"',
    }),
  ],
  utf16: (body) => [
    '',
    jsonPost(Buffer.from(JSON.stringify(body), 'utf16le'), {
      'content-type': 'application/json;charset=utf-16le',
    }),
  ],
  gzip: compressed('gzip', gzipSync),
  deflate: compressed('deflate', deflateSync),
  brotli: compressed('br', brotliCompressSync),
  graphql: (body) => [
    `?${parameters({ ...body, query: '' })}`,
    jsonPost(body.query, { 'content-type': 'application/graphql' }),
  ],
  form: (body) => ['', { method: 'POST', body: parameters(body) }],
  get: (body) => [`?${parameters(body)}`, {}],
  batch: (body) => ['', jsonPost([body])],
  persisted: (body) => ['', jsonPost({ ...body, extensions: persisted(body.query) })],
  multipart: (body) => ['', upload(body, {})],
};
// Chromium cannot decompress brotli.
if (globalThis.document) delete forms.brotli;

overEachTransport('The wire', (start, transport) => {
  async function serving(options) {
    const client = await start(options);
    return { ...client, mock: client.queryMock.mockQuery({ name: /./, data: { a: 1 } }) };
  }

  it('delivers any operation the same in every form', async () => {
    const { fetch, url, mock } = await serving();
    const operation = fc.record({
      name: fc.stringMatching(/^[A-Za-z_]\w{0,8}$/),
      text: fc.string({ unit: 'grapheme' }),
      variables: fc.dictionary(fc.string(), fc.jsonValue({ maxDepth: 3, stringUnit: 'grapheme' })),
    });
    const property = fc.asyncProperty(operation, async ({ name, text, variables }) => {
      const query = `query ${name} { a(text: ${JSON.stringify(text)}) }`;
      const expected = {
        operationName: name,
        query,
        variables: JSON.parse(JSON.stringify(variables)),
      };
      for (const [form, encode] of Object.entries(forms)) {
        const [search, init] = encode({ query, variables });
        expect([await (await fetch(url + search, init)).json()].flat(), form).to.deep.equal([
          { data: { a: 1 } },
        ]);
        expect(mock.lastCall(), form).to.deep.include(expected);
      }
    });
    await fc.assert(property, { seed: 4, numRuns: 12 });
  });

  it('replies to any bytes', async () => {
    const { post } = await serving();
    const types = [
      'application/json',
      'application/graphql',
      'application/x-www-form-urlencoded',
      'multipart/form-data; boundary=b',
      'multipart/form-data',
      ';',
      'text/plain',
    ];
    const part = '--b\r\ncontent-disposition: form-data; name="0"; filename="f"\r\n\r\n';
    const bytes = fc.oneof(
      fc.uint8Array(),
      fc.json(),
      fc.string().map((text) => part + text),
    );
    const property = fc.asyncProperty(bytes, fc.constantFrom(...types), async (body, type) => {
      const reply = await post(Buffer.from(body), { 'content-type': type });
      expect(reply.status).to.be.below(500);
      expect([await reply.json()].flat()[0].errors[0].message).to.be.a('string');
    });
    await fc.assert(property, { seed: 4, numRuns: 80 });
  });

  it('records the parameters of a GET as its body', async () => {
    const { fetch, url, mock } = await serving();
    await fetch(`${url}?${parameters({ query: Q, variables: { v: 1 } })}&operationName=Q&key=x`);
    expect(mock.body()).to.deep.equal({ query: Q, variables: { v: 1 }, operationName: 'Q' });
    expect(mock.lastCall().method).to.equal('GET');
  });

  it('gives each operation of a batch its own result, call and failure', async () => {
    const { queryMock, post } = await start();
    queryMock.mockQuery({ name: 'Slow', delay: 10, data: { a: 1 } });
    queryMock.mockQuery({ name: 'Text', customHandler: () => [502, 'Bad gateway'] });
    const reply = await post([
      { query: 'query Slow { a }' },
      { query: 'query Lost { a }' },
      7,
      { query: 'query Text { a }' },
    ]);
    const [slow, ...failed] = await reply.json();
    expect([reply.status, slow]).to.deep.equal([200, { data: { a: 1 } }]);
    expect(failed.map(({ errors }) => errors[0].message).join('|')).to.match(
      /"Lost"[^]*\|.*must be a JSON object.*\|Status 502: Bad gateway/,
    );
    expect(queryMock.bodies()).to.deep.equal([
      { query: 'query Slow { a }' },
      { query: 'query Text { a }' },
    ]);
  });

  it('does the persisted-query handshake, and forgets hashes at a reset', async () => {
    const { post, mock, queryMock } = await serving();
    const send = async (query) => (await post({ query, extensions: persisted(Q) })).json();
    expect((await send()).errors[0]).to.deep.equal({
      message: 'PersistedQueryNotFound',
      extensions: { code: 'PERSISTED_QUERY_NOT_FOUND' },
    });
    await send(Q);
    expect(await send()).to.deep.equal({ data: { a: 1 } });
    expect([mock.callCount, mock.lastCall().query]).to.deep.equal([2, Q]);
    queryMock.verify();
    queryMock.reset();
    expect((await send()).errors[0].message).to.equal('PersistedQueryNotFound');
  });

  it('resolves ids from persistedQueries, and reports an unknown one', async () => {
    const { post, mock, queryMock } = await serving({ persistedQueries: { abc123: Q } });
    for (const key of ['id', 'doc_id', 'documentId']) await post({ [key]: 'abc123' });
    expect(mock.callCount).to.equal(3);
    expect((await (await post({ id: 'abc124' })).json()).errors[0].message).to.equal(
      'PersistedQueryNotFound',
    );
    expect(() => queryMock.verify()).to.throw('"abc124" is unknown. Did you mean "abc123"?');
  });

  it('puts an uploaded file in its variable, where a mock can match it', async () => {
    const { fetch, url, queryMock } = await start();
    const content = Buffer.from([0, 255, 13, 10, 45, 45]);
    const file = { filename: 'café.bin', mimetype: 'image/png', content };
    const mock = queryMock.mockQuery({ name: 'Up', variables: { files: [file, file] } });
    const operations = { query: 'mutation Up { a }', variables: { files: [null, null] } };
    const map = { 0: ['variables.files.0', 'variables.files.1'] };
    await fetch(
      url,
      upload(operations, map, { 0: new File([content], 'café.bin', { type: 'image/png' }) }),
    );
    expect(mock.variables().files).to.deep.equal([file, file]);
    expect(Buffer.isBuffer(mock.variables().files[0].content)).to.equal(true);
  });

  it('answers a preflight without recording it, and lets the browser read the reply', async () => {
    const { fetch, url, post, queryMock } = await serving();
    const origin = 'http://localhost:3000';
    const headers = {
      origin,
      'access-control-request-method': 'POST',
      'access-control-request-headers': 'authorization',
    };
    const preflight = await fetch(url, { method: 'OPTIONS', headers });
    expect(preflight.status).to.equal(204);
    expect(Object.fromEntries(preflight.headers)).to.include({
      'access-control-allow-origin': origin,
      'access-control-allow-headers': 'authorization',
    });
    expect(
      (await post({ query: Q }, { origin })).headers.get('access-control-allow-origin'),
    ).to.equal(origin);
    expect(queryMock.callCount).to.equal(1);
  });

  const file = { 0: new File(['x'], 'x') };
  const withFile = { query: Q, variables: { v: null } };
  const chain = Array.from(
    { length: 3000 },
    (_, n) => `fragment F${n} on T { a { ...F${n + 1} } }`,
  ).join(' ');
  const limits = { bodyBytes: 1000, batchSize: 2 };
  for (const [what, init, status, message, options] of [
    ['broken JSON', jsonPost('{"query":'), 400, 'not valid JSON'],
    ['an empty body', jsonPost(''), 400, 'body is empty'],
    ['no query', jsonPost({ qeury: Q }), 400, 'has no "query". Its keys are ["qeury"]'],
    [
      'variables that are text',
      jsonPost({ query: Q, variables: '{}' }),
      400,
      '"variables" must be a JSON object',
    ],
    [
      'no content type',
      { method: 'POST', body: Buffer.from('{}') },
      415,
      'content-type is missing',
    ],
    ['a wrong content type', { method: 'POST', body: '{}' }, 415, '"text/plain" is not supported'],
    [
      'an unknown charset',
      jsonPost('{}', { 'content-type': 'application/json; charset=x' }),
      415,
      'charset "x"',
    ],
    [
      'an unknown encoding',
      jsonPost('{}', { 'content-encoding': 'lzma' }),
      415,
      'content-encoding "lzma"',
    ],
    ['PUT', { method: 'PUT' }, 405, 'singleConnection'],
    ['a syntax error', jsonPost({ query: '{ a' }), 200, 'Syntax Error'],
    [
      'a fragment cycle',
      jsonPost({ query: '{ ...F } fragment F on T { ...F }' }),
      200,
      'within itself',
    ],
    [
      'an unknown operationName',
      jsonPost({ query: Q, operationName: 'R' }),
      200,
      'Unknown operation named "R"',
    ],
    [
      'a hash of another query',
      jsonPost({ query: Q, extensions: persisted('{ b }') }),
      400,
      'does not match',
    ],
    ['an empty batch', jsonPost([]), 400, 'batch is empty'],
    [
      '1,001 operations',
      jsonPost(Array(1001).fill({ query: Q })),
      413,
      'more than 1,000 operations. Raise limits.batchSize',
    ],
    [
      'a batch past its own limit',
      jsonPost(Array(3).fill({ query: Q })),
      413,
      'more than 2 operations',
      { limits },
    ],
    [
      'a large body',
      jsonPost({ query: Q + ' '.repeat(1000) }),
      413,
      'Raise limits.bodyBytes',
      { limits },
    ],
    [
      'a small body that inflates',
      compressed('gzip', gzipSync)({ query: Q + ' '.repeat(1e5) })[1],
      413,
      'larger than 1,000 bytes',
      { limits },
    ],
    [
      'a deep document',
      jsonPost({ query: '{a'.repeat(50_000) + '}'.repeat(50_000) }),
      400,
      '200 levels deep. Raise limits.depth',
    ],
    ['a deep argument', jsonPost({ query: `{ a(v: ${'['.repeat(50_000)}) }` }), 400, '200 levels'],
    ['a deep chain of fragments', jsonPost({ query: `{ ...F0 } ${chain}` }), 400, '200 levels'],
    [
      'deep variables',
      jsonPost(`{"query":"{a}","variables":{"v":${'['.repeat(50_000)}${']'.repeat(50_000)}}}`),
      400,
      '200 levels',
    ],
    ['an upload without a map', upload(withFile), 400, 'no "map" field'],
    [
      'a map to a missing file',
      upload(withFile, { 1: ['variables.v'] }, file),
      400,
      'file "1", which was not sent',
    ],
    [
      'a map to no variable',
      upload(withFile, { 0: ['variables.__proto__.x'] }, file),
      400,
      'not a variable',
    ],
    ['a map without paths', upload(withFile, { 0: 'variables.v' }, file), 400, 'no array of paths'],
  ]) {
    it(`refuses ${what}, and verify() says so`, async () => {
      const { fetch, url, queryMock } = await serving(options);
      const reply = await fetch(url, init);
      expect(reply.status).to.equal(status);
      expect((await reply.json()).errors[0].message).to.include(message);
      expect(() => queryMock.verify()).to.throw(message);
    });
  }

  it('goes on answering when there are more documents than its cache holds', async () => {
    const { post, mock } = await serving();
    const batch = (from) =>
      Array.from({ length: 1000 }, (_, n) => ({ query: `query Q${from + n} { a }` }));
    for (const from of [0, 1000, 2000, 0]) await (await post(batch(from))).text();
    expect([mock.callCount, mock.lastCall().id]).to.deep.equal([4000, 'Q999']);
  });

  it('takes nesting right up to the limit, and more when the limit is raised', async () => {
    const nested = (levels) => `query Q ${'{a'.repeat(levels)}${'}'.repeat(levels)}`;
    const strict = await serving();
    expect([
      (await strict.post({ query: nested(200) })).status,
      (await strict.post({ query: nested(201) })).status,
    ]).to.deep.equal([200, 400]);
    const lenient = await serving({ limits: { depth: 300 } });
    expect((await lenient.post({ query: nested(201) })).status).to.equal(200);
  });

  it('refuses truncated gzip', async () => {
    const { post } = await serving();
    const sent = post(gzipSync(JSON.stringify({ query: Q })).subarray(0, 20), {
      'content-encoding': 'gzip',
    });
    if (transport !== 'fetch' && NOCK_MAJOR === 15) {
      // nock 15 decompresses every request of this process, before anything else sees it.
      expect(causeOf(await rejection(sent)).message).to.include('unexpected end of file');
      return;
    }
    const reply = await sent;
    expect(reply.status).to.equal(400);
    expect(await reply.text()).to.include('not valid gzip');
  });

  it('follows the preferences in the Accept header', async () => {
    const { post } = await serving();
    for (const [accept, type] of [
      ['application/graphql-response+json;q=0.5, application/json', 'application/json'],
      [
        'application/json;q=0.9, application/graphql-response+json',
        'application/graphql-response+json',
      ],
      ['text/event-stream, */*', 'application/json'],
      ['text/event-stream', 'text/event-stream'],
    ]) {
      expect((await post({ query: Q }, { accept })).headers.get('content-type')).to.equal(
        `${type}; charset=utf-8`,
      );
    }
  });
});
