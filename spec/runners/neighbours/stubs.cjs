// For Jest and Vitest, with their globals. The titles say which tests are meant to fail.
module.exports = (QueryMock, runner) => {
  const queryMock = new QueryMock();
  queryMock.attach('/graphql');
  const load = async () => (await fetch('/graphql?query=query Q { a }')).json();
  const stub = (body) => runner.spyOn(globalThis, 'fetch').mockResolvedValue(new Response(body));

  describe('a stub', () => {
    beforeEach(() => void queryMock.mockQuery({ name: 'Q', data: { a: 1 } }));
    // Before the hook of attach.
    afterEach(() => void runner.restoreAllMocks());

    it('fails: swallows the request', async () => {
      stub('');
      queryMock.mockQuery({ name: 'Other' });
      await load();
    });

    it('fails: is set after the last mock', async () => {
      queryMock.mockQuery({ name: 'Other' });
      stub('');
      await load();
    });

    it('fails: only spies', async () => {
      runner.spyOn(globalThis, 'fetch');
      queryMock.mockQuery({ name: 'Other' });
      expect(await load()).toBe('something else');
    });

    it('passes: answers the request on purpose', async () => {
      stub('1');
      queryMock.mockQuery({ name: 'Other' });
      expect(await load()).toBe(1);
    });
  });
};
