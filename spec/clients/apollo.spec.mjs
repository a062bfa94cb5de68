import { createHash } from 'node:crypto';
import {
  ApolloClient,
  CombinedGraphQLErrors,
  HttpLink,
  InMemoryCache,
  ServerError,
} from '@apollo/client';
import { Defer20220824Handler, GraphQL17Alpha9Handler } from '@apollo/client/incremental';
import { BatchHttpLink } from '@apollo/client/link/batch-http';
import { PersistedQueryLink } from '@apollo/client/link/persisted-queries';
import { expect } from 'chai';
import { gql } from 'querymock';
import { rejection, until } from '../support/helpers.mjs';
import { later } from '../support/hooks.mjs';
import { library } from '../support/library.mjs';
import { node } from '../support/run.mjs';
import { overEachTransport } from '../support/transports.mjs';

const query = gql`
  query Book($id: ID) {
    book(id: $id) {
      id
      title
    }
  }
`;
const book = (id) => ({ __typename: 'Book', id, title: `Book ${id}` });
const sha256 = (text) => createHash('sha256').update(text).digest('hex');

overEachTransport('Apollo Client', (start) => {
  async function apollo({ link = (http) => new HttpLink(http), schema, ...options } = {}) {
    const { queryMock, url, fetch } = await start({ schema });
    const http = {
      uri: url,
      headers: { Authorization: 'Bearer t' },
      ...(fetch !== globalThis.fetch && { fetch }),
    };
    const client = new ApolloClient({ link: link(http), cache: new InMemoryCache(), ...options });
    later(() => client.stop());
    const mock = queryMock.mockQuery({ query, data: ({ id }) => ({ book: book(id) }) });
    const load = async (id) =>
      (await client.query({ query, variables: { id }, fetchPolicy: 'no-cache' })).data.book;
    return { queryMock, client, mock, load };
  }

  for (const [what, method, link] of [
    ['HttpLink', 'POST'],
    ['GET', 'GET', (http) => new HttpLink({ ...http, useGETForQueries: true })],
    ['a batch', 'POST', (http) => new BatchHttpLink(http)],
    [
      'persisted queries',
      'POST',
      (http) => new PersistedQueryLink({ sha256 }).concat(new HttpLink(http)),
    ],
  ]) {
    it(`loads through ${what}`, async () => {
      const { mock, load, queryMock } = await apollo({ link });
      expect([...(await Promise.all([load('1'), load('2')])), await load('3')]).to.deep.equal(
        ['1', '2', '3'].map(book),
      );
      expect(mock.allVariables()).to.have.deep.members([{ id: '1' }, { id: '2' }, { id: '3' }]);
      expect([
        mock.body().operationName,
        mock.headers('authorization'),
        mock.lastCall().method,
      ]).to.deep.equal(['Book', { authorization: 'Bearer t' }, method]);
      expect('query' in mock.lastCall().body).to.equal(what !== 'persisted queries');
      queryMock.verify();
    });
  }

  it('keeps GraphQL errors, an HTTP status and a broken connection apart', async () => {
    const { queryMock, load } = await apollo();
    for (const failure of [
      { graphqlErrors: [{ message: 'No' }] },
      { status: 503 },
      { networkError: true },
    ]) {
      queryMock.mockQuery({ query, times: 1, ...failure });
    }
    expect(CombinedGraphQLErrors.is(await rejection(load()))).to.equal(true);
    const status = await rejection(load());
    expect([ServerError.is(status), status.statusCode]).to.deep.equal([true, 503]);
    expect((await rejection(load())).name).to.equal('TypeError');
  });

  for (const Handler of [Defer20220824Handler, GraphQL17Alpha9Handler]) {
    it(`gets @defer and @stream part by part with ${Handler.name}`, async () => {
      const { queryMock, client } = await apollo({
        incrementalHandler: new Handler(),
        schema: library,
      });
      const deferred = gql`
        query Deferred {
          book {
            id
            ... @defer {
              title
            }
            tags @stream(initialCount: 1)
          }
        }
      `;
      const held = queryMock.mockQueryWithControlledResolution({
        query: deferred,
        data: { book: { ...book('1'), tags: ['a', 'b'] } },
      });
      let latest;
      const watching = client
        .watchQuery({ query: deferred })
        .subscribe(({ data }) => (latest = data?.book));
      later(() => watching.unsubscribe());
      held.releaseNext();
      await until(() => latest);
      expect(latest).to.deep.equal({ __typename: 'Book', id: '1', tags: ['a'] });
      held.releaseNext();
      await until(() => latest.title);
      expect(latest.tags).to.deep.equal(['a']);
      held();
      await until(() => latest.tags.length === 2);
      expect(latest).to.deep.equal({ ...book('1'), tags: ['a', 'b'] });
    });
  }

  it('subscribes over multipart, and unsubscribes', async () => {
    const { queryMock, client } = await apollo();
    const subscription = gql`
      subscription Added {
        bookAdded {
          id
          title
        }
      }
    `;
    const added = queryMock.mockSubscription({ query: subscription });
    const results = [];
    const subscribe = () =>
      client.subscribe({ query: subscription }).subscribe((result) => results.push(result));
    const first = subscribe();
    added.next({ bookAdded: book('1') });
    await until(() => results.length === 1);
    first.unsubscribe();
    await until(() => added.subscriberCount === 0);
    subscribe();
    await added.waitForCall({ count: 2 });
    added.error([{ message: 'Closed' }]);
    await until(() => results.length === 2);
    expect([results[0].data.bookAdded, results[1].error.message]).to.deep.equal([
      book('1'),
      'Closed',
    ]);
  });
});

describe("Apollo's normalised cache", () => {
  it('runs list, detail and "fetch more" on the fake with no warnings and no duplicates', async () => {
    // Apollo warns only in its development build, which needs a process of its own.
    const { stdout, stderr } = await node([
      '--conditions=development',
      'spec/clients/apollo-cache.mjs',
    ]);
    expect(stderr).to.equal('');
    expect(JSON.parse(stdout)).to.deep.equal({
      loaded: 25,
      distinct: 25,
      pages: 3,
      detailAgrees: true,
      warnings: 0,
      warnsWhenWrong: true,
    });
  });
});
