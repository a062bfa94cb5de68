// The parts of graphql that every test needs. They load in a fifth of the time that the whole
// package takes, which only the fakes use.
import type * as printer from 'graphql/language/printer.js';
import type * as visitor from 'graphql/language/visitor.js';

export { GraphQLError } from 'graphql/error/GraphQLError.js';
export { Kind } from 'graphql/language/kinds.js';
export { Lexer } from 'graphql/language/lexer.js';
export { parse } from 'graphql/language/parser.js';
export { Source } from 'graphql/language/source.js';
export { TokenKind } from 'graphql/language/tokenKind.js';
export { valueFromASTUntyped } from 'graphql/utilities/valueFromASTUntyped.js';
export { versionInfo } from 'graphql/version.js';

// A plain test needs neither, so they load on first use.
export const print: typeof printer.print = (node) =>
  (require('graphql/language/printer.js') as typeof printer).print(node);
export const visit = ((...args: Parameters<typeof visitor.visit>): unknown =>
  (require('graphql/language/visitor.js') as typeof visitor).visit(
    ...args,
  )) as typeof visitor.visit;
