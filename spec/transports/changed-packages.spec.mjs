// Each private member that the transports read is taken away, as a new release of its package might.
import path from 'node:path';
import { expect } from 'chai';
import { ENDPOINT, jsonPost, NOCK_MAJOR, ORIGIN } from '../support/helpers.mjs';
import { node } from '../support/run.mjs';

const preload = path.join(import.meta.dirname, 'changed-packages/rename.cjs');

/** Runs `steps` in a process where the files of a package have one text in place of another. */
async function withRenamed(change, steps, before = '') {
  const script = `${before};
    const { QueryMock, hnock } = require('querymock');
    const nock = require('nock').default ?? require('nock');
    const queryMock = new QueryMock();
    const post = (query) => ({ ...${JSON.stringify(jsonPost(''))}, body: JSON.stringify({ query }) });
    const show = async (sending) => console.log(await (await sending).text());
    const [ENDPOINT, ORIGIN] = ${JSON.stringify([ENDPOINT, ORIGIN])};
    function mock(options) {
      queryMock.setup(ENDPOINT);
      queryMock.mockQuery({ name: 'Q', data: { a: 1 }, ...options });
    }
    (async () => { ${steps} })().catch((error) => console.log((error.cause ?? error).message));`;
  const env = { RENAME: JSON.stringify(change), NODE_NO_WARNINGS: '1' };
  const { output } = await node(['--require', preload, '-e', script], { env, timeout: 15_000 });
  expect(output).not.to.include('Nothing was renamed');
  return output.trim();
}

const ANSWER = '{"data":{"a":1}}';

describe('If a private member is gone', () => {
  describe('from nock,', () => {
    const filtered = `nock('http://127.0.0.2', { filteringScope: () => true }).post('/graphql').reply(200, 'theirs');
      mock();
      await show(fetch(ENDPOINT, post('query Q { a }')));
      await show(fetch(ENDPOINT, post('query Q { a }')));`;
    for (const [from, to] of [
      [/(?<=scope\.|^ {2})add\(/gm.source, 'append('],
      ['scopeOptions', 'settings'],
      ['transformPathFunction', 'pathFilter'],
    ]) {
      it(`such as a scope's ${to}, the user's interceptors and the mocks still answer`, async () => {
        const output = await withRenamed({ package: 'nock', from, to }, filtered);
        expect(output).to.equal(`theirs\n${ANSWER}`);
      });
    }

    if (NOCK_MAJOR !== 14) return;
    const named = /^querymock cannot .* nock 14\.\d+\.\d+.*Update querymock/;
    for (const [from, to] of [
      ['requestBodyBuffers', 'chunks'],
      ['Object.assign\\(this, overrider\\)', 'Object.assign(this, overrider, { options: null })'],
    ]) {
      it(`such as a request's ${from}, the lane answers and a request through nock fails`, async () => {
        const output = await withRenamed(
          { package: 'nock', from, to },
          `mock();
          await show(fetch(ENDPOINT, post('query Q { a }')));
          hnock(ORIGIN).post('/plain').reply(200);
          await show(fetch(ORIGIN + '/plain', post('')));`,
        );
        const [first, second] = output.split('\n');
        expect(first).to.equal(ANSWER);
        expect(second).to.match(named);
      });
    }

    it('such as the option proto, nothing that it mocks reaches the network', async () => {
      const output = await withRenamed(
        { package: 'nock', from: '\\bproto\\b', to: 'scheme' },
        `const secure = ORIGIN.replace('http', 'https');
        nock(secure).get('/rest').reply(200, 'rest');
        const [reply] = await events.once(https.get(secure + '/rest'), 'response');
        console.log(reply.resume().statusCode);
        mock();
        nock(ORIGIN).post('/graphql').reply(200, 'theirs');
        await show(fetch(ENDPOINT, post('query Other { a }')));`,
      );
      expect(output.split('\n')[0]).to.equal('200');
      expect(output.split('\n')[1]).to.match(named);
    });
  });

  it('from @mswjs/interceptors, setup names it and msw', async () => {
    const from = `(?<=Symbol\\.for\\(")(fetch|xhr|client-request|node-http)-`;
    const output = await withRenamed(
      { package: '@mswjs/interceptors', from, to: 'new-' },
      'mock()',
    );
    expect(output).to.match(/with msw \d+\.\d+.* @mswjs\/interceptors 0\.\d+.*Update querymock/);
  });

  describe('from undici,', () => {
    const agent = (options = '') =>
      `const undici = require('undici'); undici.setGlobalDispatcher(new undici.Agent(${options}))`;
    const ask = "await show(undici.fetch(ENDPOINT, post('query Q { a }')))";

    for (const [from, to] of [
      ["Symbol\\('dispatch'\\)", "Symbol('send')"],
      ['undici\\.globalDispatcher\\.', 'undici.shared.'],
    ]) {
      it(`such as ${from}, the mocks answer`, async () => {
        const output = await withRenamed(
          { package: 'undici', from, to },
          `mock(); ${ask}`,
          agent(),
        );
        expect(output).to.equal(ANSWER);
      });
    }

    it("such as an Agent's options, a warning says that its timeouts are lost", async () => {
      const output = await withRenamed(
        { package: 'undici', from: "Symbol\\('options'\\)", to: "Symbol('settings')" },
        `process.on('warning', ({ message }) => console.log(message)); mock(); ${ask}`,
        agent('{ headersTimeout: 5000 }'),
      );
      expect(output).to.match(/Agent of undici \d+\.\d+.*timeouts do not apply/);
      expect(output).to.include(ANSWER);
    });
  });

  describe('from jsdom,', () => {
    const page = `const { window } = new (require('jsdom').JSDOM)('', { url: '${ORIGIN}' });
      for (const name of ['document', 'Document', 'location', 'XMLHttpRequest', 'FileReader', 'Event', 'ProgressEvent'])
        globalThis[name] = window[name]`;

    it('such as its cookie jar, XHR sends and stores cookies', async () => {
      const output = await withRenamed(
        { package: 'jsdom', from: '_cookieJar', to: '_jar' },
        `mock({ responseHeaders: { 'set-cookie': 'b=2' } });
        document.cookie = 'a=1';
        const xhr = new XMLHttpRequest();
        xhr.open('GET', '/graphql?query=query Q { a }');
        await new Promise((resolve) => ((xhr.onloadend = resolve), xhr.send()));
        console.log(xhr.responseText, queryMock.headers().cookie, document.cookie);`,
        page,
      );
      expect(output).to.equal(`${ANSWER} a=1 a=1; b=2`);
    });

    it("such as a Blob's bytes, it is still read", async () => {
      const output = await withRenamed(
        { package: 'jsdom', from: '\\b_(buffer|bytes)\\b', to: '_content' },
        `mock();
        const body = new window.Blob([post('query Q { a }').body], { type: 'application/json' });
        await show(fetch(ENDPOINT, { method: 'POST', body }));`,
        page,
      );
      expect(output).to.equal(ANSWER);
    });
  });

  it("from Node's Response, a reply has its body and its URL", async () => {
    const script = `const symbolsOf = Object.getOwnPropertySymbols;
      Object.getOwnPropertySymbols = (it) => symbolsOf(it).filter(({ description }) => description !== 'state');
      const queryMock = new (require('querymock').QueryMock)();
      queryMock.mockQuery({ name: 'Q', data: { a: 1 } });
      queryMock.fetch('${ENDPOINT}', ${JSON.stringify(jsonPost({ query: 'query Q { a }' }))})
        .then(async (reply) => console.log(reply.clone().url, await reply.text()));`;
    expect((await node(['-e', script])).output).to.equal(`${ENDPOINT} ${ANSWER}\n`);
  });

  it("from a Response's state, such as its status, a reply still has it", async () => {
    const script = `globalThis.Response = class extends Response {
        constructor(body, init) { super(body, init); this.moved = init?.status; }
        get status() { return this.moved ?? 200; }
      };
      const queryMock = new (require('querymock').QueryMock)();
      queryMock.mockQuery({ name: 'Q', status: 503 });
      queryMock.fetch('${ENDPOINT}?query=query Q { a }').then((reply) => console.log(reply.status));`;
    expect((await node(['-e', script])).output).to.equal('503\n');
  });

  describe('from whatwg-fetch,', () => {
    const polyfill = "const polyfill = require('whatwg-fetch')";
    it('such as the form of a Request, its own error comes, and no empty body', async () => {
      const output = await withRenamed(
        { package: 'whatwg-fetch', from: '_bodyFormData', to: '_form' },
        `mock();
        await show(fetch(new polyfill.Request(ENDPOINT, { method: 'POST', body: new FormData() })));`,
        polyfill,
      );
      expect(output).to.include('could not read as');
    });
  });
});
