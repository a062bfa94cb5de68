import {
  buildASTSchema,
  type DefinitionNode,
  GraphQLError,
  GraphQLSchema,
  Kind,
  parse,
  Source,
  validateSchema,
} from 'graphql';
import { few } from '../../messages/show';
import { declareKnownTypes, mergeDefinitions } from './tidy-sdl';

/** Rules that real, working schemas break. */
const harmless = /deprecated|must define one or more|invalid default value|reserved by GraphQL/;

/** Builds a schema from the SDL of a real service: strict on what would break, lenient otherwise. */
export function fromSdl(texts: readonly string[]): GraphQLSchema {
  try {
    const definitions = texts.flatMap((text, index) => {
      if (/^[^\s{}#]+\.(graphqls?|gql|json)$/.test(text)) {
        throw new GraphQLError(`"${text}" is a file name. Read the file and pass its text.`);
      }
      return parse(new Source(text, texts.length > 1 ? `source ${index + 1}, ` : '')).definitions;
    });
    return build(declareKnownTypes(mergeDefinitions(definitions)));
  } catch (error) {
    throw error instanceof GraphQLError ? invalidSdl([error]) : error;
  }
}

function build(definitions: DefinitionNode[]): GraphQLSchema {
  // Skipping the SDL's validation lets directives be used without being declared.
  const schema = buildASTSchema({ kind: Kind.DOCUMENT, definitions }, { assumeValidSDL: true });
  if (!schema.getQueryType()) {
    throw new GraphQLError('The schema has no Query type. Add "type Query { … }".');
  }
  const errors = validateSchema(schema);
  const serious = errors.filter(({ message }) => !harmless.test(message));
  if (serious.length > 0) throw invalidSdl(serious);
  return errors.length > 0
    ? new GraphQLSchema({ ...schema.toConfig(), assumeValid: true })
    : schema;
}

function invalidSdl(errors: readonly GraphQLError[]): Error {
  const lines = few(errors, 5, ({ message, source, locations }) => {
    const at = locations?.at(-1);
    const name = source?.name.startsWith('source') ? source.name : '';
    return `Invalid SDL${at ? ` at ${name}line ${at.line}, column ${at.column}` : ''}: ${message}`;
  });
  return new SyntaxError(lines.join('\n'));
}
