// Only a gateway talks to a subgraph, and no gateway runs in a page. There, its SDL is a plain schema.
import type * as node from './index';

const nothing = () => undefined;
const same = <T>(value: T) => value;

export const asSubgraph: typeof node.asSubgraph = same;
export const asWritten: typeof node.asWritten = same;
export const isSubgraph: typeof node.isSubgraph = () => false;
export {
  nothing as entityFor,
  nothing as forgetEntities,
  nothing as representationsIn,
  nothing as subgraphOf,
  nothing as watchKeys,
};
