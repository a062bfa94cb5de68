// The `@key`s of a subgraph's entities, and the values that an object has for one.
import { type GraphQLNamedType, type GraphQLObjectType, isObjectType, parse } from 'graphql';
import type { OperationDefinitionNode, SelectionSetNode } from 'graphql';
import { collectFields, subSelections } from '../../documents/selection';
import { canonical } from '../../values/json';
import { type Dictionary, isArray, isObject } from '../../values/kinds';
import { fitsLeaf } from './check-fixture';
import { planOf, type Shape } from './shapes';

/** `sku variation { id }` is `[{ name: 'sku', below: [] }, { name: 'variation', below: [id] }]`. */
export type KeyFields = readonly { name: string; below: KeyFields }[];

export interface Key {
  /** The key as the SDL spells it. */
  text: string;
  fields: KeyFields;
  resolvable: boolean;
}

const keys = new WeakMap<GraphQLNamedType, readonly Key[]>();
const NONE: readonly Key[] = [];

export const keysOf = (type: GraphQLNamedType): readonly Key[] => keys.get(type) ?? NONE;
export const setKeys = (type: GraphQLNamedType, own: readonly Key[]) => void keys.set(type, own);

/** Without `__typename`, which is the same for every object of a type. */
const fieldsIn = (sets: SelectionSetNode[]): KeyFields =>
  [...collectFields(sets, { fragments: new Map() }).values()]
    .map((nodes) => ({ name: nodes[0].name.value, below: fieldsIn(subSelections(nodes)) }))
    .filter(({ name }) => name !== '__typename');

/** Text that is no selection gives a key that nothing fits. Composition is the judge of a subgraph. */
export function toKey(text: string, resolvable: boolean): Key {
  try {
    const [query] = parse(/^\s*\{/.test(text) ? text : `{${text}\n}`).definitions;
    return {
      text,
      resolvable,
      fields: fieldsIn([(query as OperationDefinitionNode).selectionSet]),
    };
  } catch {
    return { text, resolvable, fields: [{ name: text, below: [] }] };
  }
}

/** Gives a field of an object, in whichever form the caller holds objects. */
export type FieldReader = (object: object, name: string, type: GraphQLObjectType) => unknown;

const property: FieldReader = (object, name) =>
  Object.hasOwn(object, name) ? (object as Dictionary)[name] : undefined;

/** The key's values as a reply shows them. Nothing if one is missing, or is not of its field's type. */
export function keyValues(
  type: GraphQLObjectType,
  fields: KeyFields,
  object: object,
  read = property,
): Dictionary | undefined {
  function valueOf(shape: Shape, below: KeyFields, value: unknown): unknown {
    if (value === null || value === undefined) return shape.required ? undefined : value;
    if (shape.kind === 'list') {
      const items = isArray(value) ? value.map((it) => valueOf(shape.item, below, it)) : undefined;
      return items?.includes(undefined) ? undefined : items;
    }
    if (shape.kind === 'leaf')
      return fitsLeaf(shape.type, value) ? shape.type.serialize(value) : undefined;
    const isReadable = isObject(value) && isObjectType(shape.type);
    return isReadable ? keyValues(shape.type as GraphQLObjectType, below, value, read) : undefined;
  }

  const values: Dictionary = {};
  for (const { name, below } of fields) {
    const field = planOf(type).field(name);
    const value = field && valueOf(field.shape, below, read(object, name, type));
    if (value === undefined) return undefined;
    values[name] = value;
  }
  return values;
}

/** The text is the same for any two objects of the type that agree on the key. */
export function keyText(...args: Parameters<typeof keyValues>): string | undefined {
  const values = keyValues(...args);
  return values && canonical(values);
}
