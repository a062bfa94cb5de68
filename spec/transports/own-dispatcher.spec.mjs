import { expect } from 'chai';
import nock from 'nock';
import undici, { Agent, errors, interceptors, RetryAgent } from 'undici';
import { ENDPOINT, jsonPost, mounted, realServer, rejection } from '../support/helpers.mjs';
import { later } from '../support/hooks.mjs';
import { node } from '../support/run.mjs';

const post = jsonPost({ query: 'query Q { a }' });
const RETRIES = { methods: ['GET', 'POST'], minTimeout: 1, maxRetries: 3 };

function setGlobal(dispatcher) {
  const before = undici.getGlobalDispatcher();
  undici.setGlobalDispatcher(dispatcher);
  later(() => undici.setGlobalDispatcher(before));
}

const addHeader = (dispatch) => (options, handler) =>
  dispatch({ ...options, headers: { ...options.headers, 'x-app': 'mine' } }, handler);

const clients = {
  'undici.request': async (url, init) => (await undici.request(url, init)).body.json(),
  'undici.fetch': async (url, init) => (await undici.fetch(url, init)).json(),
  'global fetch': async (url, init) => (await fetch(url, init)).json(),
};

for (const [name, send] of Object.entries(clients)) {
  describe(`An app's global dispatcher, under ${name},`, () => {
    it('runs its interceptors in front of the mocks, also if it is set after them', async () => {
      const url = `${await realServer((_, reply) => reply.end('"real"'))}/graphql`;
      const mock = mounted({}, url).mockQuery({ name: 'Q', data: { a: 1 } });
      setGlobal(new Agent().compose(addHeader));
      nock.disableNetConnect();
      later(nock.enableNetConnect);
      expect(await send(url, post)).to.deep.equal({ data: { a: 1 } });
      expect(mock.headers()).to.include({ 'x-app': 'mine' });
    });

    for (const [how, make] of Object.entries({
      'an interceptor': () => new Agent().compose(interceptors.retry(RETRIES)),
      RetryAgent: () => new RetryAgent(new Agent(), RETRIES),
    })) {
      it(`retries by ${how}`, async () => {
        setGlobal(make());
        const queryMock = mounted();
        queryMock.mockQuery({ name: 'Q', data: { a: 1 } });
        queryMock.mockQuery({ name: 'Q', times: 1, status: 503 });
        queryMock.mockQuery({ name: 'Q', times: 1, networkError: true });
        // undici cannot send the body of a fetch twice.
        const sent =
          name === 'undici.request' ? [ENDPOINT, post] : [`${ENDPOINT}?query=query Q { a }`];
        expect([await send(...sent), queryMock.callCount]).to.deep.equal([{ data: { a: 1 } }, 3]);
      });
    }

    it('is answered after a lookup of the host', async () => {
      const origin = await realServer((_, reply) => reply.end('"real"'));
      const url = `${origin.replace('127.0.0.1', 'localhost')}/graphql`;
      mounted({}, url).mockQuery({ name: 'Q', data: { a: 1 } });
      setGlobal(new Agent().compose(interceptors.dns({ dualStack: false, affinity: 4 })));
      expect(await send(url, post)).to.deep.equal({ data: { a: 1 } });
    });

    it('times out', async () => {
      setGlobal(new Agent({ headersTimeout: 20 }));
      mounted().mockQuery({ name: 'Q', delay: 15_000 });
      const error = await rejection(send(ENDPOINT, post));
      expect((error.cause ?? error).code).to.equal('UND_ERR_HEADERS_TIMEOUT');
    });

    it('reaches other origins', async () => {
      setGlobal(new Agent().compose(addHeader));
      mounted();
      const url = await realServer(({ headers }, reply) => reply.end(`"${headers['x-app']}"`));
      expect(await send(url)).to.equal('mine');
    });
  });
}

describe('undici', () => {
  it("keeps a request's own timeouts, and fails with its own errors", async () => {
    const queryMock = mounted();
    queryMock.mockQuery({ name: 'Q', delay: 15_000 });
    const events = queryMock.mockSubscription({ name: 'S' });
    const late = await rejection(undici.request(ENDPOINT, { ...post, headersTimeout: 20 }));
    expect(late).to.be.instanceOf(errors.HeadersTimeoutError);

    const init = jsonPost({ query: 'subscription S { a }' }, { accept: 'text/event-stream' });
    const { body } = await undici.request(ENDPOINT, { ...init, bodyTimeout: 20 });
    events.next({ a: 1 });
    expect(await rejection(body.text())).to.be.instanceOf(errors.BodyTimeoutError);
  });

  it('is answered without its proxy', async () => {
    setGlobal(new undici.ProxyAgent('http://127.0.0.1:4011'));
    mounted().mockQuery({ name: 'Q', data: { a: 1 } });
    expect(await clients['undici.request'](ENDPOINT, post)).to.deep.equal({ data: { a: 1 } });
  });

  it('runs the dispatcher that a global fetch names', async () => {
    const mock = mounted().mockQuery({ name: 'Q', data: { a: 1 } });
    const composed = new Agent().compose(addHeader);
    // Node's fetch may be of an older undici.
    const dispatcher = undici.Dispatcher1Wrapper
      ? new undici.Dispatcher1Wrapper(composed)
      : composed;
    await (await fetch(ENDPOINT, { ...post, dispatcher })).text();
    expect(mock.headers()).to.include({ 'x-app': 'mine' });
  });

  it('runs what was composed before the import', async () => {
    const { output } = await node([
      '-e',
      `const undici = require('undici');
      const log = (dispatch) => (options, handler) => console.log('seen') ?? dispatch(options, handler);
      undici.setGlobalDispatcher(new undici.Agent().compose(log));
      const queryMock = new (require('querymock').QueryMock)();
      queryMock.setup('${ENDPOINT}');
      queryMock.mockQuery({ name: 'Q', data: { a: 1 } });
      fetch('${ENDPOINT}', ${JSON.stringify(post)}).then((it) => it.text()).then(console.log);`,
    ]);
    expect(output).to.equal('seen\n{"data":{"a":1}}\n');
  });
});

describe("Under sinon's default fake timers, which stall undici,", () => {
  it('global fetch is answered past the dispatcher', async () => {
    const script = `const undici = require('undici');
      undici.setGlobalDispatcher(new undici.Agent({ headersTimeout: 5000 }));
      const queryMock = new (require('querymock').QueryMock)();
      queryMock.setup('${ENDPOINT}');
      queryMock.mockQuery({ name: 'Q', data: { a: 1 } });
      require('@sinonjs/fake-timers').install();
      fetch('${ENDPOINT}?query=query Q { a }').then((reply) => reply.text()).then(console.log);`;
    expect((await node(['-e', script])).output).to.equal('{"data":{"a":1}}\n');
  });
});
