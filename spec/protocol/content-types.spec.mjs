import { expect } from 'chai';
import { jsonPost } from '../support/helpers.mjs';
import { overEachTransport } from '../support/transports.mjs';

const query = '{ a }';

overEachTransport('A content type', (start, transport) => {
  async function serving(options) {
    const client = await start(options);
    client.queryMock.mockQuery({ field: 'a', data: { a: 1 } });
    const postText = (body) => client.fetch(client.url, { method: 'POST', body });
    return { ...client, postText };
  }

  for (const type of [
    'application/vnd.github.v3+json',
    'Application/LD+JSON; charset=utf-8',
    'application/graphql-response+json',
    'application/json, application/json',
    'application/json; charset=utf-8, application/json',
  ]) {
    it(`of ${type} is JSON`, async () => {
      const { ask, queryMock } = await serving();
      expect(await ask(query, {}, { 'content-type': type })).to.deep.equal({ data: { a: 1 } });
      expect(queryMock.warnings()).to.deep.equal([]);
    });
  }

  for (const [what, init] of Object.entries({
    'a bare document as text/plain': { method: 'POST', body: query },
    'other JSON as text/plain': { method: 'POST', body: '{"query":{"match_all":{}}}' },
    'an empty batch as text/plain': { method: 'POST', body: '[]' },
    'bytes as text/plain': jsonPost(Buffer.from([0xff]), { 'content-type': 'text/plain' }),
    'GraphQL as text/html': jsonPost({ query }, { 'content-type': 'text/html' }),
    'GraphQL without a type': { method: 'POST', body: Buffer.from(JSON.stringify({ query })) },
  })) {
    it(`is refused for ${what}`, async () => {
      const { fetch, url, queryMock } = await serving();
      expect((await fetch(url, init)).status).to.equal(415);
      expect(() => queryMock.verify()).to.throw('"content-type: application/json"');
      expect(queryMock.warnings()).to.deep.equal([]);
    });
  }

  it('is named as the cause where JSON is sent as a form', async () => {
    const { ask } = await serving();
    const { errors } = await ask(
      query,
      {},
      { 'content-type': 'application/x-www-form-urlencoded' },
    );
    expect(errors[0].message).to.include('The body is JSON, but is sent as a form');
  });

  if (transport === 'server') {
    for (const type of ['text/plain;charset=UTF-8', 'text/plain;a=b, application/json']) {
      it(`of ${type}, which any web page can send, is refused`, async () => {
        const { post, queryMock } = await serving();
        expect((await post({ query }, { 'content-type': type })).status).to.equal(415);
        expect(queryMock.callCount).to.equal(0);
      });
    }
    return;
  }

  it('of text/plain is answered, with one warning that fails nothing', async () => {
    const { postText, queryMock } = await serving({
      checkFixtures: 'fail',
      persistedQueries: { 7: query },
    });
    const replies = [];
    for (const body of [{ query }, { id: '7' }, [{ query }]])
      replies.push(await (await postText(JSON.stringify(body))).json());
    expect(replies.flat()).to.deep.equal(Array(3).fill({ data: { a: 1 } }));
    expect(queryMock.body()).to.deep.equal({ query });
    expect(queryMock.warnings()).to.have.length(1);
    expect(queryMock.warnings()[0].message).to.match(/"text\/plain".*many servers refuse it/);
    queryMock.verify();
  });
});
