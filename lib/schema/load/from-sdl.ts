import {
  buildASTSchema,
  type DefinitionNode,
  GraphQLError,
  GraphQLNonNull,
  GraphQLObjectType,
  GraphQLSchema,
  GraphQLString,
  isExecutableDefinitionNode,
  Kind,
  parse,
  Source,
  validateSchema,
} from 'graphql';
import { few } from '../../messages/show';
import { asSubgraph, isSubgraph } from '../federation';
import { noteSupergraph } from '../federation/supergraph';
import { declareKnownTypes, mergeDefinitions } from './tidy-sdl';

/** Rules that real, working schemas break. */
const harmless = /deprecated|must define one or more|invalid default value|reserved by GraphQL/;

/**
 * Builds a schema from the SDL of a real service: strict on what would break, lenient otherwise.
 * A text's `name` is its file.
 */
export function fromSdl(parts: readonly { text: string; name?: string }[]): GraphQLSchema {
  const sources = parts.map(({ text }) => new Source(text));
  const describe = ({ message, source, locations }: GraphQLError) => {
    const index = sources.indexOf(source as Source);
    const name = parts[index]?.name ?? (index < 0 ? parts[0]?.name : undefined);
    const at = locations?.at(-1);
    const which = !name && parts.length > 1 ? `source ${index + 1}, ` : '';
    const where = at ? ` at ${which}line ${at.line}, column ${at.column}` : '';
    return `${name && (at || parts.length === 1) ? `${name}: ` : ''}Invalid SDL${where}: ${message}`;
  };
  const invalid = (errors: readonly GraphQLError[]) =>
    new SyntaxError(few(errors, 5, describe).join('\n'));

  try {
    // A folder may hold the app's operations too.
    const definitions = sources
      .flatMap((source) => parse(source).definitions)
      .filter((node) => !isExecutableDefinitionNode(node));
    const merged = declareKnownTypes(mergeDefinitions(definitions));
    const built = build(merged);
    const errors = validateSchema(built);
    const serious = errors.filter(({ message }) => !harmless.test(message));
    if (serious.length > 0) throw invalid(serious.map(atLastNode));
    const schema =
      errors.length > 0 ? new GraphQLSchema({ ...built.toConfig(), assumeValid: true }) : built;
    return noteSupergraph(schema, merged) ? schema : asSubgraph(schema, merged, definitions);
  } catch (error) {
    throw error instanceof GraphQLError ? invalid([error]) : error;
  }
}

/** An error's nodes may be in several files, and its `source` is that of the first. */
const atLastNode = ({ message, nodes }: GraphQLError) =>
  new GraphQLError(message, { nodes: nodes?.findLast(({ loc }) => loc) });

function build(definitions: DefinitionNode[]): GraphQLSchema {
  // Skipping the SDL's validation lets directives be used without being declared.
  const schema = buildASTSchema({ kind: Kind.DOCUMENT, definitions }, { assumeValidSDL: true });
  if (schema.getQueryType()) return schema;
  const hasKey = (node: DefinitionNode) =>
    'directives' in node &&
    node.directives?.some(({ name }) => /^(federation__)?key$/.test(name.value));
  const hasRoot = schema.getMutationType() ?? schema.getSubscriptionType();
  if (!hasRoot && !definitions.some(hasKey) && !isSubgraph(definitions))
    throw new GraphQLError('The schema has no Query type. Add "type Query { … }".');

  // A federation subgraph needs no Query of its own, as its server adds this one.
  const service =
    (schema.getType('_Service') as GraphQLObjectType | undefined) ??
    new GraphQLObjectType({ name: '_Service', fields: { sdl: { type: GraphQLString } } });
  const name = schema.getType('Query') ? '_Query' : 'Query';
  const query = new GraphQLObjectType({
    name,
    fields: { _service: { type: new GraphQLNonNull(service) } },
  });
  return new GraphQLSchema({ ...schema.toConfig(), query });
}
