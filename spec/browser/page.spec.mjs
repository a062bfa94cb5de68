/* global QueryMock, apollo, ask, axios, gql, post, subscribe, until, uploadOf */
import { expect } from 'chai';
import * as inNode from 'querymock';
import { greetSockets, openPage, pageWith, serveFiles } from '../support/browser.mjs';
import { library } from '../support/library.mjs';

describe('querymock/browser', () => {
  let files, page, server;
  before(async () => (files = await pageWith('querymock/browser', './page/clients.mjs')));

  beforeEach(async () => {
    const served = await serveFiles(files, (_, response) => response.end('{"data":"real"}'));
    [page, server] = [await openPage(served.origin), served.server];
    await page.evaluate(() => (window.queryMock = new QueryMock()).setup('/graphql'));
  });

  it('gives Apollo Client a query, a held reply, @defer and a graphql-ws subscription', async () => {
    const seen = await page.evaluate(async (schema) => {
      // Made first, as at an app's module level.
      const client = apollo('/graphql');
      const queryMock = new QueryMock({ schema });
      queryMock.setup('/graphql');
      const titled = (title) => ({ book: { id: title, title } });
      const load = async (name) =>
        (await client.query({ query: gql(`query ${name} { book(id: "${name}") { id title } }`) }))
          .data.book.title;
      const log = [];

      queryMock.mockQuery({ name: 'Emma', data: titled('Emma') });
      log.push(await load('Emma'));

      const release = queryMock.mockQueryWithControlledResolution({
        name: 'Held',
        data: titled('Held'),
      });
      const loading = load('Held').then((title) => log.push(title));
      await release.waitForCall();
      await new Promise((resolve) => setTimeout(resolve, 30));
      log.push('released');
      release();
      await loading;

      queryMock.mockQuery({ name: 'Parts', data: { book: { id: '3', pages: 7 } } });
      const query = gql('query Parts { book { id ... @defer { pages } } }');
      client
        .watchQuery({ query })
        .subscribe(({ data }) => data && log.push(data.book.pages ?? 'no pages'));
      await until(() => log.includes(7));

      const events = queryMock.mockSubscription({ name: 'Added' });
      client
        .subscribe({ query: gql('subscription Added { bookAdded { id title } }') })
        .subscribe(({ data }) => log.push(data.bookAdded.title));
      await events.waitForCall();
      events.next({ bookAdded: { title: 'New' } });
      await until(() => log.includes('New'));
      queryMock.verify({ unused: true });
      return log;
    }, library);
    expect(seen).to.deep.equal(['Emma', 'released', 'Held', 'no pages', 7, 'New']);
    expect(page.troubles).to.deep.equal([]);
  });

  it('speaks both WebSocket protocols, whose clients reconnect after disconnect()', async () => {
    const seen = await page.evaluate(async () => {
      const all = [];
      for (const client of ['graphql-ws', 'subscriptions-transport-ws']) {
        const events = window.queryMock.mockSubscription({ name: 'S' });
        const heard = subscribe(client, '/graphql', 'subscription S { n }');
        await events.waitForCall();
        events.next({ n: 1 });
        events.disconnect();
        await events.waitForCall({ count: 2 });
        events.next({ n: 2 });
        events.complete();
        await until(() => heard.includes('complete'));
        all.push(heard);
      }
      return all;
    });
    expect(seen).to.deep.equal(Array(2).fill([{ n: 1 }, { n: 2 }, 'complete']));
  });

  it('answers XMLHttpRequest with the events of a real one', async () => {
    const [mocked, real] = await page.evaluate(async () => {
      window.queryMock.mockQuery({ name: 'Q', customHandler: () => [200, '{"data":"real"}'] });
      const send = (url, responseType) =>
        new Promise((resolve) => {
          const [xhr, log] = [new XMLHttpRequest(), []];
          for (const type of ['readystatechange', 'loadstart', 'progress', 'load', 'loadend']) {
            xhr.addEventListener(type, () => log.push(`${type} ${xhr.readyState} ${xhr.status}`));
            xhr.upload.addEventListener(type, (it) =>
              log.push(`up ${type} ${it.loaded}/${it.total}`),
            );
          }
          xhr.addEventListener('loadend', () => resolve([log, xhr.response]));
          xhr.open('POST', url);
          xhr.responseType = responseType;
          xhr.setRequestHeader('Content-Type', 'application/json');
          xhr.send('{"query":"query Q { a }"}');
        });
      const both = (url) => Promise.all([send(url, ''), send(url, 'json')]);
      return [await both('/graphql'), await both('/other')];
    });
    expect(mocked).to.deep.equal(real);
  });

  it('gives axios results, statuses, network errors, timeouts and aborts', async () => {
    const seen = await page.evaluate(async () => {
      const { queryMock } = window;
      const send = (name, config) =>
        axios.post('/graphql', { query: `query ${name} { a }` }, config).then(
          ({ data, headers }) => [data, headers['x-by']],
          ({ code, status }) => status ?? code,
        );
      const ok = queryMock.mockQuery({
        name: 'Ok',
        data: { a: 1 },
        responseHeaders: { 'x-by': 'us' },
      });
      queryMock.mockQuery({ name: 'Down', status: 503 });
      queryMock.mockQuery({ name: 'Broken', networkError: true });
      queryMock.mockQueryWithControlledResolution({ name: 'Held', data: { a: 1 } });
      return [
        await send('Ok', { headers: { Authorization: 'a' } }),
        ok.header('authorization'),
        await send('Down'),
        await send('Broken'),
        await send('Held', { timeout: 20 }),
        await send('Held', { signal: AbortSignal.timeout(20) }),
      ];
    });
    expect(seen).to.deep.equal([
      [{ data: { a: 1 } }, 'us'],
      'a',
      503,
      'ERR_NETWORK',
      'ECONNABORTED',
      'ERR_CANCELED',
    ]);
  });

  it('matches and records an upload by fetch, in a Request and by XMLHttpRequest', async () => {
    const uploads = await page.evaluate(async () => {
      const content = new Uint8Array([0, 255, 13, 10, 45, 45]);
      const file = { filename: 'café.png', mimetype: 'image/png', content };
      const mock = window.queryMock.mockQuery({ name: 'Up', variables: { file }, data: { up: 1 } });
      const body = uploadOf(new File([content], 'café.png', { type: 'image/png' }));
      await fetch('/graphql', { method: 'POST', body });
      await fetch(new Request('/graphql', { method: 'POST', body }));
      await axios.post('/graphql', body);
      return mock.allVariables().map(({ file }) => [...file.content]);
    });
    expect(uploads).to.deep.equal(Array(3).fill([0, 255, 13, 10, 45, 45]));
  });

  it('writes a miss to the console once, and keeps it for verify()', async () => {
    const [outcome, problem] = await page.evaluate(async () => {
      window.queryMock.mockQuery({ name: 'User', data: { a: 1 } });
      const outcome = await ask('/graphql', 'query Usre { a }');
      try {
        window.queryMock.verify();
      } catch ({ message }) {
        return [outcome, message];
      }
    });
    expect([outcome, page.troubles.length]).to.deep.equal(['QueryMockError', 1]);
    for (const text of [problem, page.troubles[0]]) expect(text).to.match(/"Usre"[^]*"User"/);
  });

  it('leaves other URLs alone, and its own after cleanup()', async () => {
    greetSockets(server);
    const [other, after] = await page.evaluate(async () => {
      const everyWay = async (url) => [
        (await (await post(url, '{ a }')).json()).data,
        (await axios.post(url, { query: '{ a }' })).data.data,
        await new Promise((resolve) => {
          const socket = new WebSocket(url);
          socket.onmessage = ({ data }) => resolve(socket instanceof WebSocket && data);
        }),
      ];
      const other = await everyWay('/graphql/other');
      window.queryMock.cleanup();
      return [other, await everyWay('/graphql')];
    });
    expect([other, after, page.troubles]).to.deep.equal([Array(3).fill('real'), other, []]);
  });

  it('warns of GraphQL that goes to another URL, resolved against <base>, and of nothing else', async () => {
    const warning = page.waitForEvent('console');
    await page.evaluate(async () => {
      window.queryMock.mockQuery({ name: 'Q', data: { a: 1 } });
      document.head.append(Object.assign(document.createElement('base'), { href: '/app/' }));
      await fetch('data:,graphql');
      await post('graphql', 'query Q { a }');
    });
    expect((await warning).text()).to.match(/POST \S+\/app\/graphql was not mocked.*set up for/);
  });

  it('has the exports of Node, of which those that need it name the alternative', async () => {
    const names = Object.keys(inNode).filter((name) => name !== 'default');
    const [missing, messages] = await page.evaluate(async (names) => {
      const { queryMock, hnock, mockContract, verifyProvider } = window;
      const attempts = [
        () => queryMock.listen(),
        () => queryMock.route({}, '/graphql'),
        () => queryMock.isolate(() => {}),
        () => new QueryMock({ schema: './schema.graphql' }),
        () => hnock(location.origin),
        () => mockContract({}),
        () => verifyProvider([]),
      ].map((attempt) => Promise.try(attempt).catch(({ message }) => message));
      return [names.filter((name) => !(name in window)), await Promise.all(attempts)];
    }, names);
    expect(missing).to.deep.equal([]);
    [
      'setup(url)',
      'setup(url)',
      'one after another',
      '?raw',
      'msw',
      'msw',
      'from "querymock"',
    ].forEach((instead, n) => expect(messages[n]).to.include('needs Node').and.include(instead));
  });
});
