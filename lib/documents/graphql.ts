// The parts of graphql that every test needs. They load in a fifth of the time that the whole
// package takes, which only the fakes use.
export { GraphQLError } from 'graphql/error/GraphQLError.js';
export { Kind } from 'graphql/language/kinds.js';
export { Lexer } from 'graphql/language/lexer.js';
export { parse } from 'graphql/language/parser.js';
export { print } from 'graphql/language/printer.js';
export { Source } from 'graphql/language/source.js';
export { TokenKind } from 'graphql/language/tokenKind.js';
export { visit } from 'graphql/language/visitor.js';
export { valueFromASTUntyped } from 'graphql/utilities/valueFromASTUntyped.js';
export { versionInfo } from 'graphql/version.js';
