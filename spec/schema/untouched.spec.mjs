import { expect } from 'chai';
import fc from 'fast-check';
import { buildSchema } from 'graphql';
import { fakeSchema } from 'querymock/schema';
import { queriesOf } from '../support/documents.mjs';
import { githubSdl } from '../support/github.mjs';

const sdl = `
  scalar JSON
  scalar BigInt
  enum Kind { HERB, TREE }
  interface Named { name: String }
  union Thing = Plant | Bed
  type Plant implements Named {
    id: ID!, name: String, kind: Kind, tags(limit: Int): [String!]!, grid: [[Int]], notes: JSON, image(size: Int): String
    bedId: ID, bed: Bed, ref(id: ID): ID, cursor: String, node: Bed, twin(name: String): Plant
    near(first: Int, last: Int, after: String, kind: Kind = HERB): PlantConnection, pages(first: Int): [PlantConnection]
  }
  type Bed implements Named {
    name: String, plants(limit: Int, ids: [ID!]): [Plant!]!, things: [Thing], named: Named, beds(first: Int): BedConnection
  }
  type PlantConnection { totalCount: Int!, nodes: [Plant], edges: [PlantEdge], pageInfo: PageInfo! }
  type PlantEdge { cursor: String!, node: Plant, note: String }
  type BedConnection { id: Int!, totalCount: BigInt, edges: [BedEdge!]!, pageInfo: PageInfo }
  type BedEdge { cursor: String, node(name: String): Thing, nodes: [Bed] }
  type PageInfo { hasNextPage: Boolean!, hasPreviousPage: Boolean!, startCursor: String, endCursor: String!, note: String }
  type Query { plant(id: ID): Plant, plants(limit: Int): [Plant], bed: Bed!, wrapped(limit: Int): Bed, unused: Unused }
  type Unused { value: Int }`;

describe('A mock that no selected field meets changes no generated value', () => {
  const listLengths = { 'Bed.things': [0, 3], 'Plant.near': [0, 4], 'Bed.beds': 3 };
  for (const [name, source, options, mocks, numRuns] of [
    ['in a schema with every kind of field', sdl, { listLengths }, { Unused: {} }, 600],
    ["in GitHub's schema", githubSdl, { seed: 7 }, { AddStarPayload: {} }, 150],
  ]) {
    it(name, function () {
      this.timeout(20_000);
      const plain = fakeSchema(source, options);
      const mocked = plain.extend({ mocks });
      const queries = queriesOf(buildSchema(source, { assumeValid: true }), { depth: 5 });
      const property = fc.property(queries, (query) => {
        const result = plain.execute(query);
        expect(result, query).to.have.property('data');
        expect(JSON.stringify(result), query).to.equal(JSON.stringify(mocked.execute(query)));
      });
      fc.assert(property, { seed: 11, numRuns });
    });
  }
});
