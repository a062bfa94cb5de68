import { ApolloClient, HttpLink, InMemoryCache } from '@apollo/client';
import { expect } from 'chai';
import { parse } from 'graphql';
import { QueryMock } from 'querymock';
import { ENDPOINT, rejection } from '../support/helpers.mjs';
import { later } from '../support/hooks.mjs';
import { library } from '../support/library.mjs';

/** Misses, pastes the suggestion, and gives the data that Apollo then reads from its cache. */
async function afterPasting(text, variables, { possibleTypes, ...options } = {}) {
  const queryMock = new QueryMock(options);
  const link = new HttpLink({ uri: ENDPOINT, fetch: queryMock.fetch });
  const client = new ApolloClient({ link, cache: new InMemoryCache({ possibleTypes }) });
  later(() => client.stop());
  const query = parse(text);
  const isMutation = text.startsWith('mutation');
  const send = () =>
    isMutation ? client.mutate({ mutation: query, variables }) : client.query({ query, variables });

  const { message } = await rejection(send());
  queryMock.reset();
  new Function('queryMock', message.slice(message.lastIndexOf('queryMock.mock')))(queryMock);
  const { data } = await send();
  expect(queryMock.warnings()).to.deep.equal([]);
  if (!isMutation) expect(client.readQuery({ query, variables })).to.deep.equal(data);
  return data;
}

describe('The suggested mock gives data through Apollo when pasted', () => {
  it('for fragments, with the id that was asked for', async () => {
    const text = `query User($id: ID!) { user(id: $id) { ...Card posts { id ...Post } } }
      fragment Card on Person { id email isAdmin avatarUrl } fragment Post on Article { createdAt likes tags }`;
    expect((await afterPasting(text, { id: 'u7' })).user).to.deep.equal({
      __typename: 'Person',
      id: 'u7',
      email: 'ada@example.com',
      isAdmin: true,
      avatarUrl: 'https://example.com/',
      posts: [
        {
          __typename: 'Article',
          id: '2',
          createdAt: '2024-01-15T12:00:00.000Z',
          likes: 1,
          tags: ['tags'],
        },
      ],
    });
  });

  it('for a member of a union or an interface that a fragment is on', async () => {
    const { search, hero, users_by_pk } = await afterPasting(
      `query S { search { ...R } hero { ...C ... on Droid { model } } users_by_pk(id: 7) { name } }
      fragment R on SearchResult { ... on Book { title } ... on Author { name } } fragment C on Character { name }`,
      {},
      { possibleTypes: { SearchResult: ['Book', 'Author'], Character: ['Droid'] } },
    );
    expect(search).to.deep.equal([{ __typename: 'Book', title: 'title' }]);
    expect(hero).to.deep.equal({ __typename: 'Droid', name: 'name', model: 'model' });
    expect(users_by_pk.name).to.equal('name');
  });

  it('for a connection', async () => {
    const { repository } = await afterPasting(
      `query Issues($n: Int = 10) { repository(owner: "a", name: "b") { status address { city } issues(first: $n) {
        totalCount pageInfo { hasNextPage endCursor } edges { cursor node { id labels(first: 5) { nodes { id name } } } } } } }`,
    );
    expect(repository.issues.edges[0].node.labels.nodes[0].name).to.equal('name');
    expect([repository.issues.pageInfo.hasNextPage, repository.address.city]).to.deep.equal([
      false,
      'city',
    ]);
  });

  it('for an interface and a type', async () => {
    const { node } = await afterPasting(
      '{ node(id: 1) { ... on Node { id } ... on Book { title } } }',
      {},
      { possibleTypes: { Node: ['Book'] } },
    );
    expect(node).to.deep.equal({ __typename: 'Book', id: 1, title: 'title' });
  });

  it('for a union', async () => {
    const { search } = await afterPasting(
      'query S { search { ... on Book { id title } ... on Movie { id minutes } } }',
    );
    expect(search).to.deep.equal([{ __typename: 'Book', id: '1', title: 'title' }]);
  });

  it('for objects that recur, under aliases', async () => {
    const { a, b, c } = await afterPasting(
      'query A { a: user(id: 1) { id boss { id name } } b: user(id: 1) { id boss { id age } } c: user(id: 2) { id user { id } } }',
    );
    expect([a.boss.id, c.id]).to.deep.equal([b.boss.id, 2]);
  });

  it('for a mutation', async () => {
    const text =
      'mutation Add($input: In!) { addLines(input: $input) { success errors { message } } }';
    const { addLines } = await afterPasting(text, { input: { n: 1 } });
    expect(addLines.success).to.equal(true);
  });

  it('for a page of 150 fields, 15 levels deep', async () => {
    const leaves = Array.from({ length: 8 }, (_, n) => `f${n}`).join(' ');
    const data = await afterPasting(
      `query Page ${`{ ${leaves} part `.repeat(15)}{ id }${'}'.repeat(15)}`,
    );
    expect(JSON.stringify(data)).to.include('"id":"1"');
  });

  it('with a schema that fills nothing in', async () => {
    const text = `query L { books { id pages price inStock genre sku tags grid createdAt author { name } }
      featured { title } search { ... on Movie { minutes } ... on Book { isbn } } }`;
    const { books, search } = await afterPasting(text, {}, { schema: library, fill: false });
    expect(books[0]).to.deep.include({
      __typename: 'Book',
      genre: 'CRIME',
      grid: [[1]],
      inStock: true,
    });
    expect(search).to.deep.equal([{ __typename: 'Movie', minutes: 1 }]);
  });
});
