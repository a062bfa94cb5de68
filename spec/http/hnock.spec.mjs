import path from 'node:path';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import nock from 'nock';
import byDefault, { heisennock, hnock } from 'querymock';
import {
  ask,
  causeOf,
  ENDPOINT,
  folderWith,
  jsonPost,
  mounted,
  ORIGIN,
  realServer,
  rejection,
} from '../support/helpers.mjs';

/** The status, or "no match" however this nock says it. */
const outcome = (url, init) =>
  fetch(url, init).then(
    ({ status }) => (status === 501 ? 'no match' : status),
    (error) => (/No match/.test(causeOf(error).message) ? 'no match' : causeOf(error).message),
  );

describe('hnock', () => {
  afterEach(() => hnock.cleanAll());

  it("is exported under heisennock's three names", () => {
    expect([byDefault, heisennock]).to.deep.equal([hnock, hnock]);
  });

  for (const method of ['get', 'head', 'post', 'patch', 'put', 'delete', 'options']) {
    it(`mocks ${method}, any number of times, whatever the query string`, async () => {
      const mock = hnock(`${ORIGIN}/v1/`)[method]('/a b').reply(202);
      const init = { method: method.toUpperCase() };
      expect([
        await outcome(`${ORIGIN}/v1/a b?x=1&x=2&y[z]&k`, init),
        await outcome(`${ORIGIN}/v1/a b`, init),
      ]).to.deep.equal([202, 202]);
      expect([mock.callCount, mock.urls()[0], mock.queries(), mock.body()]).to.deep.equal([
        2,
        '/v1/a%20b',
        [{ x: ['1', '2'], 'y[z]': '', k: '' }, {}],
        '',
      ]);
      expect(
        await outcome(`${ORIGIN}/v1/a b`, { method: method === 'get' ? 'PUT' : 'GET' }),
      ).to.equal('no match');
    });
  }

  it('uses mocks up in the order they were made, unless one overrides', async () => {
    const route = hnock(ORIGIN).get('/a');
    const mocks = [
      route.times(2).reply(201),
      route.times(0).reply(202),
      route.override().times(1).reply(203),
    ];
    const statuses = await Promise.all(Array.from({ length: 5 }, () => outcome(`${ORIGIN}/a`)));
    expect([statuses, mocks.map(({ callCount }) => callCount)]).to.deep.equal([
      [203, 201, 201, 202, 'no match'],
      [2, 1, 1],
    ]);
  });

  it('takes RegExps, which neither hide each other nor stay behind', async () => {
    const real = await realServer((_, response) => response.writeHead(418).end());
    hnock(/127\.0\.0\.\d:4010/)
      .get(/^\/users\/\d+$/g)
      .reply(201);
    hnock(/^https:\/\/127\.0\.0\.2$|:4010/)
      .get('/other')
      .reply(202);
    const urls = [
      `${ORIGIN}/users/1?a=b`,
      'http://127.0.0.2:4010/users/2',
      `${ORIGIN}/other`,
      'https://127.0.0.2/other',
      `${ORIGIN}/users/x`,
      real,
    ];
    expect(await Promise.all(urls.map((url) => outcome(url)))).to.deep.equal([
      201,
      201,
      202,
      202,
      'no match',
      418,
    ]);
  });

  const type = (name) => ({ 'content-type': name });
  for (const [what, body, headers, recorded] of [
    ['JSON', '{"a":[1]}', type('application/json'), { a: [1] }],
    ['JSON of any content type', '{"a":1}', type('text/plain'), { a: 1 }],
    ['broken JSON', '{"a":', type('application/json'), '{"a":'],
    [
      'gzipped JSON',
      gzipSync('{"a":1}'),
      { ...type('application/json'), 'content-encoding': 'gzip' },
      { a: 1 },
    ],
    ['a form', new URLSearchParams('a=1&b=x y'), {}, { a: '1', b: 'x y' }],
    ['text that looks like hex', 'deadbeef', {}, 'deadbeef'],
    ['bytes', Buffer.from('deadbeef', 'hex'), {}, Buffer.from('deadbeef', 'hex')],
    [
      'bytes that happen to be text',
      Buffer.from([1, 2]),
      type('application/octet-stream'),
      Buffer.from([1, 2]),
    ],
  ]) {
    it(`records ${what}`, async () => {
      const mock = hnock(ORIGIN).post('/in').reply(200, { ok: true });
      await fetch(`${ORIGIN}/in`, { method: 'POST', body, headers: { ...headers, 'X-Id': '7' } });
      expect(mock.bodies()).to.deep.equal([recorded]);
      expect(mock.lastCall()).to.deep.include({
        method: 'POST',
        url: '/in',
        body: recorded,
        status: 200,
        response: { ok: true },
      });
      expect([mock.headers('X-ID'), mock.headers()['x-id']]).to.deep.equal([{ 'x-id': '7' }, '7']);
    });
  }

  function fromRequest(uri, body) {
    return `${uri} ${body.n} ${this.req.headers['content-type']}`;
  }
  for (const [what, args, text, contentType = null] of [
    ['an object', [200, { a: 1 }], '{"a":1}', 'application/json'],
    [
      'an object with its own type',
      [200, [], { 'Content-Type': 'application/x' }],
      '[]',
      'application/x',
    ],
    ['text', [200, 'hi'], 'hi'],
    ['nothing', [], ''],
    ['a stream', [200, Readable.from([Buffer.from('a'), Buffer.from('b')])], 'ab'],
    ['a function', [200, fromRequest], '/out?q 1 application/json'],
    ['a callback', [200, (_, body, done) => done(null, `${body.n}`)], '1'],
    ['a function for everything', [async () => [200, 'all', type('text/x')]], 'all', 'text/x'],
  ]) {
    it(`replies with ${what}`, async () => {
      hnock(ORIGIN)
        .post('/out')
        .reply(...args);
      const reply = await fetch(`${ORIGIN}/out?q`, jsonPost({ n: 1 }));
      expect([reply.status, await reply.text(), reply.headers.get('content-type')]).to.deep.equal([
        200,
        text,
        contentType,
      ]);
    });
  }

  it('replies with a file, and explains a missing one', async () => {
    const folder = folderWith({ 'a.bin': Buffer.from([255, 1]) });
    hnock(ORIGIN).get('/a').replyWithFile(200, path.join(folder, 'a.bin'), type('image/png'));
    hnock(ORIGIN).get('/b').replyWithFile(200, path.join(folder, 'b.bin'));
    expect([...new Uint8Array(await (await fetch(`${ORIGIN}/a`)).arrayBuffer())]).to.deep.equal([
      255, 1,
    ]);
    expect(await outcome(`${ORIGIN}/b`)).to.match(/cannot read its file.*b\.bin/);
  });

  for (const error of ['Down', { message: 'Down', code: 'EDOWN' }, new Error('Down')]) {
    it(`fails the connection with ${error.constructor.name}, and counts the call`, async () => {
      const mock = hnock(ORIGIN).get('/a').replyWithError(error);
      expect(causeOf(await rejection(fetch(`${ORIGIN}/a`)))).to.include({
        message: 'Down',
        ...(error.code && { code: 'EDOWN' }),
      });
      expect(mock.callCount).to.equal(1);
    });
  }

  it("answers a browser's preflight without recording it", async () => {
    const mock = hnock(ORIGIN).put('/a').reply(200);
    const headers = { origin: 'http://localhost:3000', 'access-control-request-method': 'PUT' };
    expect([
      await outcome(`${ORIGIN}/a`, { method: 'OPTIONS', headers }),
      mock.callCount,
    ]).to.deep.equal([204, 0]);
  });

  it('lists its calls when an assertion fails', async () => {
    const mock = hnock(ORIGIN)
      .post('/a')
      .reply(() => 'not an array');
    expect(await outcome(`${ORIGIN}/a`, jsonPost({ n: 1 }))).to.include(
      'must return [status, body, headers]',
    );
    expect(() => mock.assertNotCalled()).to.throw('POST /a with { n: 1 }');
  });

  it('explains a call that has not come', async () => {
    const mock = hnock(ORIGIN).get('/users').reply(200);
    await outcome(`${ORIGIN}/user`);
    expect(() => mock.url()).to.throw(
      /GET .*\/users \(.*hnock.spec.mjs:\d+\) has not been called[^]*elsewhere: GET .*\/user\./,
    );
    expect(mock.original).to.respondTo('reply');
  });

  it("keeps what a test did to nock's own interceptor out of the next test", async () => {
    hnock(ORIGIN).get('/users').reply(200).original.matchHeader('x-team', 'red');
    hnock.cleanAll();
    hnock(ORIGIN).get('/users').reply(201);
    expect(await outcome(`${ORIGIN}/users`)).to.equal(201);
  });

  for (const [make, message] of [
    [() => hnock('127.0.0.1'), 'absolute http(s)'],
    [() => hnock(ORIGIN).get('/a?b=1'), 'no query string'],
    [() => hnock(ORIGIN).get('a'), 'must start with "/"'],
    [() => hnock(ORIGIN).get('/a').times(-1), 'whole number'],
    [() => hnock(ORIGIN).get('/a').reply({ a: 1 }), 'an HTTP status'],
    [() => hnock(ORIGIN).get('/a').reply(200, { n: 1n }), 'body.n is a BigInt'],
  ]) {
    it(`refuses a wrong argument: ${message}`, () => {
      expect(make).to.throw(message);
    });
  }

  for (const origin of [ORIGIN, /127\.0\.0\.1:4010/]) {
    for (const first of ['hnock', 'QueryMock']) {
      it(`works beside a QueryMock, for ${origin}, with ${first} first`, async () => {
        let queryMock = first === 'QueryMock' && mounted();
        hnock(origin).post('/rest').reply(201);
        queryMock ||= mounted();
        queryMock.mockQuery({ name: 'Q', data: { a: 1 } });
        const rest = () => outcome(`${ORIGIN}/rest`, { method: 'POST' });
        expect([await ask(ENDPOINT, 'query Q { a }'), await rest()]).to.deep.equal([
          { data: { a: 1 } },
          201,
        ]);
        nock('http://127.0.0.3:4010').get('/').reply(200);
        queryMock.cleanup();
        expect(await rest()).to.equal(201);
      });
    }
  }

  it('clears every nock mock at cleanAll, but not a QueryMock or the records', async () => {
    const real = await realServer((_, response) => response.writeHead(418).end());
    mounted().mockQuery({ name: 'Q', data: { a: 1 } });
    const mock = hnock(real).get('/a').reply(200);
    nock(real).get('/b').reply(200);
    await fetch(`${real}/a`);
    hnock.cleanAll();
    expect([await outcome(`${real}/a`), await outcome(`${real}/b`), mock.callCount]).to.deep.equal([
      418, 418, 1,
    ]);
    expect(await ask(ENDPOINT, 'query Q { a }')).to.deep.equal({ data: { a: 1 } });
  });

  it('is cleared by nock.cleanAll() too', async () => {
    hnock(ORIGIN).get('/a').reply(201);
    nock.cleanAll();
    hnock(ORIGIN).get('/a').reply(202);
    expect(await outcome(`${ORIGIN}/a`)).to.equal(202);
  });
});
