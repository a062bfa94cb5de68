// What a fake needs to know of a field is worked out on first use: graphql's type predicates are
// too slow to call for every value, and a large schema is too big to go through up front.
import {
  type GraphQLCompositeType,
  type GraphQLField,
  type GraphQLLeafType,
  type GraphQLObjectType,
  type GraphQLOutputType,
  type GraphQLSchema,
  isLeafType,
  isListType,
  isNonNullType,
  isObjectType,
  isRequiredArgument,
} from 'graphql';
import { memoize, obtain } from '../../values/memo';
import { generatorFor } from '../generate/leaves';
import type { Generator } from '../generate/values';

export type Shape = { required: boolean } & (
  | { kind: 'list'; item: Shape }
  | { kind: 'leaf'; type: GraphQLLeafType }
  | { kind: 'object'; type: GraphQLCompositeType; isConcrete: boolean; isConnection: boolean }
);
export type ShapeOf<Kind> = Extract<Shape, { kind: Kind }>;

export function shapeOf(declared: GraphQLOutputType): Shape {
  const required = isNonNullType(declared);
  const type = isNonNullType(declared) ? declared.ofType : declared;
  if (isListType(type)) return { required, kind: 'list', item: shapeOf(type.ofType) };
  if (isLeafType(type)) return { required, kind: 'leaf', type };
  const isConcrete = isObjectType(type);
  return {
    required,
    kind: 'object',
    type,
    isConcrete,
    isConnection: isConcrete && isConnection(type),
  };
}

export const innermost = (shape: Shape): ShapeOf<'leaf' | 'object'> =>
  shape.kind === 'list' ? innermost(shape.item) : shape;

export const isToMany = (shape: Shape): boolean =>
  shape.kind === 'list' || (shape.kind === 'object' && shape.isConnection);

function isConnection(type: GraphQLObjectType): boolean {
  const { pageInfo, edges, nodes } = type.getFields();
  return Boolean(type.name.endsWith('Connection') ? (edges ?? nodes) : edges && pageInfo);
}

export interface FieldPlan {
  name: string;
  /** `Type.field`, then the same for each interface of the type. */
  keys: string[];
  shape: Shape;
  takesArguments: boolean;
  needsArguments: boolean;
  /** One leaf, whose generated value depends on nothing but its object's seed. */
  isPlainLeaf: boolean;
  /** Generates a leaf, or one item of a list of leaves. */
  generate: Generator;
  /** For `authorId`, the `author` field, whose generated id it repeats. */
  idOf?: { name: string; type: GraphQLObjectType };
}

export interface TypePlan {
  field(name: string): FieldPlan | undefined;
  fields(): FieldPlan[];
  /** The field that identifies an object, as Apollo's cache sees it. */
  id: (FieldPlan & { shape: ShapeOf<'leaf'> }) | undefined;
}

export const planOf = memoize((type: GraphQLObjectType): TypePlan => {
  const fields = type.getFields();
  const plans = new Map<string, FieldPlan>();
  const field = (name: string) => {
    const definition = fields[name];
    return definition && obtain(plans, name, () => planField(type, definition));
  };
  const id = field('id') ?? field('_id');
  return {
    field,
    fields: () => Object.keys(fields).map(field) as FieldPlan[],
    id: id?.shape.kind === 'leaf' ? (id as TypePlan['id']) : undefined,
  };
});

function planField(
  parent: GraphQLObjectType,
  { name, type, args }: GraphQLField<unknown, unknown>,
) {
  const shape = shapeOf(type);
  const keys = [parent, ...parent.getInterfaces()].map((owner) => `${owner.name}.${name}`);
  const inner = innermost(shape);
  const sibling =
    shape.kind === 'leaf' && parent.getFields()[/^(.+)(Id|ID|_id)$/.exec(name)?.[1] ?? ''];
  const target = sibling && shapeOf(sibling.type);
  const plan: FieldPlan = {
    name,
    keys,
    shape,
    takesArguments: args.length > 0,
    isPlainLeaf:
      shape.kind === 'leaf' && args.length === 0 && !target && !/^(cursor|node)$/.test(name),
    needsArguments: args.some(isRequiredArgument),
    // Chosen on first use, as conventions look at fields that no operation selects.
    generate: (n, owner) =>
      (plan.generate = generatorFor(inner.type as GraphQLLeafType, parent.name, name))(n, owner),
    idOf:
      target && target.kind === 'object' && isObjectType(target.type)
        ? { name: sibling.name, type: target.type }
        : undefined,
  };
  return plan;
}

export const objectTypesOf = (schema: GraphQLSchema) =>
  Object.values(schema.getTypeMap()).filter(isObjectType);

const sortedPossibleTypes = memoize((schema: GraphQLSchema) =>
  memoize((type: GraphQLCompositeType): readonly GraphQLObjectType[] =>
    // Sorted, so that SDL and introspection give the same values.
    isObjectType(type)
      ? [type]
      : schema.getPossibleTypes(type).toSorted((a, b) => (a.name < b.name ? -1 : 1)),
  ),
);

export const possibleTypes = (schema: GraphQLSchema, type: GraphQLCompositeType) =>
  sortedPossibleTypes(schema)(type);
