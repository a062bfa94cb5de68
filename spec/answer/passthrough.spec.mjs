import { createHash } from 'node:crypto';
import { expect } from 'chai';
import { createClient } from 'graphql-ws';
import nock from 'nock';
import { QueryMock } from 'querymock';
import { ask, causeOf, jsonPost, mounted, outlasts, rejection } from '../support/helpers.mjs';
import { later } from '../support/hooks.mjs';
import { realService, upload } from '../support/service.mjs';

const query = 'query Books { books { title } }';
const books = { data: { books: [{ title: 'Emma' }] } };

async function start(options) {
  const service = await realService();
  const { url } = service;
  const post = (body, headers) => fetch(url, jsonPost(body, headers));
  return { service, url, post, queryMock: mounted(options, url) };
}

describe('passthrough', () => {
  it('sends a mock’s operation on with its credentials, and records the call', async () => {
    const { service, queryMock, post } = await start();
    nock.disableNetConnect();
    later(() => nock.enableNetConnect());
    const mock = queryMock.mockQuery({
      name: 'Books',
      passthrough: true,
      responseHeaders: { 'x-own': 'a' },
    });
    const reply = await post({ query }, { authorization: 'Bearer abc', cookie: 'a=b' });
    expect([await reply.json(), mock.responses()]).to.deep.equal([books, [books]]);
    expect([
      reply.headers.get('x-served'),
      reply.headers.get('x-own'),
      reply.headers.getSetCookie().length,
    ]).to.deep.equal(['1', 'a', 2]);
    expect(service.requests[0].headers).to.include({ authorization: 'Bearer abc', cookie: 'a=b' });
    expect(causeOf(await rejection(post({ query: 'query Other { hit }' }))).message).to.include(
      'No mock',
    );
    expect(service.requests).to.have.length(1);
  });

  it('lets changeServerResponse edit the reply, and a test hold it', async () => {
    const { queryMock, url } = await start();
    const release = queryMock.mockQueryWithControlledResolution({
      name: 'Books',
      passthrough: true,
      changeServerResponse: (_, { data }) => ({
        data: { books: [...data.books, { title: 'Added' }] },
      }),
    });
    const reply = ask(url, query);
    await release.waitForCall();
    await queryMock.settled();
    queryMock.mockQuery({ name: 'Other', data: { a: 2 } });
    expect(await outlasts(reply, ask(url, 'query Other { a }'))).to.equal(true);
    release();
    expect((await reply).data.books).to.deep.equal([{ title: 'Emma' }, { title: 'Added' }]);
  });

  it('takes all that has no mock, one operation of a batch too', async () => {
    const { service, queryMock, post } = await start({ passthrough: true });
    queryMock.mockQuery({ name: 'Hit', data: { hit: -1 } });
    const reply = await post([{ query: 'query Hit { hit }' }, { query }]);
    expect([await reply.json(), queryMock.callCount]).to.deep.equal([
      [{ data: { hit: -1 } }, books],
      2,
    ]);
    expect(service.requests.map(({ text }) => JSON.parse(text))).to.deep.equal([{ query }]);
    queryMock.verify();
  });

  it('takes a GET, a learned hash, @defer, a socket and queryMock.fetch', async () => {
    const { service, queryMock, url, post } = await start({ passthrough: true });
    expect(await (await fetch(`${url}?query=${query}`)).json()).to.deep.equal(books);
    expect(service.requests[0].method).to.equal('GET');
    expect(await (await queryMock.fetch(url, jsonPost({ query }))).json()).to.deep.equal(books);

    const extensions = {
      persistedQuery: { version: 1, sha256Hash: createHash('sha256').update(query).digest('hex') },
    };
    await post({ query, extensions });
    expect(await (await post({ extensions })).json()).to.deep.equal(books);

    const deferred = 'query D($d: Boolean = true) { books { id ... @defer(if: $d) { title } } }';
    const parts = await (await post({ query: deferred }, { accept: 'multipart/mixed' })).text();
    expect(parts).to.match(/"books":\[\{"id":"1"\}\][^]*"incremental".*Emma/);

    const client = createClient({
      url: url.replace('http', 'ws'),
      webSocketImpl: queryMock.WebSocket,
    });
    expect((await client.iterate({ query }).next()).value).to.deep.equal(books);
  });

  it('passes on an id whose text is unknown, an upload, and a reply that is not GraphQL', async () => {
    const { service, url, post } = await start({ passthrough: true });
    service.override = (reply) => reply.writeHead(502, { 'content-type': 'text/html' }).end('<h1>');
    const reply = await post({ documentId: 'abc' });
    expect([reply.status, reply.headers.get('content-type'), await reply.text()]).to.deep.equal([
      502,
      'text/html',
      '<h1>',
    ]);
    const body = upload();
    await fetch(url, { method: 'POST', body });
    expect(service.requests[0].text).to.equal('{"documentId":"abc"}');
    expect(service.requests[1].text).to.match(/filename="a.txt"[^]*content/);
  });

  it("leaves a 304 to the client's cache", async () => {
    const { service, url } = await start({ passthrough: true });
    service.override = (reply) =>
      reply.writeHead(reply.req.headers['if-none-match'] ? 304 : 500).end();
    const reply = await fetch(`${url}?query=${query}`, { headers: { 'if-none-match': '"1"' } });
    expect(reply.status).to.equal(304);
  });

  it('says why an operation could not be sent on', async () => {
    const { service, queryMock, url } = await start({ passthrough: true });
    const failure = async (text) => causeOf(await rejection(ask(url, text))).message;
    expect(await failure('subscription S { a }')).to.include('Use mockSubscription');
    const server = await queryMock.listen();
    later(server.close);
    expect((await ask(server.url, query)).errors[0].message).to.include(
      'Under listen() there is no real service',
    );
    await service.stop();
    expect(await failure(query)).to.match(
      /query "Books" could not be sent on.*real service at http:.* is unreachable/,
    );
    expect(() => queryMock.verify()).to.throw('3 problems');
  });

  it('is refused beside what it would override', () => {
    expect(() => new QueryMock().mockQuery({ name: 'A', passthrough: true, data: {} })).to.throw(
      'not with "data"',
    );
    expect(
      () => new QueryMock({ schema: 'type Query { a: Int }', autoMock: true, passthrough: true }),
    ).to.throw('Keep one');
  });
});
