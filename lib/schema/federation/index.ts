// What the engine needs of subgraphs. A page gets index.web.ts in its place.
export { entityFor, representationsIn } from './entities';
export { forgetEntities, watchKeys } from './shown';
export { asSubgraph, asWritten, isSubgraph, subgraphOf } from './subgraph';
