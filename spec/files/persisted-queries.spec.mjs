import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { ApolloClient, HttpLink, InMemoryCache } from '@apollo/client';
import { PersistedQueryLink } from '@apollo/client/link/persisted-queries';
import { expect } from 'chai';
import { gql, QueryMock } from 'querymock';
import { ENDPOINT, folderWith, jsonPost, mounted } from '../support/helpers.mjs';

const body = 'query Me { me }';
const manifest = {
  format: 'apollo-persisted-query-manifest',
  version: 1,
  operations: [{ id: 'abc', name: 'Me', type: 'query', body }],
};
const fileWith = (content) => path.join(folderWith({ 'ids.json': content }), 'ids.json');

describe('persistedQueries', () => {
  it("takes Apollo's manifest, for a client that sends only its ids", async () => {
    const queryMock = mounted({ persistedQueries: manifest });
    queryMock.mockQuery({ name: 'Me', data: { me: 'Ada' } });
    const ids = new PersistedQueryLink({ generateHash: () => 'abc', disable: () => false });
    const link = ids.concat(new HttpLink({ uri: ENDPOINT }));
    const client = new ApolloClient({ link, cache: new InMemoryCache() });
    expect((await client.query({ query: gql(body) })).data).to.deep.equal({ me: 'Ada' });
    expect(queryMock.body()).not.to.have.property('query');
    expect(queryMock.lastCall().query).to.equal(body);
  });

  for (const [what, locate] of Object.entries({
    'the path of a manifest': () => fileWith(manifest),
    'the relative path of a plain map': () => path.relative('.', fileWith({ abc: body })),
    'a file: URL': () => pathToFileURL(fileWith(manifest)),
    'a file in UTF-16': () => fileWith(Buffer.from(`\uFEFF${JSON.stringify(manifest)}`, 'utf16le')),
    'a file with comments': () => fileWith(`// Generated\r\n{ "abc": "${body}", }`),
  })) {
    it(`takes ${what}`, async () => {
      mounted({ persistedQueries: locate() }).mockQuery({ name: 'Me', data: { me: 'Ada' } });
      const reply = await fetch(ENDPOINT, jsonPost({ documentId: 'abc' }));
      expect(await reply.json()).to.deep.equal({ data: { me: 'Ada' } });
    });
  }

  for (const [given, message] of [
    [() => 'nowhere.json', 'nowhere.json: no such file'],
    [() => fileWith('{\n"a": '), 'ids.json, line 2: invalid JSON'],
    [() => fileWith({ abc: { text: body } }), 'ids.json) must be an object of ids and query texts'],
    [() => ({ abc: 1 }), 'but "abc" holds 1'],
    [() => [body], 'but it is ["query Me { me }"]'],
    [() => null, 'but it is null'],
    [() => ({ ...manifest, version: 2 }), 'is a manifest of version 2'],
    [() => ({ ...manifest, operations: undefined }), 'without "operations"'],
    [() => ({ ...manifest, operations: [{ id: 'a' }] }), 'the "body" of operations[0]'],
  ]) {
    it(`says what is wrong: ${message}`, () => {
      expect(() => new QueryMock({ persistedQueries: given() })).to.throw(message);
    });
  }
});
