import type { GraphQLAbstractType, GraphQLLeafType, GraphQLSchema } from 'graphql';
import type { RealValues } from '../real-values';
import { is, mapFields } from './foreign-types';

/** Runs a schema's own resolvers, translating to and from the values that they work with. */
export function ownResolvers(original: GraphQLSchema): RealValues {
  return {
    kind: 'resolvers',
    resolverOf(typeName, fieldName) {
      const type = original.getType(typeName);
      const field = is('ObjectType', type) ? type.getFields()[fieldName] : undefined;
      const resolve = field?.resolve;
      if (!resolve) return undefined;
      return (source, args, context, info) => {
        const parsed = mapFields(args, field.args, (leaf, value) => leaf.parseValue(value));
        return resolve(source, parsed, context, info);
      };
    },
    serialize: (typeName, value) =>
      (original.getType(typeName) as GraphQLLeafType).serialize(value),
    typeOf(abstractName, value, context, info) {
      const abstract = original.getType(abstractName) as GraphQLAbstractType;
      if (abstract.resolveType) return abstract.resolveType(value, context, info, abstract);
      const possible = original.getPossibleTypes(abstract);
      return possible.find((type) => type.isTypeOf?.(value, context, info) === true)?.name;
    },
  };
}
