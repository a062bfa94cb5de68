import { once } from 'node:events';
import https from 'node:https';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { verifyProvider } from 'querymock';
import {
  ask,
  causeOf,
  folderWith,
  jsonPost,
  mounted,
  realServer,
  rejection,
} from '../support/helpers.mjs';
import { later } from '../support/hooks.mjs';
import { certificateIn, startProxy } from '../support/proxy.mjs';
import { node } from '../support/run.mjs';

const Q = 'query Q { a }';
const NONE = Object.fromEntries(
  ['http', 'https', 'no']
    .flatMap((it) => [`${it}_proxy`, `${it.toUpperCase()}_PROXY`])
    .map((it) => [it, '']),
);

function setEnvironment(values) {
  const before = { ...process.env };
  Object.assign(process.env, NONE, values);
  later(() => {
    for (const name of Object.keys(NONE)) delete process.env[name];
    Object.assign(process.env, before);
  });
}

async function proxied(options) {
  const proxy = await startProxy(options);
  later(proxy.close);
  return proxy;
}

function answer(request, reply) {
  request.resume();
  reply.writeHead(200, { 'content-type': 'application/json', 'content-encoding': 'gzip' });
  reply.end(gzipSync('{"data":{"a":"real"}}'));
}

async function passingThrough() {
  const url = `${await realServer(answer)}/graphql`;
  const queryMock = mounted({}, url);
  queryMock.mockQuery({ name: 'Q', passthrough: true });
  return { url, queryMock };
}

describe("The environment's proxy", () => {
  it('carries a passthrough, a recording and verifyProvider, with its credentials', async () => {
    const [{ url, queryMock }, proxy] = [await passingThrough(), await proxied()];
    setEnvironment({ HTTP_PROXY: proxy.url.replace('//', '//ada:p%40ss@') });
    expect(await ask(url, Q)).to.deep.equal({ data: { a: 'real' } });
    await verifyProvider(queryMock.toContracts(), { baseUrl: new URL(url).origin });
    queryMock.reset();
    queryMock.useRecording(`${folderWith()}/recording.json`, { mode: 'all' });
    expect(await ask(url, Q)).to.deep.equal({ data: { a: 'real' } });
    expect(proxy.seen).to.deep.equal(Array(3).fill(`POST ${url} Basic ${btoa('ada:p@ss')}`));
  });

  it('is left out for what NO_PROXY names', async () => {
    const [{ url }, proxy] = [await passingThrough(), await proxied()];
    const { host } = new URL(url);
    const isDirect = {};
    const expected = {
      '*': true,
      'example.com, 127.0.0.1': true,
      [host]: true,
      '.0.0.1': true,
      '*.0.1': true,
      '127.0.0.1:1': false,
      '27.0.0.1': false,
      'localhost ::1': false,
    };
    for (const list of Object.keys(expected)) {
      setEnvironment({ http_proxy: new URL(proxy.url).host, no_proxy: list });
      await ask(url, Q);
      isDirect[list] = proxy.seen.splice(0).length === 0;
    }
    expect(isDirect).to.deep.equal(expected);
  });

  it('is named, without its password, when the request fails', async () => {
    const { url } = await passingThrough();
    const failure = async (HTTP_PROXY) => {
      setEnvironment({ HTTP_PROXY });
      return causeOf(await rejection(ask(url, Q))).message;
    };
    expect(await failure('http://ada:hunter2@127.0.0.1:4011'))
      .to.match(/unreachable \(.*ECONNREFUSED.*proxy at http:\/\/127.0.0.1:4011 \(HTTP_PROXY\)/)
      .and.not.include('hunter2');
    expect(await failure('socks5://127.0.0.1:4011')).to.include(
      'HTTP_PROXY is not the URL of an http(s) proxy',
    );
  });

  it('tunnels https, and checks the certificate', async () => {
    const { file, ...keys } = certificateIn(folderWith());
    const server = https.createServer(keys, answer);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    later(() => server.close().closeAllConnections());
    const host = `127.0.0.1:${server.address().port}`;
    const script = `const queryMock = new (require('querymock').QueryMock)();
      queryMock.setup('https://${host}/graphql');
      queryMock.mockQuery({ name: 'Q', passthrough: true });
      fetch('https://${host}/graphql', ${JSON.stringify(jsonPost({ query: Q }))})
        .then((it) => it.text(), (it) => (it.cause ?? it).message + it.message).then(console.log);`;
    const by = async ({ url }, NODE_EXTRA_CA_CERTS) =>
      (await node(['-e', script], { env: { ...NONE, HTTPS_PROXY: url, NODE_EXTRA_CA_CERTS } }))
        .output;

    const [open, closed] = [await proxied(), await proxied({ refuse: 407 })];
    const [trusted, untrusted, refused] = await Promise.all([
      by(open, file),
      by(open),
      by(closed, file),
    ]);
    expect(trusted).to.equal('{"data":{"a":"real"}}\n');
    expect(open.seen).to.deep.equal(Array(2).fill(`CONNECT ${host}`));
    expect(untrusted, untrusted).to.match(/self.signed/);
    expect(refused).to.include('the proxy answered 407');
  });
});
