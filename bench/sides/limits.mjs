import assert from 'node:assert';
import { fakeSchema, QueryMock } from 'querymock';
import { doubling, times } from '../../spec/support/documents.mjs';
import { ENDPOINT, median, timeOnce } from '../measure.mjs';

const sdl = (count) => `
  type Query { part: Part, thing: Thing }
  type Part { id: ID, f: Part, g: Part, ${times(count, (n) => `field${n}(unit: Int): Int`)} }
  union Thing = ${times(count, (n) => `Type${n}`, '|')}
  ${times(count, (n) => `type Type${n} { key${n}: Int }`)}`;

const aliases = (field) => times(100, (n) => `a${n}: ${field}`);
const DOUBLING = `{ part { ...F0 } } ${doubling(40)}`;
const tooMuch = {
  'generated objects': [{}, DOUBLING],
  rows: [{ rows: { Part: [{ id: '1', f: { id: '1' }, g: { id: '1' } }] } }, DOUBLING],
  introspection: [
    {},
    `{ __schema { ${aliases('types { ...T }')} } }
    fragment T on __Type { ${aliases('fields { ...F }')} } fragment F on __Field { ${aliases('name')} }`,
  ],
  // What a function returns cannot be foreseen, so this one runs up to the limit.
  resolvers: [{ mocks: { 'Part.f': () => ({}), 'Part.g': () => ({}) } }, DOUBLING],
};

export function refuse(what) {
  const [options, query] = tooMuch[what];
  const fake = fakeSchema(sdl(1), options);
  return timeOnce(() => assert.throws(() => fake.execute(query), /maxValues/));
}

/** A query of that size, and data that lacks what it selects. */
const inputs = {
  'wrong keys': (count) => [
    `{ part { ${times(count, (n) => `field${n}`)} } }`,
    { part: Object.fromEntries(Array.from({ length: count }, (_, n) => [`other${n}`, 1])) },
  ],
  'repeated fields': (count) => [
    `{ ${times(count, () => 'part { field0(unit: 1) }')} }`,
    { part: {} },
  ],
  fragments: (count) => [
    `{ part { ${times(count, (n) => `...F${n}`)} } }
    ${times(count, (n) => `fragment F${n} on Part { id field${n} }`)}`,
    { part: {} },
  ],
  types: (count) => [
    `{ thing { __typename ${times(count, (n) => `... on Type${n} { key${n} }`)} } }`,
    { thing: { key0: 1 } },
  ],
};

/** Milliseconds for a document that is new each time, so that nothing is known of it. */
export async function answer(input, count) {
  const schema = fakeSchema(sdl(count));
  const [selection, data] = inputs[input](count);
  const samples = [];
  for (let run = 0; run < 7; run++) {
    const query = `query Q${run} ${selection}`;
    const headers = { 'content-type': 'application/json' };
    const queryMock = new QueryMock({ schema, checkFixtures: 'fail' });
    const time = await timeOnce(async () => {
      queryMock.mockResponses([{ request: { query }, result: { data } }]);
      await queryMock.fetch(ENDPOINT, { method: 'POST', headers, body: JSON.stringify({ query }) });
    });
    assert.match(queryMock.warnings()[0].message, /missing|no __typename/);
    samples.push(time);
  }
  return median(samples);
}
