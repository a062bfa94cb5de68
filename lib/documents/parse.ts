import type { DocumentNode, FragmentDefinitionNode, OperationDefinitionNode } from 'graphql';
import { BoundedCache } from '../values/bounded-cache';
import { isObject } from '../values/kinds';
import { memoize } from '../values/memo';
import { assertBracketDepth, assertDepth, depthThroughFragments } from './depth';
import { GraphQLError, Kind, parse, print } from './graphql';

export type Fragments = ReadonlyMap<string, FragmentDefinitionNode>;

export interface ParsedDocument {
  /** The first copy of the text, for all its calls to share. */
  text: string;
  ast: DocumentNode;
  operations: readonly OperationDefinitionNode[];
  fragments: Fragments;
  /** Whether the text may use `@defer` or `@stream`. */
  incremental: boolean;
  depth: number;
}

/** One operation of a document. */
export interface Operation {
  document: ParsedDocument;
  node: OperationDefinitionNode;
  name: string | undefined;
  kind: 'query' | 'mutation' | 'subscription';
}

export const DEFAULT_DEPTH = 200;

const cache = new BoundedCache<ParsedDocument>({ entries: 2000, characters: 2_000_000 });

/** @throws a GraphQLError for a syntax error or a fragment cycle, and TooDeepError. */
export function parseDocument(text: string, maxDepth = DEFAULT_DEPTH): ParsedDocument {
  const document = cache.obtain(text, () => {
    const brackets = assertBracketDepth(text, maxDepth);
    const ast = parse(text);
    const operations = ast.definitions.filter((node) => node.kind === Kind.OPERATION_DEFINITION);
    const fragments = new Map(
      ast.definitions
        .filter((node) => node.kind === Kind.FRAGMENT_DEFINITION)
        .map((node) => [node.name.value, node]),
    );
    const depth = Math.max(brackets, depthThroughFragments(operations, fragments, maxDepth));
    return {
      text,
      ast,
      operations,
      fragments,
      depth,
      incremental: /@\s*(defer|stream)\b/.test(text),
    };
  });
  assertDepth(document.depth, maxDepth);
  return document;
}

/** @throws a GraphQLError unless the name, or the lack of one, singles out an operation. */
export function pickOperation(document: ParsedDocument, name?: string | null): Operation {
  const { operations } = document;
  const node = name
    ? operations.find((operation) => operation.name?.value === name)
    : operations.length === 1 && operations[0];
  // graphql 17 parses `{}`, and leaves it to validation.
  if (node && node.selectionSet.selections.length === 0) {
    throw new GraphQLError('The operation selects nothing.', { nodes: node });
  }
  if (node) return { document, node, name: node.name?.value, kind: node.operation };

  if (operations.length === 0) throw new GraphQLError('The document holds no operation.');
  const names = operations.slice(0, 10).map((operation) => operation.name?.value ?? '(anonymous)');
  throw new GraphQLError(
    name
      ? `Unknown operation named "${name}". The document holds: ${names.join(', ')}.`
      : `Must provide operation name: the document holds several (${names.join(', ')}).`,
  );
}

/** Stands for an operation that came as an id, whose text is unknown. It selects nothing. */
export function withoutText(name: string, kind: Operation['kind']): Operation {
  const operation = pickOperation(parseDocument(`${kind} { __typename }`));
  return { ...operation, name, document: { ...operation.document, text: '' } };
}

function isDocumentNode(value: unknown): value is DocumentNode {
  return isObject(value) && value.kind === Kind.DOCUMENT;
}

/** Text, an AST, or codegen's TypedDocumentString, which is a String object. */
export function isDocumentInput(value: unknown): boolean {
  return isDocumentNode(value) || Object.prototype.toString.call(value) === '[object String]';
}

const printOnce = memoize((document: DocumentNode) => print(document));

export function documentText(input: unknown): string {
  return isDocumentNode(input) ? printOnce(input) : String(input);
}

/** A GraphQL error on one line, with its place in the document. */
export function describeGraphQLError(
  error: Pick<GraphQLError, 'message'> & Partial<Pick<GraphQLError, 'locations'>>,
): string {
  const place = error.locations?.[0];
  return place ? `${error.message} (line ${place.line}, column ${place.column})` : error.message;
}
