// Reads the three kinds of key in `mocks`: `Type`, `Type.field` and `*.field`.
import {
  type GraphQLObjectType,
  type GraphQLSchema,
  isInterfaceType,
  isObjectType,
  isOutputType,
  specifiedScalarTypes,
} from 'graphql';
import { didYouMean, suggest } from '../../messages/nearest';
import { usageError } from '../../messages/options';
import { andThen } from '../../timing/maybe-async';
import { type Dictionary, isFunction } from '../../values/kinds';
import { formatPath } from '../../values/path';
import { mismatchIn } from '../shapes/check-fixture';
import { objectTypesOf, planOf, type Shape, shapeOf } from '../shapes/shapes';
import type { Layer } from './layers';

export interface Wildcard {
  fieldName: string;
  layer: Layer;
}

export function typeNamed(owner: string, schema: GraphQLSchema, name: string, where: string) {
  const type = schema.getType(name) ?? specifiedScalarTypes.find((scalar) => scalar.name === name);
  if (type) return type;
  const advice = didYouMean(name, Object.keys(schema.getTypeMap()));
  throw usageError(owner, `${where}: the schema has no type "${name}".${advice}`);
}

/** Checks one entry, and makes it a layer of its type. */
export function readMock(owner: string, schema: GraphQLSchema, key: string, given: unknown) {
  const label = formatPath(['mocks', key]);
  const [, typeName = key, fieldName = ''] = /^([^.]*)\.(.+)$/.exec(key) ?? [];
  const refuse = (problem: string) => usageError(owner, `${label}: ${problem}`);
  const check = (shapes: Shape[]) => {
    const mismatches = shapes.map((shape) => mismatchIn(schema, shape, given));
    const [first] = mismatches;
    if (first && mismatches.every(Boolean))
      throw usageError(owner, `${formatPath(['mocks', key, ...first.path])}: ${first.message}`);
  };

  let value = given;
  if (typeName === '*') {
    const types = objectTypesOf(schema);
    const fields = types.flatMap((type) => type.getFields()[fieldName] ?? []);
    if (fields.length === 0) {
      const names = new Set(types.flatMap((type) => Object.keys(type.getFields())));
      throw refuse(`no type has a field "${fieldName}".${didYouMean(fieldName, names)}`);
    }
    check(fields.map(({ type }) => shapeOf(type)));
  } else {
    const type = typeNamed(owner, schema, typeName, label);
    if (!isOutputType(type)) throw refuse('this is an input type, and only replies are mocked.');
    const fields = isObjectType(type) || isInterfaceType(type) ? type.getFields() : {};
    const field = Object.hasOwn(fields, fieldName) ? fields[fieldName] : undefined;
    if (fieldName && !field) {
      const advice = suggest(fieldName, Object.keys(fields), 'fields');
      throw refuse(`"${fieldName}" is not a field of ${typeName}.${advice}`);
    }
    check([shapeOf(field?.type ?? type)]);
    if (field) value = { [fieldName]: given };
  }
  const layer: Layer = { value, origin: { kind: 'mock', label }, checked: !isFunction(given) };
  return { typeName, fieldName, layer };
}

/** The wildcards that fit a type. A function's result is tried each time. */
export function wildcardLayers(
  schema: GraphQLSchema,
  type: GraphQLObjectType,
  wildcards: readonly Wildcard[],
): Layer<Dictionary>[] {
  return wildcards.flatMap(({ fieldName, layer }) => {
    const shape = planOf(type).field(fieldName)?.shape;
    if (!shape) return [];
    const ifFitting = (value: unknown) => (mismatchIn(schema, shape, value) ? undefined : value);
    const { value: given } = layer;
    const value = isFunction(given)
      ? (...args: unknown[]) => andThen(given(...args), ifFitting)
      : ifFitting(given);
    return value === undefined ? [] : [{ ...layer, value: { [fieldName]: value } }];
  });
}
