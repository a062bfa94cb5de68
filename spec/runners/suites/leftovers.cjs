// Run as several files in one Jest worker. Each leaves its mocks and its settings behind.
const http = require('node:http');
const { QueryMock } = require('querymock');
const nock = require('nock').default ?? require('nock');

it('starts clean', async () => {
  let depth = 0;
  for (let it = http.ClientRequest.prototype; it !== http.OutgoingMessage.prototype; depth++) {
    it = Object.getPrototypeOf(it);
  }
  // Node's own class, and the one subclass of nock 14.
  expect(depth).toBeLessThanOrEqual(2);

  const url = 'http://127.0.0.1:4010/graphql?query=query Q { a }';
  const refused = await new Promise((resolve) => http.get(url, resolve).on('error', resolve));
  expect([refused.code, nock.activeMocks()]).toEqual(['ECONNREFUSED', []]);

  const queryMock = new QueryMock();
  queryMock.setup(url);
  queryMock.mockQuery({ name: 'Q', data: { a: 1 } });
  expect(await (await fetch(url)).json()).toStrictEqual({ data: { a: 1 } });
  expect((await new Promise((resolve) => http.get(url, resolve))).resume().statusCode).toBe(200);
  nock.disableNetConnect();
});
