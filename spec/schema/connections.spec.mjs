import { expect } from 'chai';
import { fakeSchema, mockConnection, mockList } from 'querymock/schema';
import { library } from '../support/library.mjs';

const query = `query ($first: Int, $last: Int, $after: String, $before: String) {
  shelf(first: $first, last: $last, after: $after, before: $before) {
    totalCount nodes { id title } edges { cursor node { id title } }
    pageInfo { hasPreviousPage hasNextPage startCursor endCursor }
  }
}`;
const page = (variables, shelf, options) =>
  fakeSchema(library, options).execute(query, { variables, data: { shelf } }).data.shelf;

describe('A connection', () => {
  const whole = page({});

  it('gives the nodes of a connection of scalars the same values on any page', () => {
    const tags = fakeSchema(`type Query { tags(first: Int, last: Int): StringConnection }
      type StringConnection { edges: [StringEdge!]! } type StringEdge { node: String! }`);
    const nodes = (args) =>
      tags.execute(`{ tags(${args}) { edges { node } } }`).data.tags.edges.map(({ node }) => node);
    expect(nodes('first: 2')).to.deep.equal(['Silver library', 'Silver market']);
    expect(nodes('last: 24')[0]).to.equal(nodes('first: 2')[1]);
  });

  it('holds 25 distinct nodes, the same under edges and nodes', () => {
    expect([whole.totalCount, new Set(whole.nodes.map(({ id }) => id)).size]).to.deep.equal([
      25, 25,
    ]);
    expect(whole.edges.map(({ node }) => node)).to.deep.equal(whole.nodes);
  });

  it('pages forwards and backwards through those nodes', () => {
    const forwards = [page({ first: 10 })];
    while (forwards.at(-1).pageInfo.hasNextPage)
      forwards.push(page({ first: 10, after: forwards.at(-1).pageInfo.endCursor }));
    const backwards = [page({ last: 7 })];
    while (backwards[0].pageInfo.hasPreviousPage)
      backwards.unshift(page({ last: 7, before: backwards[0].pageInfo.startCursor }));
    expect([forwards.length, backwards.length]).to.deep.equal([3, 4]);
    for (const pages of [forwards, backwards])
      expect(pages.flatMap(({ edges }) => edges)).to.deep.equal(whole.edges);
  });

  it('takes both cursors, ignores a foreign one, and refuses a negative size', () => {
    expect(
      page({ after: whole.edges[2].cursor, before: whole.edges[5].cursor }).nodes,
    ).to.deep.equal(whole.nodes.slice(3, 5));
    expect(page({ first: 1, after: 'foreign' }).nodes).to.deep.equal([whole.nodes[0]]);
    expect(
      fakeSchema(library).execute(query, { variables: { first: -1 } }).errors[0].message,
    ).to.include('negative');
  });

  it('follows mockConnection, with the index within the whole', () => {
    const indexes = [];
    const shelf = mockConnection({
      total: 3,
      node: (index) => (indexes.push(index), { title: `#${index}` }),
    });
    const { nodes, edges, pageInfo } = page({ first: 5, after: whole.edges[0].cursor }, shelf);
    expect([nodes.map(({ title }) => title), edges[1].node, indexes]).to.deep.equal([
      ['#1', '#2'],
      nodes[1],
      [1, 2],
    ]);
    expect(pageInfo).to.include({ hasPreviousPage: true, hasNextPage: false });
    expect(page({ first: 5 }, mockConnection({ total: 0 }))).to.deep.include({
      nodes: [],
      pageInfo: { hasPreviousPage: false, hasNextPage: false, startCursor: null, endCursor: null },
    });
  });

  it('takes mockList for its nodes or edges', () => {
    const byNodes = page({}, { nodes: mockList(3, (index) => ({ title: `#${index}` })) });
    const byEdges = page({}, { edges: mockList(3, (index) => ({ node: { title: `#${index}` } })) });
    expect([byNodes, byNodes.edges[2].node.title]).to.deep.equal([byEdges, '#2']);
  });

  it('takes its total from totalCount or listLengths', () => {
    expect(page({}, { totalCount: 3 }).nodes).to.have.length(3);
    expect(page({}, undefined, { listLengths: { 'Query.shelf': 4 } }).totalCount).to.equal(4);
  });

  it('takes a written list as the page, under either name', () => {
    const byNodes = page({ first: 1 }, { nodes: [{ title: 'A' }, {}] });
    expect([
      byNodes.edges[0].node.title,
      byNodes.totalCount,
      byNodes.pageInfo.hasNextPage,
    ]).to.deep.equal(['A', 2, false]);
    const shelf = { totalCount: 9, edges: [{ cursor: 'mine', node: { title: 'A' } }] };
    const byEdges = page({}, shelf);
    expect([
      byEdges.nodes[0].title,
      byEdges.pageInfo.endCursor,
      byEdges.pageInfo.hasNextPage,
    ]).to.deep.equal(['A', 'mine', true]);
    expect(page({ after: 'mine' }, shelf).nodes[0].id).not.to.equal(byEdges.nodes[0].id);
  });
});
