// Each of these would run out of memory or of time, so none needs a clock.
import { expect } from 'chai';
import { buildClientSchema, buildSchema, getIntrospectionQuery, parse, validate } from 'graphql';
import fc from 'fast-check';
import { fakeSchema, fakeSchemaFromData, QueryMock } from 'querymock';
import { doubling, queriesOf, times } from '../support/documents.mjs';
import { githubSdl } from '../support/github.mjs';
import { ENDPOINT, jsonPost, rejection, thrownBy } from '../support/helpers.mjs';
import { library } from '../support/library.mjs';

const sdl = `
  scalar JSON
  type Part { id: ID!, name(n: Int): String, notes: JSON, f: Part, g: Part }
  type Query { part: Part, parts: [Part!]! }
  type Mutation { createPart(name: String, fId: ID, gId: ID): Part }`;
const LIMIT = /more than 1,000,000 values.*maxValues/;
const query = (levels, last) => `query Q { part { ...F0 } } ${doubling(levels, { last })}`;
const row = { id: '1', f: { id: '1' }, g: { id: '1' } };
const withRow = (values, options) =>
  fakeSchema(sdl, { rows: { Part: [{ ...row, ...values }] }, ...options });
const aliases = (count, field) => times(count, (n) => `a${n}: ${field}`);
const send = (queryMock, text, headers) =>
  queryMock.fetch(ENDPOINT, jsonPost({ query: text }, headers));

describe('A fake refuses a short operation that asks for too much', () => {
  const loop = {};
  loop.f = loop.g = loop;
  const inferred = query(40)
    .replace('part', 'allPosts')
    .replaceAll('Part', 'Post')
    .replace(/\b([fg]) \{/g, '$1: Post {');

  for (const [how, run] of Object.entries({
    'of generated objects': () => fakeSchema(sdl, { nulls: 0.1 }).execute(query(40)),
    'of a row that refers to itself': () => withRow().execute(query(40)),
    'of inferred rows': () =>
      fakeSchemaFromData({ posts: [{ id: 1, post_id: 1 }] }).execute(inferred),
    'of data that refers to itself': () =>
      fakeSchema(sdl).execute(query(40), { data: { part: loop } }),
    'in a fragment': () => fakeSchema(sdl).execute(doubling(40)),
    'by a long alias': () => withRow().execute(query(16, `${'a'.repeat(4000)}: id`)),
    'of a long text': () => withRow({ name: 'a'.repeat(100_000) }).execute(query(14, 'name')),
    'of a large JSON value': () =>
      withRow({ notes: Array(10_000).fill(1) }).execute(query(14, 'notes')),
    'of errors': () =>
      fakeSchema(sdl, { mocks: { 'Part.name': new Error('Down') } }).execute(
        query(13, aliases(20, 'name')),
      ),
    'of async resolvers': () =>
      fakeSchema(sdl, { mocks: { Part: async () => ({ f: {} }) } }).execute(query(40)),
    'by introspection': () =>
      fakeSchema(sdl).execute(`{ __schema { ${aliases(100, 'types { ...T }')} } }
        fragment T on __Type { ${aliases(100, 'fields { ...F }')} }
        fragment F on __Field { ${aliases(100, 'name')} }`),
  })) {
    it(how, async () => expect((await rejection((async () => run())())).message).to.match(LIMIT));
  }

  it("without calling the test's functions to the end", () => {
    let calls = 0;
    const fake = withRow({}, { mocks: { Part: () => ({ name: String(++calls) }) } });
    expect(() => fake.execute(query(40))).to.throw(LIMIT);
    expect(calls).to.be.within(1, 10_000);
  });

  it("in a mutation's result, which it writes once", () => {
    const fake = withRow();
    const text = `mutation { createPart(fId: 1, gId: 1) { ...F0 } } ${doubling(40)}`;
    expect(() => fake.execute(text)).to.throw(LIMIT);
    expect(fake.db.Part).to.have.length(2);
  });

  it('in a request, which is a problem for verify()', async () => {
    const queryMock = new QueryMock({ schema: withRow(), autoMock: true });
    expect((await rejection(send(queryMock, query(40)))).message).to.match(LIMIT);
    expect(thrownBy(() => queryMock.verify()).message).to.match(LIMIT);
  });

  it('to validate, as its fragments merge in millions of ways', () => {
    // Below each `f`, one more fragment joins those that are there.
    const level = (depth) =>
      times(depth + 1, (n) => {
        const next = `...S${depth + 1}_${n && n + 1}`;
        return `fragment S${depth}_${n} on Part { f { ${next} ${n ? '' : `...S${depth + 1}_1`} } g { ${next} } }`;
      });
    const text = `{ part { ...S0_0 } } ${times(24, level)} ${times(25, (n) => `fragment S24_${n} on Part { id }`)}`;
    expect(fakeSchema(sdl).execute(text).errors[0].message).to.include('limit of 1,000,000 steps');
  });
});

describe('A fake answers', () => {
  it('a large reply whose resolvers end it, and calls each of them once', () => {
    let calls = 0;
    const below = (_, __, ___, { path }) => {
      let depth = 0;
      for (let at = path; at; at = at.prev) depth++;
      calls++;
      return depth < 13 ? {} : null;
    };
    const fake = withRow({}, { mocks: { 'Part.f': below, 'Part.g': below } });
    expect(fake.execute(query(40))).to.have.all.keys('data');
    expect(calls).to.equal(2 ** 13 - 2);
  });

  it('a query of all its rows, however low maxValues is', () => {
    const rows = { Part: Array.from({ length: 6000 }, (_, n) => ({ id: `${n}`, name: 'a' })) };
    const fake = fakeSchema(sdl, { rows, maxValues: 10 });
    expect(fake.execute('{ parts { id name } }').data.parts).to.have.length(6000);
    expect(() => fake.execute(`{ parts { ${aliases(3, 'name')} } }`)).to.throw(
      'more than 10 values',
    );
  });

  it("the fullest introspection of GitHub's schema, however low maxValues is", () => {
    const all = {
      specifiedByUrl: true,
      directiveIsRepeatable: true,
      schemaDescription: true,
      inputValueDeprecation: true,
    };
    const { data } = fakeSchema(githubSdl, { maxValues: 10 }).execute(getIntrospectionQuery(all));
    expect(buildClientSchema(data).getType('Repository').getFields()).to.have.property('issues');
  });

  it('one field that is selected 20,000 times, and finds a conflict among those', () => {
    const repeated = times(20_000, () => 'name(n: 1)');
    expect(fakeSchema(sdl).execute(`{ part { ${repeated} } }`).data.part).to.have.all.keys('name');
    const { errors } = fakeSchema(sdl).execute(`{ part { ${repeated} name(n: 2) } }`);
    expect(errors).to.have.length(1);
    expect(errors[0].message).to.include(
      'Fields "name" conflict because they have differing arguments',
    );
  });

  it("with graphql's verdict on whether fields can be merged, in a short document or a long one", () => {
    const [schema, fake] = [buildSchema(library), fakeSchema(library)];
    const padding = aliases(301, '__typename');
    const seen = new Set();
    const property = fc.property(queriesOf(schema, { clash: true }), (text) => {
      const expected = validate(schema, parse(text)).map(({ message }) => message);
      const { data, errors = [] } = fake.execute(text);
      expect(data ? [] : errors.map(({ message }) => message), text).to.deep.equal(expected);
      const long = fake.execute(text.replace('{', `{ ${padding}`));
      expect('data' in long, text).to.equal(expected.length === 0);
      seen.add(expected.length === 0);
    });
    fc.assert(property, { seed: 3, numRuns: 400 });
    expect(seen.size).to.equal(2);
  });
});

describe('40 fragments that each spread the next twice', () => {
  const data = { part: { f: null, g: { f: null, g: null } } };

  it('are answered by mockResponses', async () => {
    const queryMock = new QueryMock({ schema: sdl });
    queryMock.mockResponses([{ request: { query: query(40) }, result: { data } }]);
    expect(await (await send(queryMock, query(40))).json()).to.deep.equal({ data });
    expect((await rejection(send(queryMock, query(40, 'name')))).message).to.include(
      'the document differs',
    );
  });

  it('are replayed by their text', async () => {
    const [first, second] = [new QueryMock(), new QueryMock()];
    first.mockQuery({ name: 'Q', data });
    await send(first, query(40));
    second.useRecording(first.toContracts());
    expect(await (await send(second, query(40))).json()).to.deep.equal({ data });
    expect((await rejection(send(second, query(40, 'name')))).message).to.include(
      'it is not recorded',
    );
  });

  it('come in one part for each @defer', async () => {
    const twice = (n) => `fragment F${n} on Part { ${`... @defer { ...F${n + 1} } `.repeat(2)} }`;
    const text = `query Q { part { ...F0 } } ${times(40, twice)} fragment F40 on Part { id }`;
    const queryMock = new QueryMock();
    queryMock.mockQuery({ name: 'Q', data: { part: { id: '1' } } });
    const reply = await send(queryMock, text, { accept: 'multipart/mixed;deferSpec=20220824' });
    expect((await reply.text()).match(/"hasNext"/g)).to.have.length(81);
  });
});

describe('A fixture with 20,000 wrong keys for as many fields', () => {
  it('is one warning that names them all', async () => {
    const queryMock = new QueryMock();
    const part = Object.fromEntries(Array.from({ length: 20_000 }, (_, n) => [`b${n}`, 1]));
    queryMock.mockQuery({ name: 'Q', data: { part } });
    await send(queryMock, `query Q { part { ${aliases(20_000, 'id')} } }`);
    expect(queryMock.warnings()).to.have.length(1);
    expect(queryMock.warnings()[0].message).to.include('a19998 and a19999');
  });
});
