import { expect } from 'chai';
import { fakeSchema, mockList, QueryMock } from 'querymock';
import { entry, har } from '../support/har.mjs';
import { ENDPOINT, jsonPost, thrownBy } from '../support/helpers.mjs';
import { printed } from '../support/hooks.mjs';

const schema = `
  enum Kind { HERB, TREE }
  interface Thing { id: ID! }
  type Bed implements Thing { id: ID!, name: String, plant(id: ID): Plant, plants: [Plant!]! }
  type Plant implements Thing { id: ID!, name: String!, height: Int, kind: Kind, bed: Bed }
  type PlantConnection { totalCount: Int, nodes: [Plant], edges: [PlantEdge] } type PlantEdge { node: Plant }
  type Query { plant(id: ID): Plant, plants: [Plant!]!, bed: Bed, thing: Thing, page: PlantConnection }`;
const PLANT = 'query Plant($id: ID) { plant(id: $id) { name height } }';

const send = async (queryMock, query, variables) =>
  (await queryMock.fetch(ENDPOINT, jsonPost({ query, variables }))).json();
const messages = (queryMock) => queryMock.warnings().map(({ message }) => message);

const recordings = {
  'a recording': (payload, body) => [
    { request: { url: ENDPOINT, method: 'POST', payload }, response: { statusCode: 200, body } },
  ],
  'a HAR file': (payload, body) => har(entry(payload, body)),
};

describe('With a schema, a reply that the schema forbids', () => {
  const sources = {
    ...Object.fromEntries(
      Object.entries(recordings).map(([name, make]) => [
        name,
        (queryMock, query, body) => queryMock.useRecording(make({ query }, body)),
      ]),
    ),
    "a customHandler's body": (queryMock, _, body) =>
      queryMock.mockQuery({ name: 'Plant', customHandler: () => [200, body] }),
  };
  const errors = [{ message: 'Down' }];

  for (const [source, use] of Object.entries(sources)) {
    async function warningsFor(body, options, query = PLANT) {
      const queryMock = new QueryMock({ schema, ...options });
      use(queryMock, query, body);
      for (let call = 0; call < 2; call++) expect(await send(queryMock, query)).to.deep.equal(body);
      return queryMock.warnings();
    }

    it(`is sent as it is from ${source}, with one warning`, async () => {
      const warnings = await warningsFor({ data: { plant: { name: 'Fern', height: 'tall' } } });
      expect(warnings.map(({ path }) => path)).to.deep.equal([['plant', 'height']]);
      expect(warnings[0].message).to.include('Int takes a whole number within 32 bits, not "tall"');
      expect(warnings[0].message).to.match(
        source.includes('Handler')
          ? /^In the mock for/
          : /^In the recording of "Plant".*Record it anew/,
      );
      expect(printed).to.have.length(1);
    });

    it(`is warned of for a null from ${source}, unless errors explain that`, async () => {
      const data = { plant: { name: null, height: 1 } };
      expect(await warningsFor({ data })).to.have.length(1);
      expect(await warningsFor({ data, errors })).to.deep.equal([]);
      expect(await warningsFor({ data: { plant: { height: [] } }, errors })).to.have.length(1);
    });

    it(`is not warned of from ${source} if it fits, or nothing is checked`, async () => {
      const body = (height) => ({ data: { plant: { name: 'Fern', height } } });
      expect(await warningsFor(body(1))).to.deep.equal([]);
      expect(await warningsFor(body('tall'), { schema: undefined })).to.deep.equal([]);
      expect(await warningsFor(body('tall'), { checkFixtures: 'off' })).to.deep.equal([]);
      const blanked = { data: { plant: { kind: '[redacted]' } } };
      expect(await warningsFor(blanked, {}, 'query Plant { plant { kind } }')).to.deep.equal([]);
    });
  }
});

for (const [source, make] of Object.entries(recordings)) {
  describe(`autoMock, beside ${source},`, () => {
    const data = { plant: { name: 'Fern', height: 3 } };
    async function after(query, variables, recorded = PLANT) {
      const queryMock = new QueryMock({ schema, autoMock: true });
      queryMock.useRecording(make({ query: recorded, variables: { id: '1' } }, { data }));
      await send(queryMock, query, variables);
      return { reply: await send(queryMock, query, variables), warnings: messages(queryMock) };
    }
    const gained = PLANT.replace('height', 'height bed { id }');

    it('warns once when it answers a query that has gained a field', async () => {
      const { reply, warnings } = await after(gained, { id: '1' });
      expect(reply).to.deep.equal(fakeSchema(schema).execute(gained, { variables: { id: '1' } }));
      expect(warnings).to.have.length(1);
      expect(warnings[0]).to.match(/^In the recording of "Plant" .* lacks plant\.bed, so autoMock/);
    });

    it('does so for an anonymous query too', async () => {
      const anonymous = (text) => text.replace(' Plant', '');
      expect(
        (await after(anonymous(gained), { id: '1' }, anonymous(PLANT))).warnings,
      ).to.have.length(1);
      const other = anonymous(PLANT.replace('name height', 'kind'));
      expect((await after(other, { id: '1' }, anonymous(PLANT))).warnings).to.deep.equal([]);
    });

    for (const [what, query, id] of [
      ['what is recorded', PLANT.replace('height', ''), '1'],
      ['other arguments', gained, '2'],
      ['another operation', gained.replace('Plant', 'Other'), '1'],
    ]) {
      it(`says nothing of ${what}`, async () =>
        expect((await after(query, { id })).warnings).to.deep.equal([]));
    }
  });
}

describe('With a schema, a mock none of whose data is selected', () => {
  async function mocked(selection, data, options) {
    const queryMock = new QueryMock({ schema, ...options });
    queryMock.mockQuery({ name: 'Q', data });
    expect(await send(queryMock, `query Q { ${selection} }`)).to.have.all.keys('data');
    return queryMock;
  }

  it('is warned of, with the key that was likely meant', async () => {
    const [message, other] = messages(await mocked('plants { name }', { plant: { name: 'Fern' } }));
    expect(message).to.include(
      'none of the data is selected: it has plant, and the operation selects plants.',
    );
    expect(message).to.include('Did you mean "plants"?');
    expect(other).to.equal(undefined);
  });

  for (const [selection, data, stray] of [
    ['bed { plants { name } }', { bed: { plant: { name: 'Fern' } } }, 'bed.plant'],
    ['plant { name }', { plant: { height: 3 } }, 'plant.height'],
    ['plant { name }', () => ({ __typename: 'Query', plants: mockList(2) }), 'plants'],
  ]) {
    it(`is warned of for ${stray}, where ${selection} is selected`, async () =>
      expect(messages(await mocked(selection, data)).join()).to.include(`it has ${stray},`));
  }

  for (const [why, selection, data, options] of [
    ['some of it is', 'plant { name }', { plant: { name: 'Fern', height: 3 }, plants: [] }],
    ['it states nothing', 'plant { name }', { plants: undefined }],
    ['it states only that there is an object', 'plant { name }', { plant: {} }],
    ['an alias takes it', 'one: plant { label: name }', { plant: { name: 'Fern' } }],
    ['it is skipped this time', 'plant @skip(if: true) { name } bed { id }', { plant: null }],
    ['an id picks the values', 'plant { name }', { plant: { id: '1' } }],
    ['a key picks the type', 'thing { id }', { thing: { height: 1 } }],
    ['nodes stand for edges', 'page { edges { node { name } } }', { page: { nodes: [{}] } }],
    [
      'a resolver may read it',
      'plant { name }',
      { plant: { height: 3 } },
      { schema: fakeSchema(schema, { mocks: { 'Plant.name': ({ height }) => `${height} cm` } }) },
    ],
  ]) {
    it(`is not suspected where ${why}`, async () =>
      expect(messages(await mocked(selection, data, options))).to.deep.equal([]));
  }

  it('fails verify() only with checkFixtures: "fail"', async () => {
    const stale = ['plants { name }', { plant: null }];
    (await mocked(...stale)).verify();
    const strict = await mocked(...stale, { checkFixtures: 'fail' });
    expect(thrownBy(() => strict.verify()).message).to.include('none of the data is selected');
  });
});
