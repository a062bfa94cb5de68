import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { folderWith, jsonPost } from '../support/helpers.mjs';
import { querymock } from '../support/run.mjs';
import { listening, serve } from '../support/serve.mjs';
import { PASSWORD, realService } from '../support/service.mjs';

const BOOKS = 'query Books { books { title } }';
const ADD = 'mutation Add { addBook(input: { title: "Dune" }) { id } }';
const LOG_IN = `mutation LogIn { logIn(email: "a", password: "${PASSWORD}") { email } }`;

async function recording(...flags) {
  const [service, cwd] = [await realService(), folderWith()];
  return {
    service,
    cwd,
    proxy: await listening(cwd, 'record', '--url', service.url, '--out', 'api.json', ...flags),
  };
}

describe('querymock record', () => {
  it('writes a file that serve replays and verify accepts', async () => {
    const { service, cwd, proxy } = await recording();
    const browse = async ({ ask }) => [
      await ask(LOG_IN),
      await ask(BOOKS),
      await ask(ADD),
      await ask(BOOKS),
    ];
    const live = await browse(proxy);
    expect(live[3].data.books).to.have.length(2);
    await proxy.printed('mutation "Add": 200');
    proxy.child.kill('SIGINT');
    expect((await proxy.exited)[0]).to.equal(0);
    const text = fs.readFileSync(path.join(cwd, 'api.json'), 'utf8');
    expect(text).to.include(service.url).and.not.include(PASSWORD);

    const { output } = await querymock(['verify', 'api.json', '--url', service.url], cwd);
    expect(output).to.match(/LogIn\)\n +it was sent with "\[redacted\]"[^]*keeps 4 contracts/);
    await service.stop();
    const replay = await serve(cwd, 'api.json');
    expect(await browse(replay)).to.deep.equal(live);
    expect((await replay.ask('{ hit }')).errors[0].message).to.include('querymock record');
  });

  it("goes to its one URL, passes cookies both ways, and has the server's guards", async () => {
    const { service, proxy } = await recording();
    const reply = await fetch(
      new URL('/admin/../other', proxy.url),
      jsonPost({ query: BOOKS }, { cookie: 'a=b' }),
    );
    expect(reply.headers.getSetCookie()[0]).to.equal('sid=cookie-1234567; HttpOnly');
    expect(service.requests.map(({ url, headers }) => [url, headers.cookie])).to.deep.equal([
      ['/graphql', 'a=b'],
    ]);
    const foreign = await fetch(
      proxy.url,
      jsonPost({ query: BOOKS }, { origin: 'https://example.com' }),
    );
    expect([foreign.status, service.requests.length]).to.deep.equal([403, 1]);
    await service.stop();
    expect((await proxy.ask(BOOKS)).errors[0].message).to.include('unreachable');
  });

  it('sets cookies that a browser sends back to it', async () => {
    const { service, proxy } = await recording();
    const cookies = {
      'a=1; Path=/api; Secure; HttpOnly': 'a=1; Path=/; HttpOnly',
      'path=/x;path=/v2/graphql;domain=.example.com;secure': 'path=/x; Path=/',
      'b=2; Path=/api; SameSite=None; Secure': 'b=2; Path=/; SameSite=None; Secure',
      '__Host-c=3; Secure; Path=/': '__Host-c=3; Secure; Path=/',
    };
    service.override = (reply) =>
      reply.writeHead(200, { 'set-cookie': Object.keys(cookies) }).end('{"data":{"a":1}}');
    const reply = await fetch(proxy.url, jsonPost({ query: '{ a }' }));
    expect(reply.headers.getSetCookie()).to.deep.equal(Object.values(cookies));
  });

  it("records the answer that is in a browser's cache already", async () => {
    const { service, cwd, proxy } = await recording();
    service.override = (reply) => {
      const isCached = Object.keys(reply.req.headers).some((name) => name.startsWith('if-'));
      reply.writeHead(isCached ? 304 : 200, { etag: '"1"', 'cache-control': 'max-age=600' });
      reply.end('{"data":{"a":1}}');
    };
    const headers = { 'if-none-match': '"1"', 'if-modified-since': new Date(0).toUTCString() };
    const reply = await fetch(`${proxy.url}?query={a}`, { headers });
    expect([reply.status, reply.headers.get('cache-control')]).to.deep.equal([200, 'no-store']);
    const [{ request, response }] = JSON.parse(fs.readFileSync(path.join(cwd, 'api.json')));
    expect(response.body).to.deep.equal({ data: { a: 1 } });
    expect(request.headers).not.to.have.any.keys(headers);
  });

  for (const [args, message] of [
    [['--out', 'a.json'], 'needs --url'],
    [['--url', 'http://127.0.0.1:4010/graphql'], '--out FILE'],
    [
      ['--url', 'http://127.0.0.1:4010/graphql', '--out', 'a.json', '--port', '4010'],
      'Choose another with --port',
    ],
    [['--url', 'http://127.0.0.1:4010/graphql', '--out', 'broken.json'], 'broken.json, line 2'],
  ]) {
    it(`refuses to start: ${message}`, async () => {
      const { code, stderr } = await querymock(
        ['record', ...args],
        folderWith({ 'broken.json': '[\n?' }),
      );
      expect([code > 0, stderr.includes(message)], stderr).to.deep.equal([true, true]);
    });
  }
});
