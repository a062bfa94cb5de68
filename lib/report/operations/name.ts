import type { OperationDefinitionNode } from 'graphql';
import type { Named } from '../report';

/** An anonymous operation goes by what it selects at its root, which the app's source shows too. */
export function nameOf({ name, operation, selectionSet }: OperationDefinitionNode): Named {
  if (name) return { name: name.value, kind: operation };
  const roots = selectionSet.selections.map((it) => ('name' in it ? it.name.value : '...'));
  const shown = new Set(roots.filter((it) => it !== '__typename'));
  return { name: `{ ${[...shown].join(' ') || '__typename'} }`, kind: operation };
}
