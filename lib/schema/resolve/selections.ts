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
import {
  collectFields,
  keyOfSets,
  type Scope,
  scopeOf,
  subSelections,
} from '../../documents/selection';
import { BoundedCache } from '../../values/bounded-cache';
import type { Dictionary } from '../../values/kinds';
import { memoize, obtain } from '../../values/memo';
import { weightOf } from '../run/budget';
import { type FieldPlan, planOf, type Shape, shapeOf, type TypePlan } from '../shapes/shapes';

export interface Selected {
  key: string;
  nodes: [FieldNode, ...FieldNode[]];
  /** `Type.field`. */
  coordinate: string;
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

/** What a selection asks of an object of one type. */
interface Collected {
  plan: TypePlan;
  fields: readonly Selected[];
  /** What the fields take of the budget, without what is below them. */
  cost: number;
}

interface Context {
  schema: GraphQLSchema;
  scope: Scope;
  /** A fragment can be reached by exponentially many routes, which must share one selection. */
  known: Map<string, Selection>;
}

export class Selection {
  readonly #byType = new Map<GraphQLObjectType, Collected>();

  constructor(
    private readonly sets: readonly SelectionSetNode[],
    private readonly context: Context,
  ) {}

  on(type: GraphQLObjectType): Collected {
    return this.#byType.get(type) ?? this.#collect(type);
  }

  #collect(type: GraphQLObjectType): Collected {
    const { context } = this;
    const { schema, scope, known } = context;
    const enter: Scope['enter'] = ({ typeCondition = type.name }) => {
      const condition = schema.getType(typeCondition);
      return condition === type || (isAbstractType(condition) && schema.isSubType(condition, type));
    };
    let cost = 0;
    const fields = [...collectFields(this.sets, { ...scope, enter })].flatMap(([key, nodes]) => {
      const name = nodes[0].name.value;
      const definition = metaFields.get(name) ?? type.getFields()[name];
      if (!definition) return [];
      // Clients add it to every object, unasked.
      if (key !== '__typename') cost += 1 + weightOf(key);
      const fixedArguments = fixedArgumentsOf(definition, nodes[0]);
      const sets = subSelections(nodes);
      const below = obtain(known, keyOfSets(sets), () => new Selection(sets, context));
      const plan = definition.resolve ? undefined : planOf(type).field(name);
      const shape = plan?.shape ?? shapeOf(definition.type);
      const coordinate = `${type.name}.${name}`;
      return { key, nodes, coordinate, definition, shape, plan, fixedArguments, below };
    });
    return obtain(this.#byType, type, () => ({ plan: planOf(type), fields, cost }));
  }
}

const roots = memoize<GraphQLSchema, (node: OperationDefinitionNode) => BoundedCache<Selection>>(
  () => memoize(() => new BoundedCache({ entries: 64, characters: 100_000 })),
);

/** One for each setting of the boolean variables, which `@skip` and `@include` may read. */
export function selectionOf(schema: GraphQLSchema, operation: Operation, sent: Dictionary) {
  const flags = Object.entries(sent).filter(([, it]) => typeof it === 'boolean' || it === null);
  const make = () => {
    const scope = scopeOf(operation, Object.fromEntries(flags));
    return new Selection([operation.node.selectionSet], { schema, scope, known: new Map() });
  };
  return roots(schema)(operation.node).obtain(flags.join(), make);
}
