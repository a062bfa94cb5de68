import type { DirectiveNode, FieldNode, SelectionSetNode } from 'graphql';
import { exactArgumentsOf } from '../documents/arguments';
import { Kind } from '../documents/graphql';
import { type Operation, parseDocument, pickOperation } from '../documents/parse';
import { isSkipped, scopeOf } from '../documents/selection';
import { readUrlEncoded } from '../protocol/forms/url-encoded';
import { toJson } from '../values/json';
import { type Dictionary, isObject, read } from '../values/kinds';
import { obtain } from '../values/memo';

/** A field as one place in the document selects it. */
interface Use {
  node: FieldNode;
  /** The innermost type condition around it. */
  on: string | undefined;
  /** Its own, and those of the fragments around it. */
  directives: readonly DirectiveNode[];
}

/** The operation in a `{ query, variables }` payload, if it is one. */
export function operationOfPayload(payload: unknown): Operation | undefined {
  if (!isObject(payload) || typeof payload.query !== 'string') return undefined;
  try {
    return pickOperation(parseDocument(payload.query), payload.operationName as string | undefined);
  } catch {
    return undefined;
  }
}

/** The GraphQL parameters in a query string, if it has some. */
export function graphqlInSearch(search: string): unknown {
  try {
    const parameters = readUrlEncoded(new URLSearchParams(search));
    return operationOfPayload(parameters) && parameters;
  } catch {
    return undefined;
  }
}

/** Written out, a few nested fragments can stand for billions of fields. */
const MOST_FIELDS = 50_000;
const tooLarge = new WeakSet<object>();

/**
 * What a GraphQL payload asks for, as a tree of response keys: the same however it is laid out,
 * ordered, split into fragments or given its values. Keys that start with `$` describe the field.
 * With `byType`, what fragments select stands apart, under keys such as `title on Book`.
 * An operation of more than MOST_FIELDS means its text and its variables.
 */
export function meaningOf(payload: unknown, byType = false): Dictionary | undefined {
  const operation = operationOfPayload(payload);
  if (!operation) return undefined;
  const { variables: sent } = payload as Dictionary;
  const { variables } = scopeOf(operation, isObject(sent) ? sent : {});

  let steps = 0;

  function usesIn(sets: readonly SelectionSetNode[]): Map<string, Use[]> {
    const uses = new Map<string, Use[]>();
    const seen = new Set<SelectionSetNode>();
    const collect = (
      set: SelectionSetNode,
      on: string | undefined,
      around: readonly DirectiveNode[],
    ) => {
      if (seen.has(set) || steps > MOST_FIELDS) return;
      seen.add(set);
      steps += set.selections.length;
      for (const node of set.selections.filter((it) => !isSkipped(it, variables))) {
        const directives = [...around, ...(node.directives ?? [])];
        if (node.kind === Kind.FIELD) {
          const key = (node.alias ?? node.name).value + (byType && on ? ` on ${on}` : '');
          obtain(uses, key, () => []).push({ node, on, directives });
          continue;
        }
        const body =
          node.kind === Kind.INLINE_FRAGMENT
            ? node
            : operation?.document.fragments.get(node.name.value);
        if (body) collect(body.selectionSet, body.typeCondition?.name.value ?? on, directives);
      }
    };
    for (const set of sets) collect(set, undefined, []);
    return uses;
  }

  const unlessEmpty = (entries: [string, unknown][]) => {
    const present = entries.filter(([, value]) => value !== undefined);
    return present.length > 0 ? Object.fromEntries(present) : undefined;
  };
  const describeDirectives = (directives: readonly DirectiveNode[] = []) =>
    unlessEmpty(
      directives
        .filter(({ name }) => name.value !== 'skip' && name.value !== 'include')
        .map((node) => [node.name.value, exactArgumentsOf(node, variables)]),
    );

  function describe(sets: readonly SelectionSetNode[]): Dictionary {
    const entries = Array.from(usesIn(sets), ([key, uses]) => {
      const names = [...new Set(uses.map(({ node }) => node.name.value))].sort().join(' | ');
      const conditions = [...new Set(uses.map(({ on }) => on))];
      const field = {
        $field: names === key.split(' ')[0] ? undefined : names,
        $arguments: unlessEmpty(
          uses.flatMap(({ node }) => Object.entries(exactArgumentsOf(node, variables))),
        ),
        $directives: describeDirectives(uses.flatMap(({ directives }) => directives)),
        $on: conditions.includes(undefined) ? undefined : conditions.sort().join(' | '),
        ...describe(uses.flatMap(({ node }) => node.selectionSet ?? [])),
      };
      return [key, field] as const;
    });
    return Object.fromEntries(entries);
  }

  const { node, kind, document } = operation;
  const fields = tooLarge.has(node) ? undefined : describe([node.selectionSet]);
  if (steps > MOST_FIELDS) tooLarge.add(node);
  const root = tooLarge.has(node)
    ? { '(document)': { $arguments: { text: document.text, variables } } }
    : { $directives: describeDirectives(node.directives), ...fields };
  return toJson({ [kind]: root }, 'payload') as Dictionary;
}

/**
 * Without a schema, `... on User { id }` may or may not narrow the type. So a type condition counts
 * only where both trees have one.
 */
export function dropLoneConditions(one: unknown, other: unknown): void {
  if (!isObject(one) || !isObject(other)) return;
  if (one.$on === undefined || other.$on === undefined) {
    delete one.$on;
    delete other.$on;
  }
  for (const key of Object.keys(one))
    if (!key.startsWith('$')) dropLoneConditions(one[key], read(other, key));
}
