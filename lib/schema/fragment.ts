// A fragment runs as the one field of a query, so that its object is like any other in a reply.
import {
  type FragmentDefinitionNode,
  getNullableType,
  type GraphQLCompositeType,
  GraphQLError,
  GraphQLObjectType,
  type GraphQLSchema,
  TypeInfo,
  visit,
  visitWithTypeInfo,
} from 'graphql';
import {
  type Operation,
  parseDocument,
  type ParsedDocument,
  pickOperation,
} from '../documents/parse';
import { few } from '../messages/show';
import type { Dictionary } from '../values/kinds';
import { memoize } from '../values/memo';
import type { FakeResult } from './types';

export const FRAGMENT_FIELD = '_fragment';

/** The fragment that is meant, if no operation is. @throws a GraphQLError for an unknown name. */
export function pickFragment(
  { operations, fragments }: ParsedDocument,
  name: string | null | undefined,
): FragmentDefinitionNode | undefined {
  if (operations.some((it) => !name || it.name?.value === name)) return undefined;
  const [first] = fragments.values();
  const fragment = name ? fragments.get(name) : first;
  if (fragment || !first || operations.length > 0) return fragment;
  const names = few([...fragments.keys()], 10, String).join(', ');
  throw new GraphQLError(`Unknown fragment named "${String(name)}". The document holds: ${names}.`);
}

/** A fragment declares no variables, so each has the type of its argument, and may be left out. */
function declarationsFor(schema: GraphQLSchema, { fragments }: ParsedDocument): string {
  const types = new TypeInfo(schema);
  const declared = new Map<string, string>();
  const visitor = visitWithTypeInfo(types, {
    Variable({ name: { value } }) {
      const type = getNullableType(types.getInputType());
      if (type) declared.set(value, `$${value}: ${String(type)}`);
    },
  });
  for (const fragment of fragments.values()) visit(fragment, visitor);
  return declared.size > 0 ? `(${[...declared.values()].join()})` : '';
}

/** For a valid fragment. `root` stands in for the type of queries, unless the fragment is on that. */
export const queryFor = memoize((schema: GraphQLSchema) =>
  memoize((document: ParsedDocument) =>
    memoize((fragment: FragmentDefinitionNode) => {
      const { value: name } = fragment.name;
      const type = schema.getType(fragment.typeCondition.name.value) as GraphQLCompositeType;
      const root =
        type === schema.getQueryType()
          ? undefined
          : new GraphQLObjectType({ name: '_Fragment', fields: { [FRAGMENT_FIELD]: { type } } });
      const selection = root ? `${FRAGMENT_FIELD} { ...${name} }` : `...${name}`;
      const text = `query ${name}${declarationsFor(schema, document)} { ${selection} }`;
      // A copy of the node, since what is known of one holds for the fragments of one document.
      const node = { ...pickOperation(parseDocument(text)).node };
      const operation: Operation = { document, node, name, kind: 'query' };
      return { operation, root };
    }),
  ),
);

/** The result of such a query, as that of the fragment alone. */
export function unwrapped({ data, errors }: FakeResult): FakeResult {
  const result = data ? { data: data[FRAGMENT_FIELD] as Dictionary | null } : {};
  const own = errors?.map((it) => (it.path ? { ...it, path: it.path.slice(1) } : it));
  return own ? { ...result, errors: own } : result;
}
