import { expect } from 'chai';
import { buildSchema } from 'graphql';
import { fakeSchema, fakeSchemaFromData, gql, mockList } from 'querymock/schema';

const sdl = `
  interface Perk { label: String! }
  type Home implements Perk { label: String!, rooms: Int! }
  type Car implements Perk { label: String!, seats: Int! }
  type Bed { id: ID!, name: String! }
  type Plant { id: ID!, name: String!, height: Int, bed: Bed, tags(limit: Int): [String!]!, image(size: Int!): String }
  type PlantConnection { totalCount: Int!, nodes: [Plant!]! }
  type Query { plant(id: ID): Plant, perks: [Perk!]!, plants: PlantConnection }`;
const fake = fakeSchema(sdl);
const CARD = 'fragment Card on Plant { name height }';
const BOTH = `fragment Row on Plant { id ...Card bed { ...Place } } ${CARD} fragment Place on Bed { name }`;

describe('execute, given a fragment,', () => {
  it('gives its data, with what is stated and the rest generated', () => {
    const result = fake.execute(CARD, { data: { name: 'Fern' } });
    expect(result).to.have.all.keys('data');
    expect(result.data).to.have.all.keys('name', 'height');
    expect(result.data.name).to.equal('Fern');
    expect(result.data.height).to.be.a('number');
  });

  it('takes the first fragment, or the one that operationName names', () => {
    expect(fake.execute(gql(BOTH)).data).to.have.all.keys('id', 'name', 'height', 'bed');
    expect(fake.execute(BOTH, { operationName: 'Place' }).data).to.have.all.keys('name');
    expect(fake.execute(BOTH, { operationName: 'Crad' }).errors[0].message).to.equal(
      'Unknown fragment named "Crad". The document holds: Row, Card, Place.',
    );
  });

  it('leaves a document with an operation to that, unless a fragment is named', () => {
    const document = `${CARD} query Card2 { plant { ...Card } }`;
    expect(fake.execute(document).data).to.have.all.keys('plant');
    expect(fake.execute(document, { operationName: 'Card' }).data).to.have.all.keys(
      'name',
      'height',
    );
  });

  it('tells apart two documents whose fragments have one name', () => {
    fake.execute(CARD);
    const { data } = fake.execute('fragment Card on Plant { bed { id } }', { data: { bed: {} } });
    expect(data).to.have.all.keys('bed');
    expect(fake.execute('fragment Card on Bed { id }').data.id).to.match(/^bed_/);
    const aliased = fake.execute('fragment Card on Plant { label: name }', {
      data: { label: 'a' },
    });
    expect(aliased.data).to.deep.equal({ label: 'a' });
  });

  it('gives an id the fields that it has in a reply', () => {
    const { plant } = fake.execute(`{ plant(id: 7) { ...Card } } ${CARD}`).data;
    expect(fake.execute(CARD, { data: { id: '7' } }).data).to.deep.equal(plant);
  });

  it('applies mocks, nulls and rows', async () => {
    const mocks = { Plant: async () => ({ height: 3 }), 'Bed.name': 'North' };
    expect((await fake.extend({ mocks }).execute(BOTH)).data).to.deep.include({
      height: 3,
      bed: { name: 'North' },
    });
    expect(fake.extend({ nulls: 'always' }).execute(CARD).data.height).to.equal(null);
    const rows = { Plant: [{ id: '1', name: 'Ivy', height: 2 }] };
    expect(fake.extend({ rows }).execute(CARD, { data: { id: '1' } }).data).to.deep.equal({
      name: 'Ivy',
      height: 2,
    });
    expect(fake.extend({ rows: { Plant: [] } }).execute(CARD).data.name).to.be.a('string');
  });

  it("works with a schema's own resolvers, and with one that is inferred", () => {
    const schema = buildSchema(sdl);
    schema.getType('Plant').getFields().height.resolve = ({ name }) => name.length;
    const real = fakeSchema(schema, { preserveResolvers: true });
    expect(real.execute(CARD, { data: { name: 'Fern' } }).data.height).to.equal(4);
    const inferred = fakeSchemaFromData({ plants: [{ id: 1, name: 'Ivy', height: 2 }] });
    expect(inferred.execute(CARD, { data: { height: 5 } }).data.height).to.equal(5);
  });

  it('picks a type for an interface, by __typename or by the keys', () => {
    const label = 'fragment Label on Perk { __typename label ... on Car { seats } }';
    expect(fake.execute(label, { data: { __typename: 'Home' } }).data).to.not.have.property(
      'seats',
    );
    expect(fake.execute(label, { data: { seats: 2 } }).data.__typename).to.equal('Car');
  });

  it('serves a connection, and the type of queries', () => {
    const page = 'fragment Page on PlantConnection { totalCount nodes { id } }';
    expect(fake.execute(page, { data: { nodes: mockList(3) } }).data.totalCount).to.equal(3);
    expect(fake.execute('fragment Root on Query { plant { id } }')).to.deep.equal(
      fake.execute('{ plant { id } }'),
    );
  });

  it('takes variables that it does not declare, and does without them', () => {
    const fragment = 'fragment F on Plant { tags(limit: $n) name @skip(if: $short) }';
    const { data } = fake.execute(fragment, { variables: { n: 1, short: true } });
    expect(data).to.have.all.keys('tags');
    expect(data.tags).to.have.length(1);
    expect(fake.execute(fragment).data).to.have.all.keys('tags', 'name');
    expect(fake.execute(fragment, { variables: { n: 'x' } }).errors[0].message).to.include('$n');
    const [error] = fake.execute('fragment F on Plant { image(size: $size) }').errors;
    expect(error.message).to.include('$size');
  });

  it("ignores a client's own directives", () => {
    const { data } = fake.execute(`fragment Row on Plant { ...Card @unmask @nonreactive } ${CARD}`);
    expect(data).to.have.all.keys('name', 'height');
  });

  it('has paths that start at its object', () => {
    const { data, errors } = fake.execute(BOTH, { data: { bed: { name: new Error('Down') } } });
    expect(data.bed).to.equal(null);
    expect(errors[0].path).to.deep.equal(['bed', 'name']);
    expect(fake.execute(CARD, { data: { name: new Error('Down') } }).data).to.equal(null);
    expect(() => fake.execute(CARD, { data: { nmae: 'a' } })).to.throw(
      /^data\.nmae: "nmae" is not a field of Plant/,
    );
  });

  for (const [fragment, message] of [
    ['fragment F on Plnat { id }', 'Unknown type "Plnat"'],
    ['fragment F on Plant { nmae }', 'Cannot query field "nmae"'],
    ['fragment F on Plant { ...Card }', 'Unknown fragment "Card"'],
    ['fragment F on Plant { a: id a: name }', 'Fields "a" conflict'],
    ['fragment F on String { id }', 'cannot condition on non composite type'],
  ]) {
    it(`gives errors for ${fragment}`, () => {
      const result = fake.execute(fragment);
      expect(result).to.have.all.keys('errors');
      expect(result.errors[0].message).to.include(message);
    });
  }
});
