import { expect } from 'chai';
import fc from 'fast-check';
import { buildSchema, parse } from 'graphql';
import { fakeSchema, hnock, mockContract, QueryMock } from 'querymock';
import { apollos } from '../support/apollo.mjs';
import { doubling, queriesOf, times } from '../support/documents.mjs';
import { entry, har } from '../support/har.mjs';
import { ENDPOINT, jsonPost } from '../support/helpers.mjs';
import { later } from '../support/hooks.mjs';

const sdl = `
  interface Named { name: String }
  union Thing = Part | Box
  type Part implements Named { id: ID!, name: String, size(unit: Int): Int, f: Part, g: Part, box: Box }
  type Box implements Named { name: String, things: [Thing!]!, named: Named }
  type Query { part: Part, box: Box, things: [Thing!]! }`;
const fake = fakeSchema(sdl);
const rows = { Part: [{ id: '1', f: { id: '1' }, g: { id: '1' } }] };
const { MockLink, setQueryMock } = apollos[4].ours;

const directives = ['@include(if: true)', '@skip(if: true)', '@defer'];
const ordinary = queriesOf(buildSchema(sdl), { depth: 5, directives });

/** What is added to a query makes it stand for billions of fields, or repeats one very often. */
const burdens = fc.oneof(
  fc.constant({ field: '', fragments: '' }),
  fc.integer({ min: 30, max: 60 }).map((levels) => ({
    field: 'huge: part { ...H0 }',
    fragments: doubling(levels).replaceAll(/\bF(?=\d)/g, 'H'),
    isHuge: true,
  })),
  fc.integer({ min: 100, max: 400 }).map((count) => ({
    field: times(count, () => 'same: part { id }'),
    fragments: '',
  })),
);

const post = async (send, query) => (await send(ENDPOINT, jsonPost({ query }))).json();
const contractOf = (query, data) => ({
  request: { url: ENDPOINT, method: 'POST', payload: { query } },
  response: { statusCode: 200, body: { data } },
});
const response = (query, data) => ({
  request: { query: parse(query), variables: {} },
  result: { data },
  delay: 0,
});

/** Each is given a query and data that fits it, and replies with that. */
const paths = {
  mockQuery: (queryMock, query, data) => void queryMock.mockQuery({ query, data }),
  customHandler: (queryMock, query, data) =>
    void queryMock.mockQuery({ query, customHandler: () => [200, { data }] }),
  mockResponses: (queryMock, query, data) => void queryMock.mockResponses([response(query, data)]),
  recording: (queryMock, query, data) => queryMock.useRecording([contractOf(query, data)]),
  har: (queryMock, query, data) => queryMock.useRecording(har(entry({ query }, { data }))),
  link(queryMock, query, data) {
    setQueryMock(queryMock);
    const mock = response(query, data);
    return new Promise((next, error) =>
      new MockLink([mock]).request(mock.request).subscribe({ next, error }),
    );
  },
  async contract(_, query, data) {
    const mock = mockContract(contractOf(query, data));
    const reply = await post(fetch, query).finally(hnock.cleanAll);
    mock.verify();
    return reply;
  },
};

describe('A generated document', () => {
  it('is answered down every path, or refused with the limit that it is past', async () => {
    later(() => setQueryMock(undefined));
    const property = fc.asyncProperty(
      ordinary,
      burdens,
      fc.boolean(),
      async (text, burden, hasSchema) => {
        const query = `${text.replace('{', `{ ${burden.field}`)} ${burden.fragments}`;
        // The fake gives the type of each object only where that is selected.
        const typed = query.replaceAll('{', '{ __typename');
        const stated = burden.isHuge ? { huge: { f: null, g: null } } : undefined;
        const { data } = fake.execute(typed, { data: stated });
        expect(data, typed).to.be.an('object');

        for (const [name, use] of Object.entries(paths)) {
          const queryMock = new QueryMock({ schema: hasSchema ? fake : undefined });
          const reply = await (use(queryMock, typed, data) ?? post(queryMock.fetch, typed));
          expect(reply, `${name}: ${typed}`).to.deep.equal({ data });
          expect(queryMock.warnings(), `${name}: ${typed}`).to.deep.equal([]);
          queryMock.verify();
        }

        const missed = await post(new QueryMock().fetch, query).catch((error) => error);
        expect(missed.message).to.match(/^No mock for query "Generated"[^]*queryMock\.mockQuery/);

        for (const schema of [fake, fake.extend({ rows })]) {
          const queryMock = new QueryMock({ schema, autoMock: true });
          const reply = await post(queryMock.fetch, query).catch((error) => error);
          if (burden.isHuge) expect(reply.message).to.include('maxValues');
          else expect(reply, query).to.have.all.keys('data');
        }
      },
    );
    await fc.assert(property, { seed: 28, numRuns: 30, endOnFailure: true });
  });
});
