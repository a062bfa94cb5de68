// An operation's fields, collected once for each type that they meet rather than in every run.
import {
  type FieldNode,
  getArgumentValues,
  type GraphQLField,
  type GraphQLObjectType,
  type GraphQLSchema,
  isAbstractType,
  Kind,
  type OperationDefinitionNode,
  SchemaMetaFieldDef,
  type SelectionSetNode,
  TypeMetaFieldDef,
  TypeNameMetaFieldDef,
} from 'graphql';
import type { Operation } from '../../documents/parse';
import { collectFields, type Scope, scopeOf, subSelections } from '../../documents/selection';
import { BoundedCache } from '../../values/bounded-cache';
import type { Dictionary } from '../../values/kinds';
import { memoize, obtain } from '../../values/memo';
import { type FieldPlan, planOf, type Shape, shapeOf } from '../shapes/shapes';

export interface Selected {
  key: string;
  nodes: [FieldNode, ...FieldNode[]];
  definition: GraphQLField<unknown, unknown>;
  shape: Shape;
  /** Missing for introspection. */
  plan: FieldPlan | undefined;
  /** If they are the same in every run, and have no object in them that a resolver could change. */
  fixedArguments: Dictionary | undefined;
  below: Selection;
}

const metaFields = new Map(
  [SchemaMetaFieldDef, TypeMetaFieldDef, TypeNameMetaFieldDef].map((it) => [it.name, it]),
);

function fixedArgumentsOf(definition: Selected['definition'], node: FieldNode) {
  const varying: readonly Kind[] = [Kind.VARIABLE, Kind.LIST, Kind.OBJECT];
  if (node.arguments?.some(({ value }) => varying.includes(value.kind))) return undefined;
  return getArgumentValues(definition, node);
}

export class Selection {
  readonly #byType = new Map<GraphQLObjectType, readonly Selected[]>();

  constructor(
    private readonly schema: GraphQLSchema,
    private readonly sets: readonly SelectionSetNode[],
    private readonly scope: Scope,
  ) {}

  on(type: GraphQLObjectType): readonly Selected[] {
    return this.#byType.get(type) ?? obtain(this.#byType, type, () => this.#collect(type));
  }

  #collect(type: GraphQLObjectType): Selected[] {
    const { schema, sets, scope } = this;
    const enter: Scope['enter'] = ({ typeCondition = type.name }) => {
      const condition = schema.getType(typeCondition);
      return condition === type || (isAbstractType(condition) && schema.isSubType(condition, type));
    };
    return [...collectFields(sets, { ...scope, enter })].flatMap(([key, nodes]) => {
      const name = nodes[0].name.value;
      const definition = metaFields.get(name) ?? type.getFields()[name];
      if (!definition) return [];
      const fixedArguments = fixedArgumentsOf(definition, nodes[0]);
      const below = new Selection(schema, subSelections(nodes), scope);
      const plan = definition.resolve ? undefined : planOf(type).field(name);
      const shape = plan?.shape ?? shapeOf(definition.type);
      return { key, nodes, definition, shape, plan, fixedArguments, below };
    });
  }
}

const roots = memoize<GraphQLSchema, (node: OperationDefinitionNode) => BoundedCache<Selection>>(
  () => memoize(() => new BoundedCache({ entries: 64, characters: 100_000 })),
);

/** One for each setting of the boolean variables, which `@skip` and `@include` may read. */
export function selectionOf(schema: GraphQLSchema, operation: Operation, sent: Dictionary) {
  const flags = Object.entries(sent).filter(([, it]) => typeof it === 'boolean' || it === null);
  const make = () =>
    new Selection(
      schema,
      [operation.node.selectionSet],
      scopeOf(operation, Object.fromEntries(flags)),
    );
  return roots(schema)(operation.node).obtain(flags.join(), make);
}
