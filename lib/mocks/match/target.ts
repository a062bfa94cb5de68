import type { GraphQLError } from 'graphql';
import { Kind, print, visit } from '../../documents/graphql';
import {
  describeGraphQLError,
  documentText,
  type Operation,
  parseDocument,
  pickOperation,
} from '../../documents/parse';
import { isRelayArtifact, type RelayArtifact } from '../../documents/relay';
import { rootFieldNames } from '../../documents/selection';
import { usageError } from '../../messages/options';
import { shorten } from '../../messages/show';
import type { OperationKind } from '../../calls/graphql-recorder';
import { matchesText } from '../../values/differences';
import type { Dictionary } from '../../values/kinds';
import { memoize, obtain } from '../../values/memo';
import type { MatchConfig } from '../options/config';

/** The operations that a mock is for. */
export type Target = {
  kind: OperationKind | undefined;
  /** The one that the option `query` holds. */
  operation?: Operation;
  /** Its persisted id, from Relay's artifact. */
  id?: string | undefined;
} & ({ by: 'name' | 'field' | 'content'; key: string } | { by: 'pattern'; key: RegExp });

export function targetOf(owner: string, config: MatchConfig, maxDepth: number): Target {
  const { name = '', query, field, operation: kind } = config;
  if (field !== undefined) return { by: 'field', key: field, kind };
  if (query === undefined) {
    if (typeof name !== 'string') return { by: 'pattern', key: name, kind };
    if (!name.includes('{')) return { by: 'name', key: name, kind };
    throw usageError(owner, '"name" holds a document. Pass it as "query" instead.');
  }

  const ofText = (document: unknown): Target => {
    const operation = operationIn(owner, document, maxDepth, String(name));
    return operation.name === undefined
      ? { by: 'content', key: contentOf(operation), kind: operation.kind, operation }
      : { by: 'name', key: operation.name, kind: operation.kind, operation };
  };
  const target = isRelayArtifact(query) ? ofArtifact(query, ofText) : ofText(query);
  if (kind && target.kind && kind !== target.kind) {
    throw usageError(owner, `"query" holds a ${target.kind}, but a ${kind} is asked for.`);
  }
  return { ...target, kind: target.kind ?? kind };
}

function ofArtifact({ params }: RelayArtifact, ofText: (text: string) => Target): Target {
  const { name, text, operationKind } = params;
  const id = params.id ?? undefined;
  if (text) return { ...ofText(text), id };
  return { by: 'name', key: name, kind: operationKind as OperationKind | undefined, id };
}

/** Whatever its kind. The registry finds the same through its index. */
export function isAimedAt(
  { by, key }: Target,
  operation: Operation,
  variables: Dictionary,
): boolean {
  if (by === 'field') return rootFieldNames(operation, variables).includes(key);
  return matchesText(key, by === 'content' ? contentOf(operation) : (operation.name ?? ''));
}

export function operationIn(owner: string, query: unknown, maxDepth: number, name?: string) {
  try {
    return pickOperation(parseDocument(documentText(query), maxDepth), name);
  } catch (error) {
    throw usageError(owner, `"query" is unusable. ${describeGraphQLError(error as GraphQLError)}`);
  }
}

export function describeTarget({ by, key }: Target): string {
  if (key === '') return 'an anonymous operation';
  const text = shorten(String(key).replace(/\s+/g, ' '), 80);
  if (by === 'field') return `the field "${text}"`;
  return by === 'name' ? `"${text}"` : text;
}

/** What a finding calls the operation of a mock. An anonymous document may have a secret written in it. */
export function operationOf({ by, key }: Target): string {
  if (by === 'field') return `{ ${key} }`;
  return by === 'content' || key === '' ? '(anonymous)' : String(key);
}

const contents = new WeakMap<object, string>();

/** The operation and the fragments it uses, without layout, name or `__typename`. */
export function contentOf({ node, document }: Operation): string {
  return obtain(contents, node, () => {
    const { text, spreads } = normalize({ ...node, name: undefined });
    const fragments: string[] = [];
    const used = new Set(spreads);
    for (const name of used) {
      const definition = document.fragments.get(name);
      if (!definition) continue;
      const fragment = normalize(definition);
      fragments.push(fragment.text);
      fragment.spreads.forEach((spread) => used.add(spread));
    }
    return [text, ...fragments].join('\n');
  });
}

const normalize = memoize((definition: Parameters<typeof print>[0]) => {
  const spreads: string[] = [];
  const bare = visit(definition, {
    [Kind.FIELD]: ({ name, alias }) => (name.value === '__typename' && !alias ? null : undefined),
    [Kind.FRAGMENT_SPREAD]: ({ name }) => void spreads.push(name.value),
  });
  return { text: print(bare), spreads };
});
