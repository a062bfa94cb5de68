// Adds to a subgraph's SDL what its server would: `_service` and `_entities`.
import {
  type ConstDirectiveNode,
  type DefinitionNode,
  extendSchema,
  type GraphQLObjectType,
  type GraphQLSchema,
  isInterfaceType,
  isObjectType,
  isTypeDefinitionNode,
  parse,
  print,
} from 'graphql';
import { isArray } from '../../values/kinds';
import { type Key, setKeys, toKey } from '../shapes/entity-keys';
import { argumentsIn, directivesIn, linkDirectivesIn } from './link-directives';

export interface Subgraph {
  /** The schema without the additions. */
  written: GraphQLSchema;
  /** What `_service` gives. */
  sdl: string;
  /** Whether `_entities` is answered from keys. */
  hasEntities: boolean;
}

const subgraphs = new WeakMap<GraphQLSchema, Subgraph>();

export const subgraphOf = (schema: GraphQLSchema): Subgraph | undefined => subgraphs.get(schema);

export const asWritten = (schema: GraphQLSchema): GraphQLSchema =>
  subgraphs.get(schema)?.written ?? schema;

/** Federation 1 has no `@link`, so its directives are the only sign. */
const signs = /^(federation__)?(external|extends|provides|shareable)$/;

/** Reads the keys from a type's directives. Nothing if the SDL is no subgraph's. */
function keyReaderFor(definitions: readonly DefinitionNode[]) {
  const link = linkDirectivesIn(definitions).find(({ spec }) => spec === 'federation');
  const names = [link?.imports.get('key') ?? 'key', `${link?.prefix ?? 'federation'}__key`];
  const keysIn = (directives: readonly ConstDirectiveNode[] = []): Key[] => {
    // Federation 1 takes a list too. So does Amplify's `@key`, which has a name or is on a `@model`.
    const isModel = directives.some(({ name }) => name.value === 'model');
    return directives
      .filter(({ name }) => names.includes(name.value))
      .map(argumentsIn)
      .flatMap(({ fields, name, resolvable }) => {
        const text = isArray(fields) && !isModel && !name ? fields.join(' ') : fields;
        return typeof text === 'string' ? toKey(text, resolvable !== false) : [];
      });
  };
  const used = directivesIn(definitions);
  const isSubgraph =
    link ?? (keysIn(used).length > 0 || used.some((it) => signs.test(it.name.value)));
  return isSubgraph ? keysIn : undefined;
}

export const isSubgraph = (definitions: readonly DefinitionNode[]): boolean =>
  keyReaderFor(definitions) !== undefined;

/** `written` was built from `merged`, which has one definition for each type of `definitions`. */
export function asSubgraph(
  written: GraphQLSchema,
  merged: readonly DefinitionNode[],
  definitions: readonly DefinitionNode[],
): GraphQLSchema {
  const query = written.getQueryType() as GraphQLObjectType;
  const keysIn = keyReaderFor(merged) ?? (query.getFields()._service && (() => []));
  if (!keysIn) return written;

  const keyed = Object.values(written.getTypeMap())
    .filter((type) => isObjectType(type) || isInterfaceType(type))
    .map((type) => ({ type, keys: keysIn(type.astNode?.directives) }));
  const entities = keyed
    .filter(({ type, keys }) => isObjectType(type) && keys.some((it) => it.resolvable))
    .map(({ type }) => type.name);

  const types = {
    _Service: 'type _Service { sdl: String! }',
    ...(entities.length > 0 && {
      _Any: 'scalar _Any',
      _Entity: `union _Entity = ${entities.join(' | ')}`,
    }),
  };
  const fields = {
    _service: '_service: _Service!',
    ...(entities.length > 0 && { _entities: '_entities(representations: [_Any!]!): [_Entity]!' }),
  };
  // An SDL that was printed from a server has some of these already.
  const additions = [
    ...Object.entries(types).flatMap(([name, text]) => (written.getType(name) ? [] : text)),
    ...Object.entries(fields).flatMap(([name, text]) =>
      query.getFields()[name] ? [] : `extend type ${query.name} { ${text} }`,
    ),
  ];
  const schema =
    additions.length > 0
      ? extendSchema(written, parse(additions.join('\n')), { assumeValid: true })
      : written;
  for (const { type, keys } of keyed) setKeys(schema.getType(type.name) ?? type, keys);
  subgraphs.set(schema, {
    written,
    sdl: serviceSdl(definitions),
    hasEntities: entities.length > 0,
  });
  return schema;
}

/** Each definition as it was written, except that composition refuses a type that is defined twice. */
function serviceSdl(definitions: readonly DefinitionNode[]): string {
  const defined = new Set<string>();
  const texts = definitions.map((node) => {
    if (isTypeDefinitionNode(node)) {
      if (defined.has(node.name.value))
        return `extend ${print({ ...node, description: undefined })}`;
      defined.add(node.name.value);
    }
    return node.loc?.source.body.slice(node.loc.start, node.loc.end) ?? print(node);
  });
  return texts.join('\n\n');
}
