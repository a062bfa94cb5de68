// A supergraph's SDL holds more than its clients see: what joins the subgraphs, and `@inaccessible`.
// Operations are validated and introspected against the API alone. They run on the whole schema, so
// that hiding one thing does not change the values generated for the rest.
import {
  type ASTNode,
  buildASTSchema,
  type DefinitionNode,
  type GraphQLSchema,
  isTypeDefinitionNode,
  Kind,
  visit,
} from 'graphql';
import { hiddenNodes } from '../generate/visible';
import { linkDirectivesIn } from './link-directives';

const apis = new WeakMap<GraphQLSchema, GraphQLSchema>();

/** The schema that clients see. */
export const apiOf = (schema: GraphQLSchema): GraphQLSchema => apis.get(schema) ?? schema;

/** Notes the API of a schema that was built from these definitions, if they are a supergraph's. */
export function noteSupergraph(schema: GraphQLSchema, definitions: DefinitionNode[]): boolean {
  const links = linkDirectivesIn(definitions);
  if (!links.some(({ spec }) => spec === 'join')) return false;

  const inaccessible = links.find(({ spec }) => spec === 'inaccessible');
  const mark = inaccessible?.imports.get('inaccessible') ?? inaccessible?.prefix ?? 'inaccessible';
  const isMarked = (node: ASTNode) =>
    'directives' in node && node.directives?.some(({ name }) => name.value === mark);
  const isLinked = (name: string, isDirective: boolean) =>
    links.some(
      ({ prefix, imports }) =>
        name.startsWith(`${prefix}__`) ||
        (isDirective && name === prefix) ||
        [...imports.values()].includes(name),
    );
  const hiddenTypes = new Set(
    definitions
      .filter(isTypeDefinitionNode)
      .filter((node) => isMarked(node) || isLinked(node.name.value, false))
      .map(({ name }) => name.value),
  );

  const isHidden = (node: ASTNode, inList: boolean) => {
    if (node.kind === Kind.DIRECTIVE_DEFINITION) return isLinked(node.name.value, true);
    // In a list, a type's name is a member of a union or an interface of a type.
    if (isTypeDefinitionNode(node) || (node.kind === Kind.NAMED_TYPE && inList))
      return hiddenTypes.has(node.name.value);
    if (node.kind === Kind.OPERATION_TYPE_DEFINITION) return hiddenTypes.has(node.type.name.value);
    return isMarked(node);
  };
  const api = visit({ kind: Kind.DOCUMENT, definitions } as const, {
    enter(node, key) {
      if (!isHidden(node, typeof key === 'number')) return undefined;
      hiddenNodes.add(node);
      return null;
    },
  });
  apis.set(schema, buildASTSchema(api, { assumeValid: true }));
  return true;
}
