const { hnock, QueryMock } = require('querymock');
const nock = require('nock').default ?? require('nock');

const queryMock = new QueryMock();
queryMock.attach('/graphql');
afterEach(() => hnock.cleanAll());

const ask = async (name) => {
  const body = JSON.stringify({ query: `query ${name} { a }` });
  const headers = { 'content-type': 'application/json' };
  return (await fetch('/graphql', { method: 'POST', headers, body })).json();
};

it.each([
  ['a body', () => nock('http://localhost').post('/graphql', /Theirs/)],
  ['an origin', () => nock(/localhost/).post('/graphql')],
])('an interceptor with a RegExp for %s answers what no mock fits', async (_, intercept) => {
  queryMock.mockQuery({ name: 'Ours', data: { a: 1 } });
  intercept().reply(200, { data: { a: [2] } });
  expect(await ask('Ours')).toStrictEqual({ data: { a: 1 } });
  expect(await ask('Theirs')).toStrictEqual({ data: { a: [2] } });
});

it("a spy on a Response's json is called", async () => {
  queryMock.mockQuery({ name: 'Ours', data: { a: [1] } });
  const json = jest.spyOn(Response.prototype, 'json');
  const reply = await ask('Ours').finally(() => expect(json).toHaveBeenCalledTimes(1));
  json.mockRestore();
  expect(reply).toStrictEqual({ data: { a: [1] } });
});
