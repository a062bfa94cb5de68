import type { OperationDefinitionNode } from 'graphql';

/** An anonymous operation goes by what it selects at its root, which the app's source shows too. */
export function nameOf({ name, selectionSet }: OperationDefinitionNode): string {
  if (name) return name.value;
  const roots = selectionSet.selections.map((it) => ('name' in it ? it.name.value : '...'));
  const shown = new Set(roots.filter((it) => it !== '__typename'));
  return `{ ${[...shown].join(' ') || '__typename'} }`;
}

/** An operation that came as an id has a name, but no document that says so. */
export const operationName = (it: { name: string | undefined; node: OperationDefinitionNode }) =>
  it.name || nameOf(it.node);
