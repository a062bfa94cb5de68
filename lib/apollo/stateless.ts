// What a link needs of the library even if nobody reads its calls. None of it belongs to a test,
// so under Jest the files of a process share one copy, which is compiled once.
import type { DocumentNode } from 'graphql';
import { Kind } from '../documents/graphql';
import type { Operation } from '../documents/parse';
import { scopeOf } from '../documents/selection';
import { FaultFinder } from '../explain/fixtures/faults';
import { rootSelection } from '../explain/fixtures/root-selection';
import { canonical, toJson } from '../values/json';
import { type Dictionary, isArray, isObject } from '../values/kinds';
import { memoize } from '../values/memo';
import type { LinkOperation } from './installed';

export { parse } from '../documents/graphql';
export { idleKeys } from '../mocks/apollo/idle-keys';
export { lostFragments } from './lost-fragments';

/** Apollo's own AST as an operation, which saves printing it and parsing that. It has no text. */
export const operationIn = memoize((ast: DocumentNode): Operation => {
  const operations = ast.definitions.filter((it) => it.kind === Kind.OPERATION_DEFINITION);
  const definitions = ast.definitions.filter((it) => it.kind === Kind.FRAGMENT_DEFINITION);
  const fragments = new Map(definitions.map((it) => [it.name.value, it]));
  const document = { text: '', ast, operations, fragments, incremental: false, depth: 0 };
  const node = operations[0] as Operation['node'];
  return { document, node, name: node.name?.value, kind: node.operation };
});

/** The key is the same for any variables that Apollo takes to be equal. */
export function keyOf(query: DocumentNode, variables: unknown): string {
  const operation = operationIn(query);
  const given = toJson(variables ?? {}, 'variables') as Dictionary;
  return (operation.name ?? '') + canonical(scopeOf(operation, given).variables);
}

/** Whether the whole fixture check would find nothing in this result. */
export function isSound({ query, variables = {} }: LinkOperation, result: Dictionary): boolean {
  if (isArray(result.errors) && result.errors.length > 0) return true;
  const data = toJson(result.data, 'data');
  if (!isObject(data)) return false;
  const operation = operationIn(query);
  const finder = new FaultFinder(undefined, operation.kind === 'mutation');
  finder.check(data, rootSelection(operation, variables));
  return !finder.faults;
}
