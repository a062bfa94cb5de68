// What projects do around their tests.
jest.mock('fs');
globalThis.fetch = jest.fn(async () => 'the stub');

const { QueryMock } = require('querymock');

const queryMock = new QueryMock();
queryMock.attach('/graphql');
let callsAtEnd;
afterEach(() => {
  jest.useRealTimers();
  callsAtEnd = queryMock.callCount;
});

const init = {
  method: 'POST',
  headers: { 'content-type': 'application/json' },
  body: '{ "query": "query Q { a }" }',
};

it('answers with fs mocked, and leaves an earlier stub of fetch its methods and other URLs', async () => {
  queryMock.mockQuery({ name: 'Q', data: { a: 1 } });
  expect(await (await fetch('/graphql', init)).json()).toStrictEqual({ data: { a: 1 } });
  fetch.mockResolvedValueOnce('once');
  expect(await fetch('http://127.0.0.1:4011/')).toBe('once');
});

it('takes a Request as the options of another', async () => {
  const mock = queryMock.mockQuery({ name: 'Q', data: { a: 1 } });
  await fetch(new Request('/graphql', new Request('/old', init)));
  expect(mock.body()).toStrictEqual({ query: 'query Q { a }' });
});

it('uploads under the default fake timers', async () => {
  jest.useFakeTimers();
  const mock = queryMock.mockQuery({ name: 'U', data: { a: 1 } });
  const body = new FormData();
  body.set('operations', '{"query":"mutation U($f: Upload) { a(f: $f) }","variables":{"f":null}}');
  body.set('map', '{"0":["variables.f"]}');
  body.set('0', new File(['text'], 'a.txt'));
  await fetch('/graphql', { method: 'POST', body });
  expect(String(mock.variables().f.content)).toBe('text');
});

it("gives XHR the page's own ProgressEvent", async () => {
  queryMock.mockQuery({ name: 'Q', data: { a: 1 } });
  const xhr = new XMLHttpRequest();
  xhr.open('GET', '/graphql?query=query Q { a }');
  const loaded = new Promise((resolve) => (xhr.onload = resolve));
  xhr.send();
  expect(await loaded).toBeInstanceOf(ProgressEvent);
});

describe('a test that ends while its socket is connecting', () => {
  let subscription;
  it('passes', async () => {
    subscription = queryMock.mockSubscription({ name: 'S' });
    await new Promise((connecting) => {
      const client = require('graphql-ws').createClient({
        url: 'ws://localhost/graphql',
        on: { connecting },
      });
      client.subscribe({ query: 'subscription S { a }' }, { next() {}, error() {}, complete() {} });
    });
    expect(subscription.callCount).toBe(0);
  });
  it('has had its call before the next, and a later afterEach could read it', () =>
    expect([subscription.callCount, callsAtEnd]).toEqual([1, 1]));
});

describe('a plain test before a concurrent one', () => {
  it('registers a mock', () =>
    expect(queryMock.mockQuery({ name: 'Q', data: { a: 1 } }).callCount).toBe(0));
});

describe('a concurrent test', () => {
  const misses = async () => {
    await expect(queryMock.fetch('/graphql', init)).rejects.toThrow('No mock for query "Q"');
    queryMock.reset();
  };
  it.concurrent('does not see that mock', queryMock.isolate(misses));
});
