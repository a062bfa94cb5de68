import { expect } from 'chai';
import nock from 'nock';
import undici from 'undici';
import {
  ENDPOINT,
  jsonPost,
  mounted,
  NOCK_MAJOR,
  ORIGIN,
  realServer,
  rejection,
  until,
} from '../support/helpers.mjs';
import { later } from '../support/hooks.mjs';
import { node } from '../support/run.mjs';

const query = 'query Q($file: Upload) { a(file: $file) }';
const post = jsonPost({ query }, { 'X-Team': 'red' });
const real = () => realServer((_, reply) => reply.end('"real"'));

describe('The undici package', () => {
  it('is answered and recorded, by fetch and by request', async () => {
    const mock = mounted().mockQuery({
      name: 'Q',
      data: { a: 'é' },
      responseHeaders: { 'x-a': 'b' },
    });
    const fetched = await undici.fetch(ENDPOINT, post);
    const requested = await undici.request(ENDPOINT, post);
    const byGet = await undici.request(ENDPOINT, { query: { query }, headers: ['x-team', 'red'] });
    expect([
      await fetched.json(),
      await requested.body.json(),
      await byGet.body.json(),
    ]).to.deep.equal(Array(3).fill({ data: { a: 'é' } }));
    expect([fetched.headers.get('x-a'), requested.headers['x-a']]).to.deep.equal(['b', 'b']);
    expect(mock.allHeaders('x-team')).to.deep.equal(Array(3).fill({ 'x-team': 'red' }));
  });

  it('sends a body from an iterator, and a parameter that has no value', async () => {
    const mock = mounted().mockQuery({ name: 'Q', data: { a: 1 } });
    const pieces = [post.body.slice(0, 5), post.body.slice(5)].map((it) => Buffer.from(it));
    await (await undici.request(ENDPOINT, { ...post, body: pieces.values() })).body.text();
    await (await undici.request(ENDPOINT, { query: { query, variables: undefined } })).body.text();
    expect(mock.bodies()).to.deep.equal([{ query }, { query }]);
  });

  it('keeps its query option out of the next request', async () => {
    const mock = mounted().mockQuery({ name: 'Q', data: { a: 1 } });
    await (await undici.request(ENDPOINT, { ...post, query: { page: 2 } })).body.text();
    expect((await fetch(ENDPOINT, post)).url).to.equal(ENDPOINT);
    expect(mock.queries()).to.deep.equal([{ page: '2' }, {}]);
  });

  it("is answered in front of a dispatcher of the app's own that is made global later", async () => {
    const queryMock = mounted();
    const before = undici.getGlobalDispatcher();
    later(() => undici.setGlobalDispatcher(before));
    undici.setGlobalDispatcher({ dispatch: () => expect.fail('It was not intercepted.') });
    queryMock.mockQuery({ name: 'Q', data: { a: 1 } });
    const { body } = await undici.request(ENDPOINT, post);
    expect(await body.json()).to.deep.equal({ data: { a: 1 } });
  });

  it('matches an upload by its bytes, not only by their number', async () => {
    const queryMock = mounted();
    for (const text of ['hi', 'ho']) {
      const file = { filename: 'a.txt', mimetype: 'text/plain', content: Buffer.from(text) };
      queryMock.mockQuery({ name: 'Q', variables: { file }, data: { a: text } });
    }
    const body = new undici.FormData();
    body.set('operations', JSON.stringify({ query, variables: { file: null } }));
    body.set('map', '{"0":["variables.file"]}');
    body.set('0', new File(['hi'], 'a.txt', { type: 'text/plain' }));
    const reply = await undici.fetch(ENDPOINT, { method: 'POST', body });
    expect(await reply.json()).to.deep.equal({ data: { a: 'hi' } });
  });

  it('uploads', async () => {
    const mock = mounted().mockQuery({ name: 'Q', data: { a: 1 } });
    const body = new undici.FormData();
    body.set('operations', JSON.stringify({ query, variables: { file: null } }));
    body.set('map', '{"0":["variables.file"]}');
    body.set('0', new File(['hi'], 'a.txt'));
    await (await undici.fetch(ENDPOINT, { method: 'POST', body })).text();
    // With nock 15 it is Node's own dispatcher that reads the form, and that knows only its own class.
    const send = NOCK_MAJOR === 14 ? undici.request : undici.fetch;
    await send(ENDPOINT, { method: 'POST', body });
    expect(mock.allVariables().map(({ file }) => `${file.filename} ${file.content}`)).to.deep.equal(
      ['a.txt hi', 'a.txt hi'],
    );
  });

  it('gets a broken connection and a miss as failures', async () => {
    const queryMock = mounted();
    queryMock.mockQuery({ name: 'Q', times: 1, networkError: { code: 'EPIPE' } });
    const { message, cause } = await rejection(undici.fetch(ENDPOINT, post));
    expect([message, cause.code]).to.deep.equal(['fetch failed', 'EPIPE']);
    expect((await rejection(undici.request(ENDPOINT, post))).message).to.include('No mock for');
  });

  it('reads a stream as it comes, and leaves it by an abort', async () => {
    const events = mounted().mockSubscription({ name: 'S' });
    const controller = new AbortController();
    const init = jsonPost({ query: 'subscription S { a }' }, { accept: 'text/event-stream' });
    const reader = (
      await undici.fetch(ENDPOINT, { ...init, signal: controller.signal })
    ).body.getReader();
    events.next({ a: 1 });
    for (let text = ''; !text.includes('{"a":1}');)
      text += Buffer.from((await reader.read()).value);
    controller.abort();
    await until(() => events.subscriberCount === 0);
  });

  it('reaches other origins, and the URL itself after cleanup', async () => {
    const [other, origin] = [await real(), await real()];
    const queryMock = mounted({}, `${origin}/graphql`);
    expect(await (await undici.fetch(other)).json()).to.equal('real');
    queryMock.cleanup();
    expect(await (await undici.fetch(`${origin}/graphql`)).json()).to.equal('real');
  });

  it("leaves the user's own dispatchers alone", async () => {
    const before = undici.getGlobalDispatcher();
    const own = new undici.MockAgent();
    own.get(ORIGIN).intercept({ path: '/graphql', method: 'POST' }).reply(200, '"own"').persist();
    undici.setGlobalDispatcher(own);
    later(() => undici.setGlobalDispatcher(before));
    mounted().mockQuery({ name: 'Q', data: { a: 1 } });
    expect([
      await (await undici.fetch(ENDPOINT, post)).json(),
      undici.getGlobalDispatcher(),
    ]).to.deep.equal(['own', own]);

    // nock 15 takes every socket of the process.
    if (NOCK_MAJOR === 15) return;
    const url = `${await real()}/graphql`;
    mounted({}, url);
    const dispatcher = new undici.Agent();
    later(() => dispatcher.destroy());
    expect(await (await undici.fetch(url, { ...post, dispatcher })).json()).to.equal('real');
  });

  it("meets the user's nock interceptors on the mocked origin", async () => {
    later(nock.cleanAll);
    mounted();
    nock(ORIGIN).get('/health').reply(200, '"mine"');
    expect(await (await undici.fetch(`${ORIGIN}/health`)).json()).to.equal('mine');
  });
});

describe('In a fresh process', () => {
  const script = (before, after) => `${before};
    const queryMock = new (require('querymock').QueryMock)();
    queryMock.setup('${ENDPOINT}');
    queryMock.mockQuery({ name: 'Q', data: { a: 1 } });
    send('${ENDPOINT}', ${JSON.stringify(post)}).then((reply) => reply.text()).then((text) => console.log(${after}));`;

  for (const [what, before] of Object.entries({
    "Node's fetch, captured before the import,": 'const send = fetch',
    "nock's fetch, captured before the import,": "require('nock'); const send = fetch",
    'undici, loaded before the import,': "const send = require('undici').fetch",
  })) {
    it(`${what} is answered`, async () => {
      expect((await node(['-e', script(before, 'text')])).output).to.equal('{"data":{"a":1}}\n');
    });
  }

  it("undici, which stalls by itself under sinon's default fake timers, does not spin", async () => {
    const before = `const send = require('undici').fetch;
      require('querymock');
      require('@sinonjs/fake-timers').install()`;
    // A process that has to be killed has no exit code.
    expect((await node(['-e', script(before, 'text')], { timeout: 8000 })).code).not.to.equal(null);
  });

  it('a plain test loads only the parser of graphql', async () => {
    const files =
      'Object.keys(require.cache).filter((it) => /graphql.(type|execution|validation)/.test(it))';
    const { output } = await node([
      '-e',
      script('const send = (...args) => fetch(...args)', `text, ${files}`),
    ]);
    expect(output).to.equal('{"data":{"a":1}} []\n');
  });
});
