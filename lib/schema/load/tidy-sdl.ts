import {
  type DefinitionNode,
  type EnumValueDefinitionNode,
  type FieldDefinitionNode,
  GraphQLError,
  type InputValueDefinitionNode,
  isTypeDefinitionNode,
  isTypeExtensionNode,
  Kind,
  type NamedTypeNode,
  print,
  specifiedScalarTypes,
  type TypeDefinitionNode,
  type TypeExtensionNode,
  visit,
} from 'graphql';
import { didYouMean } from '../../messages/nearest';

type Member =
  FieldDefinitionNode | InputValueDefinitionNode | EnumValueDefinitionNode | NamedTypeNode;
type MemberLists = Partial<Record<(typeof memberLists)[number], readonly Member[]>>;

const memberLists = ['fields', 'values', 'types', 'interfaces'] as const;

const definitionKinds: Partial<Record<Kind, Kind>> = {
  [Kind.SCALAR_TYPE_EXTENSION]: Kind.SCALAR_TYPE_DEFINITION,
  [Kind.OBJECT_TYPE_EXTENSION]: Kind.OBJECT_TYPE_DEFINITION,
  [Kind.INTERFACE_TYPE_EXTENSION]: Kind.INTERFACE_TYPE_DEFINITION,
  [Kind.UNION_TYPE_EXTENSION]: Kind.UNION_TYPE_DEFINITION,
  [Kind.ENUM_TYPE_EXTENSION]: Kind.ENUM_TYPE_DEFINITION,
  [Kind.INPUT_OBJECT_TYPE_EXTENSION]: Kind.INPUT_OBJECT_TYPE_DEFINITION,
};

/** One definition for each type, from any number of definitions and extensions. */
export function mergeDefinitions(definitions: readonly DefinitionNode[]): DefinitionNode[] {
  const types = new Map<string, TypeDefinitionNode>();
  const others: DefinitionNode[] = [];
  for (const node of definitions) {
    if (isTypeDefinitionNode(node) || isTypeExtensionNode(node)) {
      types.set(node.name.value, merge(types.get(node.name.value), node));
    } else others.push(node);
  }
  return [...others, ...types.values()];
}

function merge(
  earlier: TypeDefinitionNode | undefined,
  node: TypeDefinitionNode | TypeExtensionNode,
) {
  // Federation subgraphs extend types that they never define.
  const kind = definitionKinds[node.kind] ?? node.kind;
  const name = node.name.value;
  if (earlier && earlier.kind !== kind) {
    throw new GraphQLError(`"${name}" is defined twice, as different kinds of type.`, {
      nodes: node.name,
    });
  }
  const directives = [...(earlier?.directives ?? []), ...(node.directives ?? [])];
  const merged: MemberLists = {};
  for (const list of memberLists) {
    const members = [earlier, node].flatMap((it) => (it as MemberLists | undefined)?.[list] ?? []);
    if (members.length > 0) merged[list] = distinct(name, members);
  }
  return { ...node, ...earlier, ...merged, directives, kind } as TypeDefinitionNode;
}

function distinct(typeName: string, members: readonly Member[]): Member[] {
  const byName = new Map<string, Member>();
  for (const member of members) {
    const first = byName.get(member.name.value);
    if (!first) byName.set(member.name.value, member);
    else if (signature(first) !== signature(member)) {
      const field = `${typeName}.${member.name.value}`;
      const both = `as "${signature(first)}" and as "${signature(member)}"`;
      throw new GraphQLError(`${field} is defined twice, ${both}. Remove one.`, { nodes: member });
    }
  }
  return [...byName.values()];
}

function signature(member: Member): string {
  const args =
    member.kind === Kind.FIELD_DEFINITION ? member.arguments?.map(signature).join(', ') : '';
  const type = 'type' in member ? `: ${print(member.type)}` : '';
  return `${member.name.value}${args ? `(${args})` : ''}${type}`;
}

/** Scalars that AppSync and federation provide without the SDL declaring them. */
const provided =
  /^AWS(Date|Time|DateTime|Timestamp|Email|JSON|Phone|URL|IPAddress)$|^(_Any|_?FieldSet)$|^(federation|link)__/;

/** Declares the scalars that the platform provides, and refuses any other unknown type. */
export function declareKnownTypes(definitions: DefinitionNode[]): DefinitionNode[] {
  const known = new Set(specifiedScalarTypes.map(({ name }) => name));
  for (const node of definitions) if (isTypeDefinitionNode(node)) known.add(node.name.value);

  const added: DefinitionNode[] = [];
  const document = { kind: Kind.DOCUMENT, definitions } as const;
  visit(document, {
    [Kind.NAMED_TYPE]({ name }) {
      if (known.has(name.value) || name.value.startsWith('__')) return;
      if (!provided.test(name.value)) {
        const advice =
          didYouMean(name.value, known) || ` Define it, or add "scalar ${name.value}".`;
        throw new GraphQLError(`Unknown type "${name.value}".${advice}`, { nodes: name });
      }
      known.add(name.value);
      added.push({ kind: Kind.SCALAR_TYPE_DEFINITION, name });
    },
  });
  return [...definitions, ...added];
}
