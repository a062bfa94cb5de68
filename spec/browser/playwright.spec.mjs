/* global apollo, ask, gql, post, subscribe, uploadOf */
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { QueryMock } from 'querymock';
import { greetSockets, newContext, openPage, pageWith, serveFiles } from '../support/browser.mjs';
import { folderWith, outlasts, rejection, until } from '../support/helpers.mjs';
import { later, printed } from '../support/hooks.mjs';

const Q = 'query Q { a }';
const S = 'subscription S { n }';

describe('route()', () => {
  let files, origin, server, context, page, queryMock, unroute;
  before(async () => (files = await pageWith('./page/clients.mjs')));

  beforeEach(async () => {
    ({ origin, server } = await serveFiles(files, (_, response) =>
      response.end('{"data":"real"}'),
    ));
    context = await newContext();
    page = await context.newPage();
    queryMock = new QueryMock();
    later(() => queryMock.cleanup());
    unroute = await queryMock.route(page, '/graphql');
    await page.goto(origin);
  });

  const asks = (query, url = '/graphql', from = page) =>
    from.evaluate((args) => ask(...args), [url, query]);
  const hold = () => queryMock.mockQueryWithControlledResolution({ name: 'Q', data: { a: 1 } });
  const greeting = (url) =>
    page.evaluate(
      (url) =>
        new Promise((resolve) => (new WebSocket(url).onmessage = ({ data }) => resolve(data))),
      url,
    );

  /** Gives a function that waits until the page's client has heard so many things. */
  async function subscribes(client, query = S, from = page) {
    const seen = await from.evaluateHandle(
      (args) => subscribe(...args),
      [client, '/graphql', query],
    );
    return async (count) => {
      await until(async () => (await seen.jsonValue()).length >= count);
      return seen.jsonValue();
    };
  }

  it('follows a redirect to the mocks, and decompresses a reply', async () => {
    const gzipped = [200, gzipSync('{"data":{"a":1}}'), { 'content-encoding': 'gzip' }];
    const replies = [[307, '', { location: '/graphql?again' }], gzipped];
    const mock = queryMock.mockQuery({ name: 'Q', customHandler: () => replies.shift() });
    expect([await asks(Q), mock.callCount]).to.deep.equal([{ data: { a: 1 } }, 2]);
  });

  it('names GraphQL that went to another path, when a call does not come', async () => {
    const mock = queryMock.mockQuery({ name: 'Q', data: { a: 1 } });
    await asks(Q, '/api/graphql');
    expect(() => mock.body()).to.throw(`Requests went elsewhere: POST ${origin}/api/graphql`);
  });

  it('answers another origin, with credentials and headers both ways', async () => {
    const api = (await serveFiles({})).origin.replace('127.0.0.1', 'localhost');
    await context.addCookies([
      {
        name: 'session',
        value: 's',
        domain: 'localhost',
        path: '/',
        sameSite: 'None',
        secure: true,
      },
    ]);
    const responseHeaders = {
      'x-by': 'us',
      'set-cookie': ['a=1; SameSite=None; Secure', 'b=2; SameSite=None; Secure'],
    };
    const mock = queryMock.mockQuery({ name: 'Q', data: { a: 1 }, responseHeaders });
    const seen = await page.evaluate(
      async ([url, query]) => {
        const reply = await post(url, query, {
          credentials: 'include',
          headers: { authorization: 'a' },
        });
        return [await reply.json(), reply.headers.get('x-by')];
      },
      [`${api}/graphql`, Q],
    );
    expect(seen).to.deep.equal([{ data: { a: 1 } }, 'us']);
    expect(mock.headers('authorization', 'cookie')).to.deep.equal({
      authorization: 'a',
      cookie: 'session=s',
    });
    expect((await context.cookies()).map(({ name }) => name)).to.have.members([
      'session',
      'a',
      'b',
    ]);
  });

  it('aborts for networkError, and sends a miss as errors that fail verify()', async () => {
    queryMock.mockQuery({ name: 'Q', networkError: { code: 'ECONNREFUSED' } });
    const failed = page.waitForEvent('requestfailed');
    expect(await asks(Q)).to.equal('TypeError');
    expect((await failed).failure().errorText).to.equal('net::ERR_CONNECTION_REFUSED');
    queryMock.verify();
    expect((await asks('query Lost { a }')).errors[0].message).to.include(
      'No mock for query "Lost"',
    );
    expect(() => queryMock.verify()).to.throw('"Lost"');
  });

  it('holds a reply until it is released', async () => {
    const release = hold();
    const asked = asks(Q);
    await release.waitForCall();
    queryMock.mockQuery({ name: 'Other', data: { a: 2 } });
    expect(await outlasts(asked, asks('query Other { a }'))).to.equal(true);
    release();
    expect(await asked).to.deep.equal({ data: { a: 1 } });
  });

  for (const [routed, what, leave] of [
    ['page', 'it closes', () => page.close()],
    ['page', 'it reloads', () => page.reload()],
    ['page', 'its context closes', () => context.close()],
    ['context', 'its page closes', () => page.close()],
    ['context', 'it closes', () => context.close()],
  ]) {
    it(`on a ${routed} leaves no error and no subscriber behind when ${what}`, async () => {
      if (routed === 'context') {
        unroute = await queryMock.route(context, '/graphql');
        page = await openPage(origin, context);
      }
      const [release, events] = [hold(), queryMock.mockSubscription({ name: 'S' })];
      await page.evaluate(
        (query) => void Array.from({ length: 12 }, () => ask('/graphql', query)),
        Q,
      );
      await Promise.all([subscribes('graphql-sse'), subscribes('graphql-ws')]);
      await Promise.all([release.waitForCall({ count: 12 }), events.waitForCall({ count: 2 })]);
      await leave();
      await until(() => events.subscriberCount === 0);
      release();
      await queryMock.settled();
      await unroute();
      queryMock.verify();
    });
  }

  it('touches no other request, and none once it is removed', async () => {
    greetSockets(server);
    expect([await asks(Q, '/graphql/other'), await greeting('/chat')]).to.deep.equal([
      { data: 'real' },
      'real',
    ]);
    const [release, events] = [hold(), queryMock.mockSubscription({ name: 'S' })];
    const held = asks(Q);
    await subscribes('graphql-ws');
    await Promise.all([release.waitForCall(), events.waitForCall()]);
    await unroute();
    expect([await held, events.subscriberCount]).to.deep.equal(['TypeError', 0]);
    expect([await asks(Q), await greeting('/graphql')]).to.deep.equal([{ data: 'real' }, 'real']);
    expect(queryMock.history()).to.have.length(2);
  });

  it("keeps pages apart, and a context's mocks answer those without their own", async () => {
    const shared = new QueryMock();
    later(() => shared.cleanup());
    await shared.route(context, `${origin}/graphql`);
    const second = await openPage(origin, context);
    for (const [mocks, from, n] of [
      [queryMock, page, 1],
      [shared, second, 2],
    ]) {
      mocks.mockQuery({ name: 'Q', data: { a: n } });
      mocks.mockSubscription({ name: 'S' }).next({ n });
      expect(await asks(Q, '/graphql', from)).to.deep.equal({ data: { a: n } });
      expect(await (await subscribes('graphql-ws', S, from))(1)).to.deep.equal([{ n }]);
    }
    expect([queryMock.calls().length, shared.calls().length]).to.deep.equal([2, 2]);
  });

  for (const showsOffer of [true, false]) {
    it(`speaks both WebSocket protocols${showsOffer ? '' : ' where Playwright hides the offer'}`, async () => {
      if (!showsOffer) {
        const routeWebSocket = page.routeWebSocket.bind(page);
        page.routeWebSocket = (url, handler) =>
          routeWebSocket(url, (socket) => handler(Object.assign(socket, { protocols: undefined })));
        await queryMock.route(page, '/graphql');
      }
      for (const client of ['graphql-ws', 'subscriptions-transport-ws']) {
        const events = queryMock.mockSubscription({ name: 'S' });
        const heard = await subscribes(client);
        await events.waitForCall();
        events.next({ n: 1 });
        await heard(1);
        events.disconnect();
        await events.waitForCall({ count: 2 });
        events.next({ n: 2 });
        events.complete();
        expect(await heard(3)).to.deep.equal([{ n: 1 }, { n: 2 }, 'complete']);
      }
      expect(queryMock.lastCall().headers.authorization).to.equal('a');
      queryMock.verify();
    });
  }

  it('gives Apollo Client the whole of a @defer query at once', async () => {
    queryMock.mockQuery({ name: 'Q', data: { a: 1, b: 2 } });
    const data = await page.evaluate(async () => {
      const query = gql('query Q { a ... @defer { b } }');
      return (await apollo('/graphql').query({ query })).data;
    });
    expect(data).to.include({ a: 1, b: 2 });
  });

  for (const client of ['graphql-sse', 'multipart']) {
    it(`sends a ${client} subscription when it completes, or falls silent`, async () => {
      const events = queryMock.mockSubscription({ name: 'S' });
      const heard = await subscribes(client);
      await events.waitForCall();
      events.next({ n: 1 });
      events.next({ n: 2 });
      events.complete();
      expect(await heard(3)).to.deep.equal([{ n: 1 }, { n: 2 }, 'complete']);

      expect(printed).to.deep.equal([]);
      queryMock.mockSubscription({ name: 'S' }).next({ n: 3 });
      expect(await (await subscribes(client))(2)).to.deep.equal([{ n: 3 }, 'complete']);
      expect(printed.join()).to.include('Playwright cannot stream');
    });
  }

  it('sends a subscription that never falls silent', async () => {
    const events = queryMock.mockSubscription({ name: 'S' });
    const ticking = setInterval(() => events.next({ n: 1 }), 50);
    later(() => clearInterval(ticking));
    expect((await (await subscribes('graphql-sse'))(1))[0]).to.deep.equal({ n: 1 });
    expect(events.subscriberCount).to.equal(0);
  });

  it('gets an upload, and says why one from disk has no content', async () => {
    const mock = queryMock.mockQuery({ name: 'Up', data: { up: 1 } });
    async function upload(file) {
      await page.setInputFiles('input', file);
      await page.$eval(
        'input',
        async ({ files: [chosen] }) =>
          void (await fetch('/graphql', { method: 'POST', body: uploadOf(chosen) })),
      );
      return mock.lastCall().variables.file;
    }
    const content = Buffer.from([0, 255, 13, 10]);
    const expected = { filename: 'a.png', mimetype: 'image/png', content };
    expect(await upload({ name: 'a.png', mimeType: 'image/png', buffer: content })).to.deep.equal(
      expected,
    );

    expect(printed).to.deep.equal([]);
    const onDisk = path.join(folderWith({ 'a.png': content }), 'a.png');
    expect(await upload(onDisk)).to.deep.equal({ ...expected, content: Buffer.alloc(0) });
    expect(printed.join()).to.match(/"a.png" has no content.*buffer/);
  });

  it('explains a body that Playwright does not show', async () => {
    const { errors } = await page.evaluate(() =>
      ask('/graphql', '', { body: new Blob(['{"query":"{ a }"}']).stream(), duplex: 'half' }),
    );
    expect(errors[0].message).to.match(/no body that Playwright can show.*listen\(\)/);
    expect(() => queryMock.verify()).to.throw(errors[0].message);
  });

  it('refuses what is no page, and no URL', async () => {
    expect((await rejection(queryMock.route('/graphql'))).message).to.include(
      'a Page or a BrowserContext',
    );
    expect((await rejection(queryMock.route(page, '**/graphql'))).message).to.include(
      'a path such as "/graphql"',
    );
  });
});
