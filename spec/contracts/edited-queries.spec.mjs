import path from 'node:path';
import { expect } from 'chai';
import { buildSchema, graphqlSync } from 'graphql';
import { QueryMock } from 'querymock';
import { folderWith, jsonPost, rejection } from '../support/helpers.mjs';
import { realService } from '../support/service.mjs';

const fields = 'id: ID, title: String, pic(size: Int): String, by: Person';
const schema = buildSchema(`
  type Person { name: String, age: Int }
  interface Item { ${fields} }
  type Book implements Item { ${fields}, bad: String!, soft: String }
  type Film implements Item { ${fields} }
  type Query { items: [Item], book: Book }
  type Mutation { add: Int }`);

async function start() {
  const item = (__typename, id) => ({
    __typename,
    id,
    title: __typename,
    pic: ({ size }) => `${__typename} ${size}`,
    by: { name: 'Ada', age: 36 },
    bad: new Error('Down'),
    soft: new Error('Slow'),
  });
  const items = ['Book', 'Film'].map(item);
  const rootValue = { items, book: items[0], add: () => items.push(item('Book', items.length)) };
  const real = (source, variableValues) =>
    JSON.parse(JSON.stringify(graphqlSync({ schema, rootValue, source, variableValues })));
  const service = await realService();
  service.override = (reply) => {
    const { query, variables } = JSON.parse(service.requests.at(-1).text);
    reply.end(JSON.stringify(real(query, variables)));
  };
  const file = path.join(folderWith(), 'items.json');
  const test = (mode) => {
    const queryMock = new QueryMock();
    queryMock.useRecording(file, { mode });
    return async (query, variables) =>
      (await queryMock.fetch(service.url, jsonPost({ query, variables }))).json();
  };
  return { service, real, test };
}

describe('A query that was edited after it was recorded', () => {
  const pics =
    'query ($a: Int, $b: Int) { items { ... on Book { pic(size: $a) } ... on Film { pic(size: $b) } } }';
  const byType = (book) =>
    `{ items { ... on Book { by { ${book} } } ... on Film { by { age } } } }`;

  for (const [edit, before, after] of [
    ['a mended typo', ['{ book { title nope } }'], ['{ book { title } }']],
    ['a failing non-null field removed', ['{ book { title bad } }'], ['{ book { title } }']],
    [
      'a field moved out of a fragment',
      ['{ items { id ... on Book { title } } }'],
      ['{ items { id title } }'],
    ],
    ['a field added for one type', [byType('name')], [byType('name age')]],
    [
      'a field that one type had added for all',
      ['{ items { by { name } ... on Book { by { age } } } }'],
      ['{ items { by { name age } } }'],
    ],
    ["another value for one type's argument", [pics, { a: 1, b: 2 }], [pics, { a: 9, b: 2 }]],
  ]) {
    it(`is a miss, and is recorded anew, after ${edit}`, async () => {
      const { service, real, test } = await start();
      await test('missing')(...before);
      expect((await rejection(test('replay')(...after))).message).to.match(
        /nearest recording is of .*\n +\w/,
      );
      expect(await test('missing')(...after)).to.deep.equal(real(...after));
      expect(await test('replay')(...after)).to.deep.equal(real(...after));
      expect(service.requests).to.have.length(2);
    });
  }

  for (const [edit, before, after] of [
    [
      'two fragments on one field joined',
      '{ book { ... on Item { by { age } } ... on Book { by { name } } } }',
      '{ book { by { age name } } }',
    ],
    [
      'one of two fragments on a field removed',
      '{ items { by { name } ... on Book { by { name } } ... on Film { by { age } } } }',
      '{ items { by { name } ... on Book { by { name } } } }',
    ],
    ['a failing nullable field removed', '{ book { title soft } }', '{ book { title } }'],
    [
      'a fragment removed',
      '{ items { __typename ... on Book { title } ... on Film { title } } }',
      '{ items { __typename ... on Book { title } } }',
    ],
    ['a field removed for one type', byType('name age id: name'), byType('name age')],
    [
      'a field moved out of a fragment on an interface',
      '{ items { ... on Item { title } } }',
      '{ items { title } }',
    ],
  ]) {
    it(`gets what the service would answer after ${edit}`, async () => {
      const { real, test } = await start();
      await test('missing')(before);
      expect(await test('replay')(after)).to.deep.equal(real(after));
    });
  }

  const [wide, narrow, add] = ['{ items { id title } }', '{ items { id } }', 'mutation { add }'];
  const counts = async (send, ...queries) => {
    const found = [];
    for (const query of queries) found.push((await send(query)).data.items?.length ?? 'add');
    return found;
  };

  it('sees the effect of each mutation, whichever of the queries between them were narrowed', async () => {
    const { test } = await start();
    await counts(test('all'), wide, add, wide, add, wide);
    for (let mask = 0; mask < 8; mask++) {
      const [first, second, third] = [1, 2, 4].map((bit) => (mask & bit ? narrow : wide));
      expect(await counts(test('replay'), first, add, second, add, third)).to.deep.equal([
        2,
        'add',
        3,
        'add',
        4,
      ]);
    }
  });

  it("adds the answer after a mutation under 'missing', and keeps the one before it", async () => {
    const { test } = await start();
    await test('missing')(wide);
    for (const mode of ['missing', 'replay'])
      expect(await counts(test(mode), narrow, add, wide)).to.deep.equal([2, 'add', 3]);
    expect(await counts(test('replay'), wide)).to.deep.equal([2]);
  });

  it("is asked anew after a mutation that ran under 'missing', and keeps its earlier answer", async () => {
    const { test } = await start();
    await test('missing')(wide);
    for (const mode of ['missing', 'replay'])
      expect(await counts(test(mode), narrow, add, narrow)).to.deep.equal([2, 'add', 3]);
  });
});
