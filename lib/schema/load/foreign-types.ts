// A user's GraphQLSchema may come from another copy of graphql, whose objects our copy's
// `isObjectType` and the like refuse. Their tags and methods are the same in every copy.
import type * as graphql from 'graphql';
import { type Dictionary, isArray, isFunction, isObject } from '../../values/kinds';

interface ByTag {
  List: graphql.GraphQLList<graphql.GraphQLType>;
  NonNull: graphql.GraphQLNonNull<graphql.GraphQLNullableType>;
  ScalarType: graphql.GraphQLScalarType;
  EnumType: graphql.GraphQLEnumType;
  ObjectType: graphql.GraphQLObjectType;
  InterfaceType: graphql.GraphQLInterfaceType;
  UnionType: graphql.GraphQLUnionType;
  InputObjectType: graphql.GraphQLInputObjectType;
}

export function is<Tag extends keyof ByTag>(tag: Tag, type: unknown): type is ByTag[Tag] {
  return Object.prototype.toString.call(type) === `[object GraphQL${tag}]`;
}

export function isSchemaObject(value: unknown): value is graphql.GraphQLSchema {
  return isObject(value) && isFunction(value.getTypeMap) && isFunction(value.getQueryType);
}

type Leaf = graphql.GraphQLScalarType | graphql.GraphQLEnumType;

/** Converts each scalar and enum value inside an input value. */
export function mapLeaves(
  value: unknown,
  type: graphql.GraphQLType,
  convert: (type: Leaf, value: unknown) => unknown,
): unknown {
  if (value === null || value === undefined) return value;
  if (is('NonNull', type)) return mapLeaves(value, type.ofType, convert);
  if (is('List', type)) {
    return (isArray(value) ? value : [value]).map((item) => mapLeaves(item, type.ofType, convert));
  }
  if (!is('InputObjectType', type)) return convert(type as Leaf, value);
  return mapFields(value as Dictionary, Object.values(type.getFields()), convert);
}

export function mapFields(
  object: Dictionary,
  fields: readonly { name: string; type: graphql.GraphQLType }[],
  convert: (type: Leaf, value: unknown) => unknown,
): Dictionary {
  const present = fields.filter(({ name }) => Object.hasOwn(object, name));
  return Object.fromEntries(
    present.map(({ name, type }) => [name, mapLeaves(object[name], type, convert)]),
  );
}
