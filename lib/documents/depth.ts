// Parsing, validation and execution all recurse, so depth is checked before any of them runs.
import type {
  FragmentDefinitionNode,
  FragmentSpreadNode,
  OperationDefinitionNode,
  SelectionSetNode,
} from 'graphql';
import { GraphQLError, Kind, Lexer, Source, TokenKind } from './graphql';

export class TooDeepError extends GraphQLError {}

export function assertDepth(depth: number, limit: number): void {
  if (depth > limit) {
    throw new TooDeepError(
      `The document nests more than ${limit} levels deep. Raise limits.depth to allow it.`,
    );
  }
}

/** Returns how deeply the text's braces and brackets nest. */
export function assertBracketDepth(text: string, limit: number): number {
  const lexer = new Lexer(new Source(text));
  let depth = 0;
  let deepest = 0;
  for (let { kind } = lexer.advance(); kind !== TokenKind.EOF; { kind } = lexer.advance()) {
    if (kind === TokenKind.BRACE_R || kind === TokenKind.BRACKET_R) depth--;
    if (kind === TokenKind.BRACE_L || kind === TokenKind.BRACKET_L) {
      deepest = Math.max(deepest, ++depth);
      assertDepth(depth, limit);
    }
  }
  return deepest;
}

/** The depth of the selections, counting a spread as its fragment written in place. */
export function depthThroughFragments(
  operations: readonly OperationDefinitionNode[],
  fragments: ReadonlyMap<string, FragmentDefinitionNode>,
  limit: number,
): number {
  const heights = new Map<string, number | 'being measured'>();

  function height(set: SelectionSetNode | undefined, level: number): number {
    if (!set) return 0;
    assertDepth(level, limit);
    let tallest = 0;
    for (const node of set.selections) {
      const below =
        node.kind === Kind.FRAGMENT_SPREAD
          ? spreadHeight(node, level + 1)
          : height(node.selectionSet, level + 1);
      tallest = Math.max(tallest, below);
    }
    return tallest + 1;
  }

  function spreadHeight(spread: FragmentSpreadNode, level: number): number {
    const name = spread.name.value;
    let known = heights.get(name);
    if (known === 'being measured') {
      throw new GraphQLError(`Cannot spread fragment "${name}" within itself.`, { nodes: spread });
    }
    if (known === undefined) {
      heights.set(name, 'being measured');
      heights.set(name, (known = height(fragments.get(name)?.selectionSet, level)));
    }
    return known;
  }

  return [...operations, ...fragments.values()].reduce(
    (deepest, { selectionSet }) => Math.max(deepest, height(selectionSet, 1)),
    0,
  );
}
