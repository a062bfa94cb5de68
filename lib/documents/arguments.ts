// The arguments that an operation gives its fields, whether they are written inline or are variables.
import type { FieldNode, SelectionSetNode } from 'graphql';
import { toExpectation } from '../values/differences';
import { canonical } from '../values/json';
import type { Dictionary } from '../values/kinds';
import { obtain } from '../values/memo';
import type { Operation } from './parse';
import { argumentsOf, collectFields, type Fragment, scopeOf, subSelections } from './selection';

/** As JSON would carry them, so an argument whose variable was not sent is absent. */
const valuesOf = (field: FieldNode, variables: Dictionary) =>
  toExpectation(argumentsOf(field, variables), 'args') as Dictionary;

export interface RootField {
  node: FieldNode;
  name: string;
  args: Dictionary;
}

/** A field that is selected under several aliases is listed for each. */
export function rootFields(operation: Operation, sent: Dictionary): RootField[] {
  const scope = scopeOf(operation, sent);
  return Array.from(collectFields([operation.node.selectionSet], scope).values(), ([node]) => ({
    node,
    name: node.name.value,
    args: valuesOf(node, scope.variables),
  }));
}

/** By the dotted path of each field that has arguments: the different ones, in the order written. */
export function argumentsByPath(operation: Operation, sent: Dictionary): Map<string, Dictionary[]> {
  const scope = scopeOf(operation, sent);
  const found = new Map<string, Map<string, Dictionary>>();
  // A fragment counts where it is first spread, as following every spread can take exponential time.
  const entered = new Set<SelectionSetNode>();
  const enter = ({ selectionSet }: Fragment) =>
    !entered.has(selectionSet) && !!entered.add(selectionSet);

  function collect(sets: SelectionSetNode[], above: string): void {
    for (const nodes of collectFields(sets, { ...scope, enter }).values()) {
      const path = above + nodes[0].name.value;
      for (const args of nodes.map((node) => valuesOf(node, scope.variables))) {
        if (Object.keys(args).length > 0)
          obtain(found, path, () => new Map()).set(canonical(args), args);
      }
      collect(subSelections(nodes), `${path}.`);
    }
  }
  collect([operation.node.selectionSet], '');
  return new Map(Array.from(found, ([path, uses]) => [path, [...uses.values()]]));
}
