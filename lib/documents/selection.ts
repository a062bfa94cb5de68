import type {
  ArgumentNode,
  ASTNode,
  DirectiveNode,
  FieldNode,
  FragmentSpreadNode,
  InlineFragmentNode,
  SelectionSetNode,
} from 'graphql';
import { type Dictionary, read } from '../values/kinds';
import { memoize } from '../values/memo';
import { Kind, print, valueFromASTUntyped, visit } from './graphql';
import type { Fragments, Operation } from './parse';

/** The fields of a selection by response key. The nodes of one key merge into one value. */
export type Fields = Map<string, [FieldNode, ...FieldNode[]]>;

export interface Fragment {
  spread: FragmentSpreadNode | InlineFragmentNode;
  typeCondition: string | undefined;
  selectionSet: SelectionSetNode;
}

export interface Scope {
  fragments: Fragments;
  /** With these, `@skip` and `@include` apply. */
  variables?: Dictionary;
  /** Decides whether a fragment's fields are collected. By default they all are. */
  enter?: (fragment: Fragment) => boolean;
}

/** Flattens fragments without needing a schema. */
export function collectFields(sets: readonly SelectionSetNode[], scope: Scope): Fields {
  const fields: Fields = new Map();
  const seen = new Set<SelectionSetNode>();

  function collect(set: SelectionSetNode): void {
    if (seen.has(set)) return;
    seen.add(set);
    for (const node of set.selections) {
      if (scope.variables && isSkipped(node, scope.variables)) continue;
      if (node.kind === Kind.FIELD) {
        const key = (node.alias ?? node.name).value;
        if (!fields.get(key)?.push(node)) fields.set(key, [node]);
        continue;
      }
      const body = node.kind === Kind.INLINE_FRAGMENT ? node : scope.fragments.get(node.name.value);
      if (!body) continue;
      const { selectionSet } = body;
      const typeCondition = body.typeCondition?.name.value;
      if (scope.enter?.({ spread: node, typeCondition, selectionSet }) ?? true) {
        collect(selectionSet);
      }
    }
  }

  sets.forEach(collect);
  return fields;
}

export const subSelections = (nodes: readonly FieldNode[]): SelectionSetNode[] =>
  nodes.flatMap((node) => node.selectionSet ?? []);

let numbered = 0;
const numberOf = memoize<SelectionSetNode, number>(() => ++numbered);

/** The same for the same selection sets, by whichever of a fragment's many routes they were reached. */
export const keyOfSets = (merged: readonly SelectionSetNode[]): string =>
  merged.map(numberOf).join();

/** Without the request's variables, `@skip` and `@include` do not apply. */
export function rootFieldNames(operation: Operation, sent?: Dictionary): string[] {
  const scope = sent ? scopeOf(operation, sent) : { fragments: operation.document.fragments };
  const fields = collectFields([operation.node.selectionSet], scope);
  return [...new Set(Array.from(fields.values(), ([field]) => field.name.value))];
}

/** The operation's fragments, and the request's variables plus the operation's defaults. */
export function scopeOf({ node, document }: Operation, sent: Dictionary) {
  const variables = Object.assign(Object.create(null) as Dictionary, sent);
  for (const { variable, defaultValue } of node.variableDefinitions ?? []) {
    const name = variable.name.value;
    if (defaultValue && read(sent, name) === undefined) {
      variables[name] = valueFromASTUntyped(defaultValue);
    }
  }
  return { fragments: document.fragments, variables };
}

export function argumentsOf(
  node: { arguments?: readonly ArgumentNode[] },
  variables: Dictionary,
): Dictionary {
  return Object.fromEntries(
    (node.arguments ?? []).map(({ name, value }) => [
      name.value,
      valueFromASTUntyped(value, variables),
    ]),
  );
}

interface Directed {
  directives?: readonly DirectiveNode[];
}

/** The arguments of a directive on a node, if it is there. */
export function directive(node: Directed, name: string, variables: Dictionary) {
  const found = node.directives?.find((candidate) => candidate.name.value === name);
  return found && argumentsOf(found, variables);
}

export function isSkipped(node: Directed, variables: Dictionary): boolean {
  return (
    directive(node, 'skip', variables)?.if === true ||
    directive(node, 'include', variables)?.if === false
  );
}

/** Apollo resolves a field with `@client` itself. */
export const isClientOnly = (node: Directed): boolean =>
  directive(node, 'client', {}) !== undefined;

/** A field's name and arguments, which is what a cache stores its value under. */
export const fieldWithArguments = memoize((node: FieldNode): string => {
  const given = (node.arguments ?? []).map((argument) => print(argument)).sort();
  return given.length > 0 ? `${node.name.value}(${given.join(', ')})` : node.name.value;
});

/** The variables that a document, or a part of one, reads, as opposed to those that it merely declares. */
export const usedVariables = memoize((ast: ASTNode): ReadonlySet<string> => {
  const names = new Set<string>();
  visit(ast, {
    VariableDefinition: () => false,
    Variable: ({ name }) => void names.add(name.value),
  });
  return names;
});
