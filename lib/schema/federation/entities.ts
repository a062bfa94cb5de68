// Works out what each representation of `_entities` stands for.
import {
  getArgumentValues,
  type GraphQLCompositeType,
  type GraphQLObjectType,
  isObjectType,
  isRequiredArgument,
} from 'graphql';
import { suggest } from '../../messages/nearest';
import { show } from '../../messages/show';
import { type Dictionary, isArray, isObject } from '../../values/kinds';
import { entitySeed, fieldSeed, type Place } from '../generate/identity';
import { type Layer, REPRESENTED, ROW } from '../run/layers';
import type { FieldVisit } from '../run/run';
import { mismatchIn } from '../shapes/check-fixture';
import { type Key, keysOf, keyValues } from '../shapes/entity-keys';
import { innermost, planOf, possibleTypes, type Shape, shapeOf } from '../shapes/shapes';
import { lastShown, type EntityPlace } from './shown';
import { subgraphOf } from './subgraph';

/** One item of `_entities`, ready to be resolved like any other object. */
interface Entity {
  visit: FieldVisit;
  shape: Shape;
  /** The test's overrides outrank these layers. */
  layers: Layer[];
  place: Place;
}

/** The representations that are asked for, if the field is a subgraph's `_entities`. */
export function representationsIn({ run, field, args }: FieldVisit) {
  const isEntities = field.name === '_entities' && subgraphOf(run.schema)?.hasEntities;
  return isEntities && isArray(args.representations) ? args.representations : undefined;
}

export function entityFor(visit: FieldVisit, given: unknown, index: number): Entity | Error {
  const { run } = visit;
  const found = readRepresentation(visit, given);
  if (typeof found === 'string') return new Error(`representations[${index}] ${found}`);

  const { declared, types, key, values } = found;
  // An entity interface is represented under its own name, and this subgraph knows the type.
  const known = types.find((it) => lastShown(run, it, values));
  const type = known ?? (types[0] as GraphQLObjectType);
  const id = planOf(type).id;
  const where = lastShown(run, type, values) ?? firstPlace(visit, declared, values);
  const represented = { ...fieldsThatFit(visit, type, given as Dictionary), ...values };

  const row = run.rows?.entityRow(types, key, values);
  const narrowest = known && !row ? known : declared;
  const __typename = isObjectType(narrowest) ? narrowest.name : undefined;
  // Without the union, an override that suits only another entity is a mistake, and not a change of type.
  const isUnionMocked = __typename && run.settings.mocksOf('_Entity').length > 0;

  const layers: Layer[] = [
    { value: { ...represented, __typename }, origin: REPRESENTED, checked: true },
  ];
  if (row) layers.push({ value: row, origin: ROW });
  if (row === null) layers.unshift({ value: null, origin: ROW });
  return {
    // A type's mock finds the key in its `args`, as it does under a field such as `user(id:)`.
    visit: { ...visit, args: { ...represented, ...visit.args } },
    shape: isUnionMocked ? innermost(visit.field.shape) : shapeOf(narrowest),
    layers,
    place: {
      ...where,
      steps: [index],
      id: (id && values[id.name]) ?? where.id,
      asked: { ...where.asked, ...values },
    },
  };
}

const isResolvable = ({ resolvable }: Key) => resolvable;

/** The type that it names and the key that it fits, or else what is wrong with it. */
function readRepresentation({ run: { schema } }: FieldVisit, given: unknown) {
  if (!isObject(given) || typeof given.__typename !== 'string')
    return `must be an object with a "__typename", but it is ${show(given, 60)}.`;
  const name = given.__typename;
  const declared = schema.getType(name) as GraphQLCompositeType | undefined;
  const keys = declared ? keysOf(declared).filter(isResolvable) : [];
  const types = declared && keys.length > 0 ? possibleTypes(schema, declared) : [];
  if (!declared || !types[0]) {
    const entities = Object.values(schema.getTypeMap())
      .filter((type) => type !== declared && keysOf(type).some(isResolvable))
      .map((type) => type.name);
    const advice = suggest(name, entities, 'types');
    return `has the type ${show(name, 60)}, which has no resolvable @key in this subgraph.${advice}`;
  }
  for (const key of keys) {
    const values = keyValues(types[0], key.fields, given);
    if (values) return { declared, types, key, values };
  }
  const wanted = keys.map(({ text }) => `"${text}"`).join(' or ');
  return `fits no key of ${name}. It needs ${wanted}, with values of the fields' types, but it is ${show(given, 120)}.`;
}

/** Beside the key, a gateway sends the fields that others `@requires`. */
function fieldsThatFit({ run }: FieldVisit, type: GraphQLObjectType, given: Dictionary) {
  return Object.fromEntries(
    Object.entries(given).filter(([name, value]) => {
      const field = planOf(type).field(name);
      return field && !mismatchIn(run.schema, field.shape, value);
    }),
  );
}

/** Where a root field that takes this key, as `product(upc:)`, has the entity. Else a place of its own. */
function firstPlace(
  { run, parent, info }: FieldVisit,
  type: GraphQLCompositeType,
  key: Dictionary,
): EntityPlace {
  const lookup = Object.values(parent.type.getFields()).find(({ args, type: result }) => {
    const shape = shapeOf(result);
    return (
      shape.kind === 'object' &&
      shape.type === type &&
      Object.keys(key).every((name) => args.some((it) => it.name === name)) &&
      args.every((it) => it.name in key || !isRequiredArgument(it))
    );
  });
  if (!lookup)
    return { seed: entitySeed(run.settings.seed, type as GraphQLObjectType, key), index: 0 };

  const others = { ...lookup, args: lookup.args.filter(({ name }) => !(name in key)) };
  const [node] = info.fieldNodes as [(typeof info.fieldNodes)[number]];
  const defaults = getArgumentValues(others, { ...node, arguments: [] });
  return { seed: fieldSeed(parent.seed, lookup.name, { ...defaults, ...key }), index: 0 };
}
