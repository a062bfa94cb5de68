// For Jest and Vitest, with their globals: msw as a set-up file starts it.
module.exports = ({ QueryMock, hnock }, server, { http, HttpResponse }, axios) => {
  const ORIGIN = 'http://127.0.0.1:4010';
  const headers = { 'access-control-allow-origin': '*' };
  const queryMock = new QueryMock();
  queryMock.attach(`${ORIGIN}/graphql`);
  afterEach(() => hnock.cleanAll());

  it.each(['fetch', 'http', ...(globalThis.XMLHttpRequest ? ['xhr'] : [])])(
    '%s',
    async (adapter) => {
      const get = async (path) => (await axios.get(ORIGIN + path, { adapter })).data;
      server.use(http.get(`${ORIGIN}/rest`, () => HttpResponse.json('msw', { headers })));
      queryMock.mockQuery({ name: 'Q', data: { a: 1 } });
      hnock(ORIGIN).get('/plain').reply(200, 'hnock', headers);
      expect(await get('/graphql?query=query Q { a }')).toEqual({ data: { a: 1 } });
      expect([await get('/rest'), await get('/plain')]).toEqual(['msw', 'hnock']);
    },
  );
};
