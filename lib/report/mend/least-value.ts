// The value that changes least, and suits every operation that wants it.
import { type GraphQLLeafType, type GraphQLObjectType, isEnumType } from 'graphql';
import { storageKey } from '../../explain/fixtures/entities';
import type { Field } from '../../explain/fixtures/selection';
import { figure } from '../../messages/show';
import { generatorFor } from '../../schema/generate/leaves';
import { innermost, possibleTypes, type Shape, shapeOf } from '../../schema/shapes/shapes';
import { canonical } from '../../values/json';
import { type Dictionary, isArray, isObject, write } from '../../values/kinds';
import { obtain } from '../../values/memo';
import { EXACTLY, type Spot } from '../sources/spot';
import type { Want } from './need';

/** Why no value can be written. */
export class Conflict extends Error {}

/** Fragments that spread each other have no end, and each nested one can double a value. */
const MOST_FIELDS = 1000;

/** What the parts of one value share. */
interface Making {
  ids: Ids;
  /** The key that is to get the whole value. */
  key: string;
  fields: number;
}

const plain: Record<string, unknown> = { Boolean: false, Int: 0, Float: 0, String: '' };

export const isId = ({ node }: Field): boolean => /^_?id$/.test(node.name.value);

const spelling = (shape: Shape): string =>
  shape.kind === 'list' ? 'a list' : shape.kind === 'leaf' ? shape.type.name : 'an object';

/** Numbers that no id of the run has, so that a cache takes a new object for none of the old. */
export class Ids {
  readonly #taken = new Set<string>();
  readonly #given = new Map<string, number>();
  #last = 0;

  avoid(data: unknown): void {
    if (typeof data !== 'object' || data === null) return;
    for (const [key, value] of Object.entries(data)) {
      if (/^_?id$/.test(key)) this.#taken.add(String(value));
      else this.avoid(value);
    }
  }

  /** The same one again for a place that has had one. */
  for(places: readonly string[]): number {
    let id = places.map((it) => this.#given.get(it)).find(Boolean);
    if (id === undefined) {
      do id = ++this.#last;
      while (this.#taken.has(String(id)));
    }
    for (const place of places) this.#given.set(place, id);
    return id;
  }
}

/** @throws a Conflict. */
export function leastValue(wants: readonly Want[], ids: Ids): unknown {
  const places = wants.flatMap(({ entity, field }) => (entity ? `${entity}.${field.key}` : []));
  const { key } = (wants[0] as Want).field;
  return valueFor(wants, [...new Set(places)], { ids, key, fields: 0 });
}

/** `places` name the value by the entities that hold it, which must all get the same. */
function valueFor(wants: readonly Want[], places: string[], making: Making): unknown {
  const { field } = wants[0] as Want;
  if (++making.fields > MOST_FIELDS)
    throw new Conflict(`The value of ${making.key} would have over ${figure(MOST_FIELDS)} fields.`);
  const typed = wants.flatMap((it) => it.typed ?? []);
  const twins = wants.flatMap((it) => it.same ?? []);
  const required = typed.find(({ shape }) => shape.required);
  const kinds = new Set(typed.map(({ shape }) => spelling(shape)));
  if (kinds.size > 1 && (required ?? twins[0]))
    throw new Conflict(`Its operations need ${field.key} as ${[...kinds].join(' and as ')}.`);

  const [twin] = twins;
  if (twin) {
    if (twins.some(({ spot }) => canonical(spot.actual) !== canonical(twin.spot.actual)))
      throw new Conflict(
        `It makes several objects, and others with their ids differ in ${field.key}.`,
      );
    return copyOf(twin.spot, twin.field, wants, places, making);
  }
  if (!required) return null;
  const { shape, parent } = required;
  if (shape.kind === 'list') return [];
  if (shape.kind === 'leaf')
    return leafFor(shape.type, parent, field, () => making.ids.for(places));

  const sizeOf = (type: GraphQLObjectType) => wantsIn(wants, { __typename: type.name }).size;
  const [type] = typed
    .map(({ fake, shape }) =>
      shape.kind === 'object' ? possibleTypes(fake.schema, shape.type) : [],
    )
    .reduce((all, some) => all.filter(({ name }) => some.some((it) => it.name === name)))
    .toSorted((one, other) => sizeOf(one) - sizeOf(other));
  if (!type) throw new Conflict(`No type suits ${field.key} in all of its operations.`);
  return objectFor(wants, type.name, undefined, places, making);
}

function leafFor(type: GraphQLLeafType, parent: string, field: Field, id: () => number): unknown {
  const { name } = type;
  if (isEnumType(type)) {
    const values = type.getValues();
    return (values.find((it) => !it.deprecationReason) ?? values[0])?.name;
  }
  if (name === 'ID' || (isId(field) && name === 'String')) return String(id());
  if (isId(field) && name === 'Int') return id();
  if (Object.hasOwn(plain, name)) return plain[name];
  if (/^(json|jsonb|json_?object)$/i.test(name)) return {};
  return generatorFor(type, parent, field.node.name.value)(isId(field) ? id() : 1, 1);
}

/** What the operations select of an object, by key. */
function wantsIn(wants: readonly Want[], object: Dictionary): Map<string, Want[]> {
  const inner = new Map<string, Want[]>();
  for (const { field, typed } of wants) {
    const fake = typed?.fake;
    const name = object.__typename;
    const type = typeof name === 'string' ? fake?.schema.getType(name) : undefined;
    for (const below of field.below?.shapeFor(object).fields ?? []) {
      const own =
        type &&
        'getFields' in type &&
        (type as GraphQLObjectType).getFields()[below.node.name.value];
      const typedBelow =
        fake && own ? { fake, shape: shapeOf(own.type), parent: type.name } : undefined;
      obtain(inner, below.key, () => []).push({ field: below, typed: typedBelow });
    }
  }
  return inner;
}

function objectFor(
  wants: readonly Want[],
  typename: string | undefined,
  twin: Want['same'],
  places: string[],
  making: Making,
): Dictionary {
  const model = { ...(twin?.spot.actual as Dictionary | undefined), __typename: typename };
  const object: Dictionary = {};
  const isAskedFor = wants.some(({ field }) => field.below?.shapeFor(model).asksForTypename);
  if (typename && isAskedFor) object.__typename = typename;

  const twinFields = twin?.field.below?.shapeFor(model).fields ?? [];
  for (const [key, inner] of wantsIn(wants, model)) {
    const [first] = inner as [Want];
    const field = twinFields.find((it) => storageKey(it) === storageKey(first.field));
    const spot = field && twin?.spot.child(field.key);
    if (field && spot && spot.actual !== undefined) first.same = { spot, field };
    const below = places.map((it) => `${it}.${key}`);
    const isTypename = first.field.node.name.value === '__typename';
    write(object, key, isTypename ? (typename ?? null) : valueFor(inner, below, making));
  }
  return object;
}

/** Only what is written in the source, since a computed value may have come from a request. */
function copyOf(
  spot: Spot,
  field: Field,
  wants: readonly Want[],
  places: string[],
  making: Making,
): unknown {
  const { actual } = spot;
  const refuse = () =>
    new Conflict(
      `Its ${field.key} must agree with that of another object with its id, which is computed.`,
    );
  if (!field.below || actual === null) {
    if (spot.fit !== EXACTLY) throw refuse();
    return actual;
  }
  if (isArray(actual))
    return actual.map((_, n) =>
      copyOf(
        spot.child(n),
        field,
        wants,
        places.map((it) => `${it}.${n}`),
        making,
      ),
    );
  if (!isObject(actual) || spot.made.length === 0) throw refuse();
  const typed = wants[0]?.typed;
  const shape = typed && innermost(typed.shape);
  const declared = shape?.kind === 'object' && shape.isConcrete ? shape.type.name : undefined;
  const typename = typeof actual.__typename === 'string' ? actual.__typename : declared;
  return objectFor(wants, typename, { spot, field }, places, making);
}
