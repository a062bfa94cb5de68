// What a client sees of the direct lane is what it would see of a server.
import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { mock as nodeMock } from 'node:test';
import { expect } from 'chai';
import nock from 'nock';
import { QueryMock } from 'querymock';
import undici from 'undici';
import {
  ask,
  attachedHooks,
  ENDPOINT,
  jsonPost,
  mounted,
  ORIGIN,
  rejection,
} from '../support/helpers.mjs';
import { later } from '../support/hooks.mjs';
import { node } from '../support/run.mjs';
import { closeLane } from '../support/transports.mjs';

const Q = 'query Q { a }';
const post = jsonPost({ query: Q });
const replyTo = async (outgoing) => (await once(outgoing, 'response'))[0];

function answering(options, url) {
  const queryMock = mounted(options, url);
  queryMock.mockQuery({ name: 'Q', data: { a: 1 } });
  return queryMock;
}

describe('A reply to fetch', () => {
  it('is a Response and nothing else', async () => {
    const queryMock = answering();
    const json = nodeMock.method(Response.prototype, 'json');
    later(() => json.mock.restore());
    for (const send of [fetch, queryMock.fetch]) {
      const reply = await send(ENDPOINT, post);
      expect(Object.getPrototypeOf(reply)).to.equal(Response.prototype);
      expect(await reply.clone().json()).to.deep.equal({ data: { a: 1 } });
      expect(await Response.prototype.text.call(reply)).to.equal('{"data":{"a":1}}');
      expect(reply.bodyUsed).to.equal(true);
    }
    expect(json.mock.callCount()).to.equal(2);
  });

  it('is used up for its class too, once it has been read', async () => {
    answering();
    const reply = await fetch(ENDPOINT, post);
    await reply.json();
    expect(reply.body.locked).to.equal(true);
    expect(await rejection(Response.prototype.text.call(reply))).to.be.instanceOf(TypeError);
    expect(() => reply.clone()).to.throw(TypeError);
  });

  for (const [when, isEarly] of [
    ['before the first', true],
    ['after the first', false],
  ]) {
    it(`is read by a wrapper that came ${when}`, async () => {
      const wrap = `const { json } = Response.prototype;
        Response.prototype.json = function json2() { console.log('seen'); return json.call(this); }`;
      const script = `${isEarly ? wrap : ''};
        const queryMock = new (require('querymock').QueryMock)();
        queryMock.mockQuery({ name: 'Q', data: { a: 1 } });
        queryMock.fetch('${ENDPOINT}?query=${Q}').then((reply) => {
          ${isEarly ? '' : wrap};
          return reply.json();
        }).then(console.log);`;
      expect((await node(['-e', script])).output).to.equal('seen\n{ data: { a: 1 } }\n');
    });
  }

  it("drops the spaces around a header's value", async () => {
    mounted().mockQuery({ name: 'Q', data: { a: 1 }, responseHeaders: { 'x-a': ' \tb\xa0 ' } });
    expect((await fetch(ENDPOINT, post)).headers.get('x-a')).to.equal('b\xa0');
  });

  for (const [what, body] of Object.entries({
    'a byte-order mark': '\uFEFFa',
    'half of a surrogate pair': 'a\uD83D',
  })) {
    it(`decodes ${what} as any Response does`, async () => {
      mounted().mockQuery({ name: 'Q', customHandler: () => [200, body] });
      expect(await (await fetch(ENDPOINT, post)).text()).to.equal(
        await new Response(Buffer.from(body)).text(),
      );
    });
  }

  it('may be given a subclass as its prototype', async () => {
    answering();
    class Traced extends Response {
      constructor(trace) {
        super(trace.body);
      }
      async json() {
        return { traced: await super.json() };
      }
    }
    const reply = Object.setPrototypeOf(await fetch(ENDPOINT, post), Traced.prototype);
    expect(await reply.json()).to.deep.equal({ traced: { data: { a: 1 } } });
  });

  it('may be the prototype of another object, where any Response may', async () => {
    answering();
    const read = async (reply) => Object.create(reply).json();
    const outcomeOf = (reply) => read(reply).catch(({ name }) => name);
    const expected = await outcomeOf(Response.json({ data: { a: 1 } }));
    expect(await outcomeOf(await fetch(ENDPOINT, post))).to.deep.equal(expected);
  });

  it('has a stream of bytes', async () => {
    answering();
    const reader = (await fetch(ENDPOINT, post)).body.getReader({ mode: 'byob' });
    expect(String(Buffer.from((await reader.read(new Uint8Array(7))).value))).to.equal('{"data"');
  });
});

describe('The headers that a fetch sets', () => {
  it('outrank the defaults', async () => {
    const queryMock = answering();
    const own = { accept: 'application/json', host: 'app.test', 'user-agent': 'app' };
    await fetch(ENDPOINT, jsonPost({ query: Q }, own));
    expect(queryMock.headers()).to.include(own);
  });
});

describe("A test's wrapper around fetch", () => {
  const wrap = `(next) => async function fetchProxy(input, init) {
    const resolvedInput = input, FetchRequest = 'internal/deps [native code]';
    return next(resolvedInput, { ...init, headers: { ...init.headers, 'x-test': FetchRequest } });
  }`;

  it('is called, whatever its name and source', async () => {
    const before = fetch;
    later(() => (globalThis.fetch = before));
    nock.restore();
    nock.activate();
    answering().cleanup();
    globalThis.fetch = eval(wrap)(fetch);
    const queryMock = answering();
    await ask(ENDPOINT, Q);
    expect(queryMock.headers()).to.have.property('x-test');
  });

  it('is called if it came between the imports of nock and querymock', async () => {
    const script = `require('nock');
      globalThis.fetch = (${wrap.replace('fetchProxy', 'withHeader')})(fetch);
      const queryMock = new (require('querymock').QueryMock)();
      queryMock.setup('${ENDPOINT}');
      queryMock.mockQuery({ name: 'Q', data: { a: 1 } });
      fetch('${ENDPOINT}', ${JSON.stringify(post)}).then(() => console.log('x-test' in queryMock.headers()));`;
    expect((await node(['-e', script])).output).to.equal('true\n');
  });

  it('gets the other paths if it came before both, whatever its source', async () => {
    const script = `globalThis.fetch = async function fetch() { return 'resolvedInput webidl'; };
      require('nock');
      new (require('querymock').QueryMock)().setup('${ENDPOINT}');
      fetch('${ORIGIN}/rest').then(console.log);`;
    const { output } = await node(['-e', script]);
    expect(output).to.equal('resolvedInput webidl\n');
  });
});

describe('Under attach, a request that is ended as the test ends', () => {
  for (const [way, isAlone] of [['the lane'], ['nock'], ['nock', true]]) {
    it(`fails the test for its miss, over ${way}, ${isAlone ? 'alone' : 'though another has been answered'}`, async () => {
      const queryMock = new QueryMock();
      const hooks = attachedHooks(queryMock, ENDPOINT);
      if (way === 'nock') closeLane();
      hooks.before();
      // What earlier specs have left under way is waited for here.
      await hooks.after();
      hooks.before();
      queryMock.mockQuery({ name: 'Q', data: { a: 1 } });
      const second = http.request(ENDPOINT, post);
      if (!isAlone) await text(await replyTo(http.request(ENDPOINT, post).end(post.body)));
      second.on('error', () => {}).end('{"query":"query Unmocked { a }"}');
      const error = await rejection((async () => hooks.after())());
      expect(error.message).to.include('No mock for query "Unmocked"');
    });
  }
});

describe('A body over limits.bodyBytes', () => {
  /** 300 MB, of which `sent` counts what has been asked for. */
  function source() {
    const chunk = Buffer.alloc(2 ** 14, ' ');
    const stream = new Readable({
      read: () => stream.push((stream.sent += chunk.length) < 3e8 ? chunk : null),
    });
    later(() => stream.destroy());
    return Object.assign(stream, { sent: 0 });
  }
  const streamed = (body) => ({ ...post, body: Readable.toWeb(body), duplex: 'half' });

  for (const [client, statusOf] of Object.entries({
    'node:http': async (body) =>
      (await replyTo(body.pipe(http.request(ENDPOINT, post).on('error', () => {})))).statusCode,
    fetch: async (body) => (await fetch(ENDPOINT, streamed(body))).status,
    'a Request': async (body) => (await fetch(new Request(ENDPOINT, streamed(body)))).status,
    'queryMock.fetch': async (body, { fetch }) => (await fetch(ENDPOINT, streamed(body))).status,
    undici: async (body) => (await undici.request(ENDPOINT, { ...post, body })).statusCode,
    'undici, with its length': async (body) => {
      const headers = { ...post.headers, 'content-length': '300000000' };
      return (await undici.request(ENDPOINT, { ...post, headers, body })).statusCode;
    },
  })) {
    it(`is refused before the rest is read, from ${client}`, async () => {
      const [queryMock, body] = [answering({ limits: { bodyBytes: 1e6 } }), source()];
      expect(await statusOf(body, queryMock)).to.equal(413);
      expect(body.sent).to.be.below(2e7);
      expect(() => queryMock.verify()).to.throw('Raise limits.bodyBytes');
    });
  }
});

describe('A long body in many pieces', () => {
  it('arrives whole by node:http', async () => {
    const queryMock = answering();
    const variables = { text: 'é'.repeat(500_000) };
    const body = Buffer.from(JSON.stringify({ query: Q, variables }));
    const pieces = Array.from({ length: 1001 }, (_, n) => body.subarray(n * 1000, n * 1000 + 1000));
    const outgoing = http.request(ENDPOINT, jsonPost('', { 'content-length': body.length }));
    await text(await replyTo(Readable.from(pieces).pipe(outgoing)));
    expect(queryMock.variables()).to.deep.equal(variables);
  });
});

describe('A wrong Content-Length', () => {
  const body = JSON.stringify({ query: Q, variables: { name: 'Zoë' } });
  async function expectExplained(queryMock, url, length, options) {
    const init = { ...jsonPost(body, { 'content-length': length }), ...options };
    const reply = await replyTo(http.request(url, init).end(body));
    expect(reply.statusCode).to.equal(400);
    expect(await text(reply)).to.include('Count bytes, not characters');
    expect(() => queryMock.verify()).to.throw(`its Content-Length, ${length}`);
  }

  it('that counts characters is explained', () =>
    expectExplained(answering(), ENDPOINT, body.length));

  it('that promises more than comes is explained', () =>
    expectExplained(answering(), ENDPOINT, body.length + 9));

  it('is explained for fetch, and a right one is answered', async () => {
    const queryMock = answering();
    const send = (length) => fetch(ENDPOINT, jsonPost(body, { 'content-length': String(length) }));
    expect((await send(Buffer.byteLength(body))).status).to.equal(200);
    expect(await (await send(body.length)).text()).to.include('Count bytes, not characters');
    expect(() => queryMock.verify()).to.throw(`its Content-Length, ${body.length}`);
  });

  it('is explained by listen() too', async () => {
    const queryMock = new QueryMock();
    const { url, close } = await queryMock.listen();
    later(close);
    const agent = new http.Agent({ keepAlive: true, maxSockets: 1 });
    later(() => agent.destroy());
    await expectExplained(queryMock, url, body.length, { agent });
    queryMock.mockQuery({ name: 'Q', data: { a: 1 } });
    const next = await replyTo(http.request(url, { ...post, agent }).end(post.body));
    expect(await text(next)).to.equal('{"data":{"a":1}}');
  });
});

describe("A node:http client's socket", () => {
  for (const [module, url, expected] of [
    [http, ENDPOINT, ['lookup', 'connect', 'ready']],
    [https, ENDPOINT.replace('http', 'https'), ['lookup', 'connect', 'ready', 'secureConnect']],
  ]) {
    it(`connects before the reply, for ${url}`, async () => {
      answering({}, url);
      const seen = [];
      const outgoing = module.request(url, post).on('socket', (socket) => {
        seen.push(socket.connecting);
        for (const event of ['lookup', 'connect', 'ready', 'secureConnect'])
          socket.on(event, () => seen.push(event));
      });
      outgoing.on('finish', () => seen.push('finish'));
      const { socket } = await replyTo(outgoing.end(post.body));
      expect(seen).to.deep.equal([true, ...expected, 'finish']);
      expect(socket.connecting).to.equal(false);
      expect(socket.address().address).to.equal('127.0.0.1');
      expect(socket.getProtocol?.()).to.equal(module === https ? 'TLSv1.3' : undefined);
    });
  }
});

describe('A subclass of ClientRequest', () => {
  it('is answered, and keeps its methods', async () => {
    answering();
    class Own extends http.ClientRequest {
      send() {
        return this.end(post.body);
      }
    }
    expect(await text(await replyTo(new Own(ENDPOINT, post).send()))).to.equal('{"data":{"a":1}}');
  });
});
