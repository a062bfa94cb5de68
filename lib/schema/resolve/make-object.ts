import type { GraphQLCompositeType, GraphQLObjectType } from 'graphql';
import { all, andThen, attempt, type MaybeAsync } from '../../timing/maybe-async';
import { type Dictionary, isArray, isError } from '../../values/kinds';
import { hashText, mix } from '../generate/hash';
import type { Place } from '../generate/identity';
import { type Layer, REAL, REPRESENTED, ROW, settle, toError } from '../run/layers';
import { checking, FakeObject, IS_NULL, type Making, type Visit } from '../run/run';
import { resolverArguments } from '../run/stated-values';
import { checkNull, checkObject } from '../shapes/check-fixture';
import type { ShapeOf } from '../shapes/shapes';
import { DEFAULT_TOTAL, paginate } from './connection';
import { identify, identifyByMocks } from './identify';
import { checkLayer, chooseType, selectedKeys, typesFor } from './object-type';
import { askedOf } from './place';
import { within } from './size';

type ObjectLayer = Layer<Dictionary | undefined>;

const NONE: readonly ObjectLayer[] = [];

/** Settles an object's type, id and layers. Its fields are resolved only when the executor asks. */
export function makeObject(
  visit: Visit,
  shape: ShapeOf<'object'>,
  given: readonly Layer[],
  place: Place,
): MaybeAsync<FakeObject | null> {
  const making = { visit, shape, place };
  const { settings, realValues, rows } = visit.run;
  if (given.length === 0 && shape.isConcrete && !settings.hasMocks && !realValues && !rows) {
    const object = newObject(making, shape.type as GraphQLObjectType, NONE);
    void identify(making, object);
    return paged(making, object);
  }
  return fromLayers(making, given);
}

function newObject(making: Making, type: GraphQLObjectType, given: readonly ObjectLayer[]) {
  const { visit, place } = making;
  const selected = given[0]?.origin.kind === 'data' ? selectedKeys(visit) : undefined;
  const object = new FakeObject(type, place, 0, given, selected);
  // An id is about to give it another.
  if (!(object.plan.id && visit.field && visit.run.fill))
    object.seed = hashText(mix(place.seed, place.index), type.name);
  if (visit.run.fill && (place.asked !== undefined || place.call))
    object.asked = askedOf(making, type);
  return object;
}

function paged({ visit, shape, place }: Making, object: FakeObject): FakeObject {
  if (shape.isConnection && visit.field) {
    const { settings, fill, rows } = visit.run;
    const usual = isArray(place.asked) ? place.asked.length : DEFAULT_TOTAL;
    const total = within(settings.totalsOf(visit.field, object.type), place.seed) ?? usual;
    paginate(object, visit.args, total, fill, rows?.offsetOf(object, visit));
  }
  return object;
}

function fromLayers(making: Making, given: readonly Layer[]): MaybeAsync<FakeObject | null> {
  const { visit, shape, place } = making;
  const layers = given.map((layer) => asObjectLayer(making, layer));
  const make = () => {
    if (shape.isConcrete) return withType(making, shape.type as GraphQLObjectType, layers);
    return andThen(typeMocks(making, shape.type, place, layers), (mocks) =>
      andThen(chooseType(making, [...layers, ...mocks]), ({ type, kept }) => {
        const [own, abstract] = [layers, mocks].map((list) =>
          list.filter((it) => kept.includes(it)),
        );
        return withType(making, type, own ?? [], abstract);
      }),
    );
  };
  if (shape.isConcrete && !visit.run.settings.hasMocks) return make();
  return attempt<FakeObject | null>(make, (thrown) => {
    if (thrown === IS_NULL) return null;
    throw thrown;
  });
}

function asObjectLayer({ visit, shape, place }: Making, layer: Layer): Layer<Dictionary> {
  const { origin, checked } = layer;
  const { rows } = visit.run;
  const isWritten = (origin.kind === 'data' || origin.kind === 'mock') && !checked;
  const value = rows && isWritten ? rows.withoutRowKeys(shape, layer.value) : layer.value;
  if (origin.kind !== 'real') checking(visit, place, origin, () => checkObject(shape, value));
  return (value === layer.value ? layer : { ...layer, value }) as Layer<Dictionary>;
}

/** The results of `mocks[Type]`. One that is null or an Error decides, unless something stronger spoke. */
function typeMocks(
  making: Making,
  type: GraphQLCompositeType,
  at: Place,
  stronger: readonly Layer[],
) {
  const { visit, shape, place } = making;
  const mocks = visit.run.settings.mocksOf(type.name);
  if (mocks.length === 0) return [];
  return andThen(settle(mocks, true, resolverArguments(visit, at)), (layers) => {
    const [top] = layers;
    if (!top || !(top.value === null || isError(top.value))) {
      return layers.map((layer) => asObjectLayer(making, layer));
    }
    if (stronger.some(({ origin }) => origin !== REPRESENTED)) return [];
    if (top.value !== null) throw toError(top.value);
    checking(visit, place, top.origin, () => checkNull(shape));
    throw IS_NULL;
  });
}

function withType(
  making: Making,
  type: GraphQLObjectType,
  given: Layer<Dictionary>[],
  abstractMocks: Layer<Dictionary>[] = [],
): MaybeAsync<FakeObject> {
  const { visit, shape, place } = making;
  const { settings, realValues, rows } = visit.run;
  for (const layer of given) checkLayer(making, type, layer);

  const object = newObject(making, type, given);
  if (realValues?.kind === 'resolvers' && !given.some(({ origin }) => origin === REAL)) {
    const afterData = given.filter(({ origin }) => origin.kind === 'data').length;
    object.layers = (given as ObjectLayer[]).toSpliced(afterData, 0, {
      value: undefined,
      origin: REAL,
    });
  }

  const finish = () => paged(making, object);
  const identified = andThen(identify(making, object), () => rows?.attachRow(object));
  if (!settings.hasMocks) return andThen(identified, finish);

  // The id comes first, so that a type mock gets the same `context.seed` for the same entity.
  return andThen(identified, () => {
    const at = { seed: object.seed, index: 0, steps: place.steps };
    const lists = [type, ...type.getInterfaces()].map((owner) =>
      owner === shape.type && !shape.isConcrete
        ? abstractMocks
        : andThen(typeMocks(making, owner, at, given), (mocks) =>
            mocks.filter((layer) => typesFor(making, owner, layer).includes(type)),
          ),
    );
    return andThen(all(lists), (settled) => {
      const mocks = [...new Set([...settled.flat(), ...abstractMocks])];
      for (const layer of mocks) checkLayer(making, type, layer);
      mocks.push(...settings.wildcardsOf(type));
      const layers = [...object.layers, ...mocks];
      const rank = ({ origin }: ObjectLayer) =>
        Number(origin === ROW || (origin === REAL && realValues?.kind === 'rows'));
      object.layers = layers.sort((one, other) => rank(one) - rank(other));
      return andThen(identifyByMocks(making, object, mocks), finish);
    });
  });
}
