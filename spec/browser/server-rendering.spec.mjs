import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { expect } from 'chai';
import { QueryMock } from 'querymock';
import { newContext } from '../support/browser.mjs';
import { folderWith, outlasts, realServer, rejection, ROOT, until } from '../support/helpers.mjs';
import { later } from '../support/hooks.mjs';
import { node } from '../support/run.mjs';

const REAL = '{"data":{"a":"real"}}';
const MOCKED = '{"data":{"a":1}}';

async function startApp(NODE_OPTIONS) {
  const file = path.join(import.meta.dirname, 'app/server.mjs');
  const child = spawn(process.execPath, [file], { cwd: ROOT, env: { NODE_OPTIONS } });
  const ports = String((await once(child.stdout, 'data'))[0]).match(/\d+/g);
  const [origin, asIfRemote] = ports.map((port) => `http://127.0.0.1:${port}`);
  return { origin, asIfRemote, stop: () => child.kill() };
}

describe('querymock/register', () => {
  for (const flag of ['--import', '--require']) {
    it(`loads by ${flag} with no other module, and says so once for a tree of processes`, async () => {
      const script = `child_process.execFileSync(process.execPath, ['-e', '0'], { stdio: 'inherit' });
        JSON.stringify(Object.keys(require.cache))`;
      const env = { NODE_OPTIONS: `${flag} querymock/register` };
      const { stdout, stderr } = await node(['-p', script], { env });
      expect(JSON.parse(stdout)).to.deep.equal([path.join(ROOT, 'dist/register.js')]);
      expect(stderr).to.match(/^querymock\/register is on.*\n$/);
    });
  }
});

describe('route() with an app', () => {
  let app, url, received, context, page, queryMock, unroute;
  before(async () => (app = await startApp('--import querymock/register')));
  after(() => app.stop());

  /** A real server, which keeps the requests that reach it. */
  async function listener(reply = (_, response) => response.end(REAL)) {
    const requests = [];
    const origin = await realServer((request, response) => {
      if (request.url !== '/favicon.ico') requests.push(request);
      reply(request, response);
    });
    return { origin, requests };
  }

  async function routed(target, urls = url, options) {
    const mocks = new QueryMock(options);
    later(() => mocks.cleanup());
    unroute = await mocks.route(target, urls, { app: app.origin });
    return mocks;
  }

  beforeEach(async () => {
    const service = await listener();
    [url, received] = [`${service.origin}/graphql`, service.requests];
    context = await newContext();
    page = await context.newPage();
    queryMock = await routed(page);
  });

  const at = (parameters, origin = app.origin) => `${origin}/?${new URLSearchParams(parameters)}`;
  const opens = async (address, from = page) => (await from.goto(address)).text();
  const visits = (parameters, from) => opens(at({ url, ...parameters }), from);
  const outside = async (address, headers) => (await fetch(address, { headers })).text();
  const mock = (a = 1, mocks = queryMock) => mocks.mockQuery({ name: 'Q', data: { a } });
  const hold = () => queryMock.mockQueryWithControlledResolution({ name: 'Q', data: { a: 1 } });
  const namesIn = (requests) => requests.flatMap(({ rawHeaders }) => rawHeaders).join();

  for (const by of [
    'fetch',
    'fetch with a Request',
    'fetch with a dispatcher',
    'node:http',
    'http.get',
    'axios',
    'axios with a proxy',
    'undici',
    'graphql-ws',
  ]) {
    it(`answers what the server sends by ${by}`, async () => {
      const handle = mock();
      expect([await visits({ by }), handle.callCount, received]).to.deep.equal([MOCKED, 1, []]);
      queryMock.verify();
    });
  }

  for (const by of ['fetch', 'node:http']) {
    it(`answers https, a path and a pattern by ${by}`, async () => {
      const secure = url.replace('http', 'https');
      for (const urls of [secure, '/graphql', { origin: /^HTTPS:/i, path: /ql$/ }]) {
        await unroute();
        mock(1, await routed(page, urls));
        expect(await visits({ by, url: secure })).to.equal(MOCKED);
      }
    });

    it(`follows the server's call to its own API route by ${by}`, async () => {
      mock();
      expect(await visits({ by, url: at({ url }) })).to.equal(MOCKED);
    });

    it(`leaves other calls by ${by} as they are, with no marker`, async () => {
      const other = { by, url: url.replace('graphql', 'rest') };
      expect([await visits(other), await outside(at(other))]).to.deep.equal([REAL, REAL]);
      expect(received[0].rawHeaders).to.deep.equal(received[1].rawHeaders);
    });

    it(`fails a call by ${by} for networkError`, async () => {
      queryMock.mockQuery({ name: 'Q', networkError: true });
      expect(await visits({ by })).to.match(/^Failed/);
    });

    for (const [what, finish] of [
      ['its page has closed', () => page.close()],
      ['its routes are removed', () => unroute()],
      ['cleanup()', () => queryMock.cleanup()],
    ]) {
      it(`fails a late call by ${by} after ${what}`, async () => {
        const handle = mock();
        await visits({ by, when: 'later' });
        await finish();
        expect(await outside(at({ when: 'now' }))).to.include(
          'the test that caused it has finished',
        );
        expect([handle.callCount, received]).to.deep.equal([0, []]);
      });
    }
  }

  it("does not give a test's late call to the next test on the same page", async () => {
    await visits({ when: 'later' });
    queryMock.cleanup();
    queryMock.reset();
    const handle = mock();
    expect(await visits()).to.equal(MOCKED);
    expect([await visits({ when: 'now' }), handle.callCount]).to.match(/has finished.,1$/);
  });

  it("serves the server's call and the browser's with one mock, and shows their headers", async () => {
    const handle = mock();
    await page.setExtraHTTPHeaders({ 'x-user': 'ada' });
    await visits();
    expect(handle.headers()).to.include({ 'x-user': 'ada', host: new URL(url).host });
    const fromPage = await page.evaluate(
      async (address) => (await fetch(`${address}?query=query Q { a }`)).text(),
      url,
    );
    expect([fromPage, handle.callCount]).to.deep.equal([MOCKED, 2]);
    expect(JSON.stringify(queryMock.calls())).not.to.include('querymock');
  });

  it("answers a call that the server makes in an event of the page's POST", async () => {
    mock();
    await visits();
    const reply = await page.evaluate(
      async (address) => (await fetch(address, { method: 'POST', body: 'a'.repeat(1e6) })).text(),
      at({ url, when: 'at the end of the body' }),
    );
    expect(reply).to.equal(MOCKED);
  });

  it('holds a reply, while other contexts and a request from no test go their own ways', async () => {
    const release = hold();
    const held = visits();
    await release.waitForCall({ timeout: 10_000 });
    const others = Promise.all(
      [2, 3].map(async (n) => {
        const own = await newContext();
        mock(n, await routed(own));
        return JSON.parse(await visits({}, await own.newPage())).data.a;
      }),
    );
    expect(await outlasts(held, others)).to.equal(true);
    expect(await others).to.deep.equal([2, 3]);
    expect(await outside(at({ url }))).to.equal(REAL);
    release();
    expect([await held, received.length]).to.deep.equal([MOCKED, 1]);
  });

  it('drops a held reply at cleanup()', async () => {
    const release = hold();
    const held = visits();
    await release.waitForCall({ timeout: 10_000 });
    queryMock.cleanup();
    expect(await held).to.match(/^Failed/);
  });

  it("asks a page's mocks before its context's, each for its own URLs", async () => {
    mock(1);
    mock(2, await routed(context, [url, `${url}/2`]));
    expect([await visits(), await visits({ url: `${url}/2` })]).to.deep.equal([
      MOCKED,
      '{"data":{"a":2}}',
    ]);
  });

  it('explains a miss, which fails verify()', async () => {
    mock();
    expect(await visits({ query: 'query Lost { a }' })).to.include('No mock for query');
    expect(() => queryMock.verify()).to.throw('"Lost"');
  });

  it('records the real service, and replays it', async () => {
    const file = path.join(folderWith(), 'recording.json');
    for (const mode of ['all', 'replay']) {
      queryMock.reset();
      queryMock.useRecording(file, { mode });
      expect([await visits(), received.length]).to.deep.equal([REAL, 1]);
    }
    expect(namesIn(received)).not.to.include('querymock');
  });

  it('leaves the server alone once the routes are removed', async () => {
    await unroute();
    expect(await visits()).to.equal(REAL);
  });

  describe('and its marker', () => {
    /** As the page sends it. */
    async function marker() {
      let header;
      await context.route('**', (route) => {
        header ??= route.request().headers()['x-querymock'];
        return route.fallback();
      });
      await opens(app.origin);
      return JSON.parse(Buffer.from(header, 'base64url'));
    }
    const encoded = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');
    const sentWith = (value, { origin, headers } = {}) =>
      outside(at({ url }, origin), { 'x-querymock': encoded(value), ...headers });

    it('is hidden from the app', async () => {
      expect(await opens(app.origin))
        .to.include('user-agent')
        .and.not.include('querymock');
    });

    it('goes to no other origin, by a request or a redirect', async () => {
      const other = await listener((_, response) =>
        response.writeHead(200, { 'access-control-allow-origin': '*' }).end(),
      );
      await opens(app.origin);
      await page.evaluate(
        (addresses) => Promise.all(addresses.map((it) => fetch(it))),
        [other.origin, at({ redirect: other.origin })],
      );
      await opens(at({ redirect: at({ redirect: other.origin }) }));
      // The server's own call is redirected.
      await visits({ url: at({ redirect: other.origin }) });
      expect(other.requests).to.have.length(4);
      expect(namesIn(other.requests)).not.to.include('querymock');
    });

    for (const kind of ['page', 'context']) {
      it(`of a ${kind} is there after a redirect to the app, from anywhere`, async () => {
        const unrouted = await (await newContext()).newPage();
        if (kind === 'context') {
          await unroute();
          queryMock = await routed(context);
          page = await context.newPage();
        }
        mock();
        const signIn = await listener((_, response) =>
          response.writeHead(302, { location: at({ url }) }).end(),
        );
        for (const start of [
          at({ redirect: at({ url }) }),
          at({ redirect: signIn.origin }),
          signIn.origin,
        ])
          expect(await opens(start), start).to.equal(MOCKED);
        expect(await opens(signIn.origin, unrouted)).to.equal(REAL);
        expect(namesIn(signIn.requests)).not.to.include('querymock');
      });
    }

    it("is there after a route of the test's own has let the request go", async () => {
      mock();
      await page.route('**', (route) => route.continue());
      expect(await visits()).to.equal(MOCKED);
    });

    it('is honoured only from a loopback peer that speaks for itself', async () => {
      mock();
      const real = await marker();
      expect([
        await sentWith(real),
        await sentWith(real, { headers: { 'x-forwarded-for': '::1' } }),
        await sentWith(real, { origin: app.asIfRemote }),
        await sentWith(real, { headers: { 'x-forwarded-for': '127.0.0.1, 192.0.2.1' } }),
      ]).to.deep.equal([MOCKED, MOCKED, REAL, REAL]);
      expect(namesIn(received)).not.to.include('querymock');
    });

    it('cannot name a host or a socket to send calls to', async () => {
      mock();
      const socket = path.join(folderWith(), 'none.sock');
      const real = await marker();
      const elsewhere = { host: socket, hostname: socket, socketPath: socket };
      expect(await sentWith({ ...real, ...elsewhere })).to.equal(MOCKED);
      expect(await sentWith({ ...real, port: socket })).to.equal(REAL);
    });

    it('shows nothing of a call to another program on its port', async () => {
      const other = await listener();
      const reply = await sentWith({
        ...(await marker()),
        port: Number(new URL(other.origin).port),
      });
      expect(reply).to.match(/^Failed/);
      expect(other.requests.map((it) => `${it.method} ${it.url}`)).to.deep.equal(['GET /']);
      expect(received).to.deep.equal([]);
    });

    it('leads to a port that answers only with its token', async () => {
      mock();
      const real = await marker();
      expect(await sentWith({ ...real, token: 'a'.repeat(real.token.length) })).to.match(/^Failed/);
      const direct = httpRequest(`http://127.0.0.1:${real.port}/graphql?query=query+Q{a}`).end();
      const [reply] = await once(direct, 'response');
      expect([reply.statusCode, await text(reply)]).to.deep.equal([403, '']);
      expect([queryMock.history(), received]).to.deep.equal([[], []]);
    });

    it('counts for nothing if it is malformed', async () => {
      const real = await marker();
      const badPattern = { ...real, addresses: [{ origin: ['('], path: '/' }] };
      for (const value of [
        null,
        'text',
        {},
        { ...real, port: 1e6 },
        { ...real, token: '\n' },
        badPattern,
      ])
        expect(await sentWith(value)).to.equal(REAL);
    });
  });

  it('fails the test of a page that claims to be forwarded', async () => {
    await page.setExtraHTTPHeaders({ 'x-forwarded-for': '192.0.2.1' });
    await rejection(visits());
    expect(() => queryMock.verify()).to.throw('x-forwarded-for');
    expect(received).to.deep.equal([]);
  });

  it('works beside a tracer that wrapped node:http first', async () => {
    const tracer = `const { prototype } = require('node:http').Server;
      const { emit } = prototype;
      prototype.emit = function (...args) { return emit.apply(this, args); };`;
    const file = path.join(folderWith({ 'tracer.cjs': tracer }), 'tracer.cjs');
    const traced = await startApp(`--require ${file} --import querymock/register`);
    later(traced.stop);
    await queryMock.route(page, url, { app: traced.origin });
    mock();
    expect(await opens(at({ url }, traced.origin))).to.equal(MOCKED);
  });

  it('rejects for an app without register, one that is down, and a wrong option', async () => {
    const plain = await startApp('');
    later(plain.stop);
    const refusal = async (options) =>
      (await rejection(queryMock.route(page, url, options))).message;
    expect(await refusal({ app: plain.origin })).to.include(
      'Start it with NODE_OPTIONS="--import querymock/register"',
    );
    expect(await refusal({ app: app.asIfRemote })).to.include('over loopback');
    plain.stop();
    await until(async () => (await refusal({ app: plain.origin })).includes('does not answer'));
    expect(await refusal({ app: 'localhost:3000' })).to.include('"app" must be the URL of the app');
    expect(await refusal({ ap: app.origin })).to.include('unknown option "ap"');
  });
});
