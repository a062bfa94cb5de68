import * as graphql from 'graphql';
import { memoize } from '../../values/memo';
import { is, mapLeaves } from './foreign-types';

type Described = Pick<
  graphql.GraphQLField<unknown, unknown>,
  'name' | 'description' | 'deprecationReason'
>;
type Input = graphql.GraphQLArgument | graphql.GraphQLInputField;

/**
 * The same types, in our copy of graphql, without resolvers or serializers: enums and scalars hold
 * the values that travel. The original is only read.
 */
export const fromSchemaObject = memoize((original: graphql.GraphQLSchema) => {
  const builtIn = [...graphql.specifiedScalarTypes, ...graphql.introspectionTypes];
  const types = new Map<string, graphql.GraphQLNamedType>(builtIn.map((type) => [type.name, type]));

  function own<T extends graphql.GraphQLType>(type: T): T {
    if (is('List', type)) return new graphql.GraphQLList(own(type.ofType)) as T;
    if (is('NonNull', type)) return new graphql.GraphQLNonNull(own(type.ofType)) as T;
    return types.get((type as graphql.GraphQLNamedType).name) as T;
  }

  const inputs = (list: readonly Input[]) =>
    byName(list, (input) => ({ type: own(input.type), defaultValue: defaultOf(input) }));

  function rebuild(type: graphql.GraphQLNamedType): graphql.GraphQLNamedType {
    const { name, description } = type;
    const base = { name, description };
    if (is('ScalarType', type)) {
      return new graphql.GraphQLScalarType({ ...base, specifiedByURL: type.specifiedByURL });
    }
    if (is('EnumType', type)) {
      return new graphql.GraphQLEnumType({ ...base, values: byName(type.getValues(), () => ({})) });
    }
    if (is('UnionType', type)) {
      return new graphql.GraphQLUnionType({ ...base, types: () => type.getTypes().map(own) });
    }
    if (is('InputObjectType', type)) {
      const fields = () => inputs(Object.values(type.getFields()));
      return new graphql.GraphQLInputObjectType({ ...base, fields, isOneOf: type.isOneOf });
    }
    const config = {
      ...base,
      interfaces: () => type.getInterfaces().map(own),
      fields: () =>
        byName(Object.values(type.getFields()), (it) => ({
          type: own(it.type),
          args: inputs(it.args),
        })),
    };
    return is('ObjectType', type)
      ? new graphql.GraphQLObjectType(config)
      : new graphql.GraphQLInterfaceType(config);
  }

  const declared = Object.values(original.getTypeMap()).filter(({ name }) => !types.has(name));
  for (const type of declared) types.set(type.name, rebuild(type));
  const root = (type?: graphql.GraphQLObjectType | null) => type && own(type);

  return new graphql.GraphQLSchema({
    description: original.description,
    query: root(original.getQueryType()),
    mutation: root(original.getMutationType()),
    subscription: root(original.getSubscriptionType()),
    types: declared.map(own),
    directives: original.getDirectives().map(
      ({ name, description, locations, isRepeatable, args }) =>
        graphql.specifiedDirectives.find((standard) => standard.name === name) ??
        new graphql.GraphQLDirective({
          name,
          description,
          locations,
          isRepeatable,
          args: inputs(args),
        }),
    ),
    assumeValid: true,
  });
});

function byName<T extends Described, Config>(
  members: readonly T[],
  configure: (member: T) => Config,
) {
  return Object.fromEntries(
    members.map((member) => {
      const { name, description, deprecationReason } = member;
      return [name, { description, deprecationReason, ...configure(member) }];
    }),
  );
}

function defaultOf(input: Input): unknown {
  // graphql 17 keeps a default in the form that travels; 16 in the resolvers' form.
  const { default: given } = input as {
    default?: { value?: unknown; literal?: graphql.ValueNode };
  };
  if (!given)
    return mapLeaves(input.defaultValue, input.type, (type, value) => type.serialize(value));
  const value = given.literal ? graphql.valueFromASTUntyped(given.literal) : given.value;
  return mapLeaves(value, input.type, (_type, leaf) => leaf);
}
