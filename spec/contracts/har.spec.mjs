import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { mockContract, QueryMock } from 'querymock';
import { entry, har } from '../support/har.mjs';
import {
  ENDPOINT,
  folderWith,
  jsonPost,
  ORIGIN,
  rejection,
  thrownBy,
} from '../support/helpers.mjs';
import { later, printed } from '../support/hooks.mjs';
import { querymock } from '../support/run.mjs';
import { serve } from '../support/serve.mjs';

const query = 'query Book($id: ID) { book(id: $id) { title } }';
const variables = { id: 'é 1' };
const sent = { query, variables };
const reply = { data: { book: { title: 'Émile 🎉' } } };
const text = JSON.stringify(reply);
const titled = (title) => ({ data: { book: { title } } });

const form = new URLSearchParams({ query, variables: JSON.stringify(variables) });
const sha256Hash = createHash('sha256').update(query).digest('hex');
const extensions = { persistedQuery: { version: 1, sha256Hash } };
const notFound = { errors: [{ message: 'PersistedQueryNotFound' }] };

function replaying(source, options, settings) {
  const queryMock = new QueryMock(settings);
  queryMock.useRecording(source, options);
  const send = (init) => queryMock.fetch(ENDPOINT, init);
  const post = (body) => send(jsonPost(body));
  return {
    queryMock,
    send,
    post,
    ask: async (body = sent) => (await post(body)).json(),
    failure: async (body = sent) => (await rejection(post(body))).message,
  };
}

const fileWith = (content, others) =>
  path.join(folderWith({ 'a.har': content, ...others }), 'a.har');
const withParts = (parts, options) => entry(sent, reply, { parts, ...options });

/** As Polly stores a compressed body. */
const inChunks = (bytes, encoding) =>
  JSON.stringify([bytes.subarray(0, 10), bytes.subarray(10)].map((it) => it.toString(encoding)));

describe('A HAR file', () => {
  const formType = 'application/x-www-form-urlencoded';
  const compressed = (encoding) => ({ replyHeaders: { 'Content-Encoding': encoding } });
  const base64 = (bytes) => ({ encoding: 'base64', text: Buffer.from(bytes).toString('base64') });
  const inUrl = `${ENDPOINT}?${form}`;

  for (const [what, entries] of Object.entries({
    'a JSON POST': entry(sent, reply),
    'text/plain': entry(sent, reply, { type: 'text/plain;charset=UTF-8' }),
    'a +json type': entry(sent, reply, { type: 'application/vnd.github.v3+json' }),
    'a POST without a type': entry(sent, reply, { type: '' }),
    'a GET': entry(undefined, reply, { url: inUrl }),
    'application/graphql': entry(query, reply, { type: 'application/graphql', url: inUrl }),
    'a form': entry(String(form), reply, { type: formType }),
    'a form that is saved as its params': withParts(
      { postData: { params: [...form].map(([name, value]) => ({ name, value })) } },
      { type: formType },
    ),
    'a batch': entry([{ query: '{ a }' }, sent], [{ data: { a: 1 } }, reply]),
    'a request in base64': withParts({ postData: base64(JSON.stringify(sent)) }),
    'a reply in base64': withParts({ content: base64(text) }),
    'a reply with a byte-order mark': entry(sent, `\uFEFF${text}`),
    'a reply that only claims to be compressed': withParts(
      { content: base64(text) },
      compressed('br'),
    ),
    'gzip in base64': withParts({ content: base64(gzipSync(text)) }, compressed('gzip')),
    "Polly 6's chunks": withParts(
      { content: { encoding: 'base64', text: inChunks(brotliCompressSync(text), 'base64') } },
      compressed('br'),
    ),
    "Polly 5's chunks": withParts(
      { content: { _isBinary: true, text: inChunks(gzipSync(text), 'hex') } },
      compressed('gzip'),
    ),
    'an event stream': entry(
      sent,
      `:\n\nevent: next\ndata: ${text}\n\nevent: complete\ndata:\n\n`,
      {
        replyHeaders: { 'content-type': 'text/event-stream' },
      },
    ),
    'a 304 with its body': entry(undefined, reply, { url: inUrl, status: 304 }),
    'a redirect that alone has the request': [
      entry(sent, '', {
        url: `${ORIGIN}/old`,
        status: 307,
        parts: { response: { redirectURL: '/graphql' } },
      }),
      entry('', reply),
    ],
    'a hash whose text comes with another request': [
      entry({ extensions, variables }, reply),
      entry({ extensions, query, variables: { id: 2 } }, titled('Other')),
    ],
    'the handshake of a persisted query': [
      entry({ extensions, variables }, notFound),
      entry({ extensions, ...sent }, reply),
    ],
    'a hash alone': entry({ extensions, variables }, reply),
    'a request after some that failed': [
      entry(sent, '', { status: 0 }),
      entry(sent, '', { status: -1 }),
      withParts({ content: { text: '{"da' }, response: { _failureText: 'net::ERR_ABORTED' } }),
      entry(sent, reply),
    ],
  })) {
    it(`replays ${what}`, async () => {
      const { ask, queryMock } = replaying(har(...[entries].flat()));
      expect(await ask()).to.deep.equal(reply);
      expect(queryMock.warnings()).to.deep.equal([]);
    });
  }

  const deferred =
    'query D { a { b ... @defer { c { d } } c { e } } list @stream(initialCount: 1) }';
  const first = { data: { a: { b: 1, c: { e: 3 } }, list: [1] }, hasNext: true };
  const errors = [{ message: 'No', path: ['list', 2] }];
  const multipart = (parts) =>
    entry(
      { query: deferred },
      `${parts.map((it) => `\r\n---\r\ncontent-type: application/json\r\n\r\n${JSON.stringify(it)}`).join('')}\r\n-----\r\n`,
      { replyHeaders: { 'content-type': 'multipart/mixed; boundary="-"' } },
    );
  for (const [format, parts] of Object.entries({
    'deferSpec=20220824': [
      first,
      {},
      { incremental: [{ path: ['a'], data: { c: { d: 2 } } }], hasNext: true },
      { incremental: [{ path: ['list', 1], items: [2, null], errors }], hasNext: false },
    ],
    'incrementalSpec=v0.2': [
      {
        ...first,
        pending: [
          { id: '0', path: ['a'] },
          { id: '1', path: ['list'] },
        ],
      },
      {
        incremental: [{ id: '0', subPath: ['c'], data: { d: 2 } }],
        completed: [{ id: '0' }],
        hasNext: true,
      },
      {
        incremental: [{ id: '1', items: [2, null], errors }],
        completed: [{ id: '1' }],
        hasNext: false,
      },
    ],
    'the form before those': [
      first,
      { path: ['a'], data: { c: { d: 2 } }, hasNext: true },
      { path: ['list', 1], data: 2, hasNext: true },
      { path: ['list', 2], data: null, errors, hasNext: false },
    ],
  })) {
    it(`joins the parts of a reply in ${format}`, async () => {
      expect(await replaying(har(multipart(parts))).ask({ query: deferred })).to.deep.equal({
        data: { a: { b: 1, c: { d: 2, e: 3 } }, list: [1, 2, null] },
        errors,
      });
    });
  }

  it('replays an upload, whatever its files hold', async () => {
    const operations = JSON.stringify({
      query: 'mutation ($f: Upload) { up(f: $f) }',
      variables: { f: null },
    });
    const saved = `--b\r\nContent-Disposition: form-data; name="operations"\r\n\r\n${operations}\r\n--b--`;
    const { send } = replaying(
      har(entry(saved, { data: { up: 1 } }, { type: 'multipart/form-data; boundary=b' })),
    );
    const body = new FormData();
    body.set('operations', operations);
    body.set('map', '{"0":["variables.f"]}');
    body.set('0', new File(['hi'], 'a.txt'));
    expect(await (await send({ method: 'POST', body })).json()).to.deep.equal({ data: { up: 1 } });
  });

  it('answers an id that it has no text for, by its variables, unless a mock does', async () => {
    const byId = (id) => ({ doc_id: 'abc', operationName: 'Book', variables: { id } });
    const { ask, failure, queryMock } = replaying(
      har(entry(byId(1), titled('A')), entry(byId(2), titled('B'))),
    );
    expect(await ask({ id: 'abc', variables: { id: 2 } })).to.deep.equal(titled('B'));
    expect(queryMock.lastCall().operationName).to.equal('Book');
    expect(await failure(byId(3))).to.include('abc.id: recorded with 1, got 3');
    expect((await ask({ id: 'other' })).errors[0].message).to.equal('PersistedQueryNotFound');
    queryMock.mockQuery({ name: 'Book', data: titled('Mocked').data });
    expect(await ask(byId(1))).to.deep.equal(titled('Mocked'));
  });

  it('answers a client that sends only a hash, with or without the text in the file', async () => {
    for (const saved of [
      { extensions, variables },
      { extensions, ...sent },
    ]) {
      const { ask, queryMock } = replaying(har(entry(saved, reply)));
      expect(await ask({ extensions, variables })).to.deep.equal(reply);
      expect(queryMock.warnings()).to.deep.equal([]);
    }
  });

  it('answers the text of an id that is in persistedQueries', async () => {
    const saved = har(entry({ documentId: 'abc', variables }, reply));
    const { ask } = replaying(
      saved,
      {},
      { persistedQueries: { abc: query.replaceAll(' {', '{') } },
    );
    expect(await ask()).to.deep.equal(reply);
  });

  it('gives the answers to a repeated request in the order that it was sent', async () => {
    const at = (second, title, _order) =>
      entry(sent, titled(title), {
        parts: { startedDateTime: `2025-01-01T01:00:0${second}+01:00`, _order },
      });
    const { ask } = replaying(har(at(2, 'C', 1), at(2, 'B', 0), at(1, 'A')));
    const titles = [];
    for (let call = 0; call < 4; call++) titles.push((await ask()).data.book.title);
    expect(titles).to.deep.equal(['A', 'B', 'C', 'C']);
  });

  it('takes a 304 without a body for the answer before it', async () => {
    const get = (body, status) => entry(undefined, body, { url: inUrl, status });
    const { ask } = replaying(har(get(titled('A')), get('', 304), get(titled('B'))));
    await ask();
    expect(await ask()).to.deep.equal(titled('A'));
  });

  it('replays a failure with its status and its type, and an integer with all its digits', async () => {
    const long = '{"data":{"a":9007199254740993}}';
    const down = { status: 502, replyHeaders: { 'content-type': 'text/html' } };
    const { post } = replaying(
      har(entry(sent, '<h1>Down</h1>', down), entry([{ query: '{ a }' }], `[${long}]`)),
    );
    const failed = await post(sent);
    expect(failed.status).to.equal(502);
    expect(failed.headers.get('content-type')).to.equal('text/html');
    expect(await failed.text()).to.equal('<h1>Down</h1>');
    expect(await (await post({ query: '{ a }' })).text()).to.equal(long);
  });

  it('matches by meaning, ignores variables, and narrows a wider answer', async () => {
    const wide = {
      query: 'query ($nonce: Int) { book(id: 1, nonce: $nonce) { id title } }',
      variables: { nonce: 1 },
    };
    const saved = har(entry(wide, { data: { book: { id: 1, title: 'A' } } }));
    const { ask } = replaying(saved, { ignoreVariables: ['nonce'] });
    const narrow = { query: wide.query.replace('id title', 'title'), variables: { nonce: 2 } };
    expect(await ask(narrow)).to.deep.equal(titled('A'));
  });

  it('tells apart inline integers past 2^53', async () => {
    const byId = (id) => ({ query: `{ book(where: { ids: [${id}] }) { title } }` });
    const ids = ['1234567890123456789', '1234567890123456790'];
    const { ask } = replaying(har(...ids.map((id) => entry(byId(id), titled(id)))));
    expect(await ask(byId(ids[1]))).to.deep.equal(titled(ids[1]));
  });

  it('tells logins apart by their secrets, and shows none in a miss', async () => {
    const login = (password, user = 'ada') => ({
      query: `mutation { login(user: "${user}", password: "${password}", otp: 987${password.length}) }`,
    });
    const { ask, failure } = replaying(
      har(
        entry(login('hush-wrong'), { data: { login: false } }),
        entry(login('hush-right!'), { data: { login: true } }),
      ),
    );
    expect((await ask(login('hush-right!'))).data.login).to.equal(true);
    const [otherSecret, otherUser] = [
      await failure(login('hush-new')),
      await failure(login('hush-new', 'bob')),
    ];
    expect(otherSecret).to.include('it was sent with another secret');
    expect(otherUser).to.include('login.user: recorded with "ada", got "bob"');
    expect(otherSecret + otherUser).not.to.match(/hush|987/);
  });

  it("reads Playwright's attached bodies, from its own folder only", async () => {
    const outside = path.join(folderWith({ 'c.json': titled('Outside') }), 'c.json');
    const attached = (_file) =>
      withParts({ postData: { text: '', _file: 'a.json' }, content: { text: undefined, _file } });
    const file = fileWith(har(attached(outside), attached('b.json')), {
      'a.json': sent,
      'b.json': reply,
    });
    expect(await replaying(file).ask()).to.deep.equal(reply);
  });

  it('says what it passes over for want of a body: once, and in a miss', async () => {
    const file = fileWith(
      har(
        entry({ query: '{ a }' }, { data: { a: 1 } }),
        entry(sent, ''),
        entry('', reply),
        multipart([first]),
      ),
    );
    replaying(file);
    const { failure, queryMock } = replaying(file);
    const gap = '3 GraphQL requests whose body or reply was not saved';
    expect(printed.filter((it) => it.includes(gap))).to.have.length(1);
    expect(queryMock.warnings()[0].message).to.include(gap);
    expect(await failure())
      .to.include(gap)
      .and.not.include('QUERYMOCK_RECORD');
  });

  const rest = [
    null,
    {},
    entry(undefined, { data: [] }, { url: `${ORIGIN}/search?query=shoes` }),
    entry(undefined, { data: {} }, { url: `${ORIGIN}/users?id=7` }),
    entry({ query: 'red shoes' }, { data: [] }, { url: `${ORIGIN}/search` }),
    entry({ id: 7 }, { data: {} }, { url: `${ORIGIN}/users` }),
    entry(undefined, '<html>', { url: ENDPOINT }),
    entry(undefined, '', { url: 'http://' }),
    entry({ query: 'subscription { a }' }, { data: { a: 1 } }),
  ];
  for (const [what, source, message] of [
    ['has no GraphQL', () => har(...rest), 'has no GraphQL query or mutation in its 8 requests'],
    ['has only a beacon', () => har(entry({ load: 1 }, '')), 'has no GraphQL query or mutation'],
    ['is empty', () => fileWith(har()), 'a.har: This HAR has no GraphQL'],
    ['lacks the replies', () => har(entry(sent, undefined)), 'saved without bodies'],
    [
      'lacks all bodies',
      () => har(entry('', undefined, { url: `${ORIGIN}/api` })),
      'saved without bodies',
    ],
    ['has no entries', () => ({ log: {} }), 'no "log.entries"'],
    ['is cut short', () => fileWith('{ "log": {\n "entries": ['), 'a.har, line 2: invalid JSON'],
    ['is zipped', () => fileWith('PK\x03\x04\0'), 'this is a zip archive'],
    ['is missing', () => path.join(folderWith(), 'no.har'), 'no.har: no such file'],
  ]) {
    it(`says so if it ${what}`, () => {
      expect(() => replaying(source())).to.throw(message);
    });
  }

  it('is never written to', async () => {
    const file = fileWith(har(entry(sent, reply)));
    const before = fs.readFileSync(file, 'utf8');
    for (const mode of ['missing', 'all'])
      expect(() => replaying(file, { mode })).to.throw('is a HAR, which is only replayed');
    const recording = await querymock(['record', '--url', ENDPOINT, '--out', file, '--port', '0']);
    expect(recording.stderr).to.include('is a HAR');

    process.env.QUERYMOCK_RECORD = 'all';
    later(() => delete process.env.QUERYMOCK_RECORD);
    const { ask, failure } = replaying(file);
    expect(await ask()).to.deep.equal(reply);
    expect(await failure({ query: '{ other }' })).to.include('A HAR file is only replayed');
    expect(fs.readFileSync(file, 'utf8')).to.equal(before);
    expect(fs.readdirSync(path.dirname(file))).to.deep.equal(['a.har']);
  });

  it('may have comments', async () => {
    const file = fileWith(`// Checkout\n${JSON.stringify(har(entry(sent, reply)))}`);
    expect(await replaying(file).ask()).to.deep.equal(reply);
  });

  it('is no contract', () => {
    expect(thrownBy(() => mockContract(har())).message).to.include('this is a HAR');
  });

  it('is served by the command, under any name and as Windows saves it', async () => {
    const content = `\uFEFF${JSON.stringify(har(...rest, entry(sent, reply)), null, 2)}`;
    const server = await serve(
      folderWith({ 'api.json': content.replaceAll('\n', '\r\n') }),
      'api.json',
    );
    expect(await server.ask(query, variables)).to.deep.equal(reply);
    const plain = await fetch(server.url, { method: 'POST', body: JSON.stringify(sent) });
    expect(plain.status).to.equal(415);
  });
});
