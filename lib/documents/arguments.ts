// The arguments that an operation gives its fields, whether they are written inline or are variables.
import type { ArgumentNode, FieldNode, SelectionSetNode, ValueNode } from 'graphql';
import { toExpectation } from '../values/differences';
import { canonical } from '../values/json';
import type { Dictionary } from '../values/kinds';
import { obtain } from '../values/memo';
import { Kind, valueFromASTUntyped } from './graphql';
import type { Operation } from './parse';
import { collectFields, type Fragment, scopeOf, subSelections } from './selection';

interface WithArguments {
  arguments?: readonly ArgumentNode[];
}

/**
 * For telling requests apart: an integer past 2^53 is a string, as rounding would make two ids one.
 * The fakes need numbers, and use `argumentsOf`.
 */
export function exactArgumentsOf(node: WithArguments, variables: Dictionary): Dictionary {
  const named = (pairs: readonly Pick<ArgumentNode, 'name' | 'value'>[]): Dictionary =>
    Object.fromEntries(pairs.map(({ name, value }) => [name.value, valueOf(value)]));

  function valueOf(value: ValueNode): unknown {
    if (value.kind === Kind.OBJECT) return named(value.fields);
    if (value.kind === Kind.LIST) return value.values.map(valueOf);
    const isLong = value.kind === Kind.INT && !Number.isSafeInteger(Number(value.value));
    return isLong ? value.value : valueFromASTUntyped(value, variables);
  }
  return named(node.arguments ?? []);
}

/** As JSON would carry them, so an argument whose variable was not sent is absent. */
const valuesOf = (node: WithArguments, variables: Dictionary) =>
  toExpectation(exactArgumentsOf(node, variables), 'args') as Dictionary;

export interface RootField {
  node: FieldNode;
  /** Its alias, or else its name. */
  key: string;
  name: string;
  args: Dictionary;
}

/** A field that is selected under several aliases is listed for each. */
export function rootFields(operation: Operation, sent: Dictionary): RootField[] {
  const scope = scopeOf(operation, sent);
  return Array.from(collectFields([operation.node.selectionSet], scope), ([key, [node]]) => ({
    node,
    key,
    name: node.name.value,
    args: valuesOf(node, scope.variables),
  }));
}

/**
 * By the dotted path of each field that has arguments: the different ones, in the order written.
 * A directive of the operation counts too, as Shopify's `@inContext(language: FR)` changes the reply.
 */
export function argumentsByPath(operation: Operation, sent: Dictionary): Map<string, Dictionary[]> {
  const scope = scopeOf(operation, sent);
  const found = new Map<string, Map<string, Dictionary>>();
  // A fragment counts where it is first spread, as following every spread can take exponential time.
  const entered = new Set<SelectionSetNode>();
  const enter = ({ selectionSet }: Fragment) =>
    !entered.has(selectionSet) && !!entered.add(selectionSet);

  function note(path: string, node: WithArguments): void {
    const args = valuesOf(node, scope.variables);
    if (Object.keys(args).length > 0)
      obtain(found, path, () => new Map()).set(canonical(args), args);
  }
  function collect(sets: SelectionSetNode[], above: string): void {
    for (const nodes of collectFields(sets, { ...scope, enter }).values()) {
      const path = above + nodes[0].name.value;
      for (const node of nodes) note(path, node);
      collect(subSelections(nodes), `${path}.`);
    }
  }
  for (const node of operation.node.directives ?? []) note(`@${node.name.value}`, node);
  collect([operation.node.selectionSet], '');
  return new Map(Array.from(found, ([path, uses]) => [path, [...uses.values()]]));
}
