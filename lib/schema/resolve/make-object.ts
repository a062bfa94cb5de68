import type { GraphQLCompositeType, GraphQLObjectType } from 'graphql';
import { all, andThen, attempt, type MaybeAsync } from '../../timing/maybe-async';
import { type Dictionary, isArray, isError, isFunction, isPlainObject } from '../../values/kinds';
import { hashText, mix } from '../generate/hash';
import type { Place } from '../generate/identity';
import { CALL_COST } from '../run/budget';
import { type Layer, REAL, REPRESENTED, ROW, settle, toError } from '../run/layers';
import { checking, FakeObject, IS_NULL, type PendingObject, type Visit } from '../run/run';
import { resolverArguments } from '../run/stated-values';
import { checkNull, checkObject } from '../shapes/check-fixture';
import type { ShapeOf } from '../shapes/shapes';
import { DEFAULT_TOTAL, paginate } from './connection';
import { identify, identifyByMocks } from './identify';
import { checkLayer, chooseType, selectedKeys, typesFor } from './object-type';
import { askedOf, within } from './place';

type ObjectLayer = Layer<Dictionary | undefined>;

const NONE: readonly ObjectLayer[] = [];

/** Settles an object's type, id and layers. Its fields are resolved only when the executor asks. */
export function makeObject(
  visit: Visit,
  shape: ShapeOf<'object'>,
  given: readonly Layer[],
  place: Place,
): MaybeAsync<FakeObject | null> {
  const pending = { visit, shape, place };
  const { settings, realValues, rows } = visit.run;
  if (given.length === 0 && shape.isConcrete && !settings.hasMocks && !realValues && !rows) {
    const object = newObject(pending, shape.type as GraphQLObjectType, NONE);
    void identify(pending, object);
    return paged(pending, object);
  }
  return fromLayers(pending, given);
}

function newObject(pending: PendingObject, type: GraphQLObjectType, given: readonly ObjectLayer[]) {
  const { visit, place } = pending;
  const selected = given[0]?.origin.kind === 'data' ? selectedKeys(visit) : undefined;
  const object = new FakeObject(type, place, 0, given, selected);
  // An id is about to give it another.
  if (!(object.plan.id && visit.field && visit.run.fill))
    object.seed = hashText(mix(place.seed, place.index), type.name);
  if (visit.run.fill && (place.asked !== undefined || place.call))
    object.asked = askedOf(pending, type);
  return object;
}

function paged({ visit, shape, place }: PendingObject, object: FakeObject): FakeObject {
  if (shape.isConnection && visit.field) {
    const { settings, fill, rows } = visit.run;
    const usual = isArray(place.asked) ? place.asked.length : DEFAULT_TOTAL;
    const total = within(settings.totalsOf(visit.field, object.type), place.seed) ?? usual;
    paginate(object, visit.args, total, fill, rows?.offsetOf(object, visit));
  }
  return object;
}

function fromLayers(
  pending: PendingObject,
  given: readonly Layer[],
): MaybeAsync<FakeObject | null> {
  const { visit, shape, place } = pending;
  const layers = given.map((layer) => asObjectLayer(pending, layer));
  const make = () => {
    if (shape.isConcrete) return withType(pending, shape.type as GraphQLObjectType, layers);
    return andThen(typeMocks(pending, shape.type, place, layers), (mocks) =>
      andThen(chooseType(pending, [...layers, ...mocks]), ({ type, kept }) => {
        const [own, abstract] = [layers, mocks].map((list) =>
          list.filter((it) => kept.includes(it)),
        );
        return withType(pending, type, own ?? [], abstract);
      }),
    );
  };
  if (shape.isConcrete && !visit.run.settings.hasMocks) return make();
  return attempt<FakeObject | null>(make, (thrown) => {
    if (thrown === IS_NULL) return null;
    throw thrown;
  });
}

function asObjectLayer({ visit, shape, place }: PendingObject, layer: Layer): Layer<Dictionary> {
  const { origin, checked } = layer;
  const { rows } = visit.run;
  const isWritten = (origin.kind === 'data' || origin.kind === 'mock') && !checked;
  const value = rows && isWritten ? rows.withoutRowKeys(shape, layer.value) : layer.value;
  if (origin.kind !== 'real') checking(visit, place, origin, () => checkObject(shape, value));
  return (value === layer.value ? layer : { ...layer, value }) as Layer<Dictionary>;
}

const hasOnlyScalars = ({ value }: Layer) =>
  isPlainObject(value) &&
  !value.__typename &&
  Object.values(value).every((it) => typeof it !== 'object' && !isFunction(it));

/** The results of `mocks[Type]`. One that is null or an Error decides, unless something stronger spoke. */
function typeMocks(
  pending: PendingObject,
  type: GraphQLCompositeType,
  at: Place,
  stronger: readonly Layer[],
) {
  const { visit, shape, place } = pending;
  const { settings, isTrial, onlyScalars } = visit.run;
  const mocks = settings.mocksOf(type.name);
  if (mocks.length === 0 || (isTrial && onlyScalars.get(type))) return [];
  if (onlyScalars.get(type) === false && mocks.some(({ value }) => isFunction(value)))
    visit.run.count += CALL_COST;
  return andThen(settle(mocks, true, resolverArguments(visit, at)), (layers) => {
    if (!isTrial && onlyScalars.get(type) !== false)
      onlyScalars.set(type, layers.every(hasOnlyScalars));
    const [top] = layers;
    if (!top || !(top.value === null || isError(top.value))) {
      return layers.map((layer) => asObjectLayer(pending, layer));
    }
    if (stronger.some(({ origin }) => origin !== REPRESENTED)) return [];
    if (top.value !== null) throw toError(top.value);
    checking(visit, place, top.origin, () => checkNull(shape));
    throw IS_NULL;
  });
}

function withType(
  pending: PendingObject,
  type: GraphQLObjectType,
  given: Layer<Dictionary>[],
  abstractMocks: Layer<Dictionary>[] = [],
): MaybeAsync<FakeObject> {
  const { visit, shape, place } = pending;
  const { settings, realValues, rows } = visit.run;
  for (const layer of given) checkLayer(pending, type, layer);

  const object = newObject(pending, type, given);
  if (realValues?.kind === 'resolvers' && !given.some(({ origin }) => origin === REAL)) {
    const afterData = given.filter(({ origin }) => origin.kind === 'data').length;
    object.layers = (given as ObjectLayer[]).toSpliced(afterData, 0, {
      value: undefined,
      origin: REAL,
    });
  }

  const finish = () => paged(pending, object);
  const identified = andThen(identify(pending, object), () => rows?.attachRow(object));
  if (!settings.hasMocks) return andThen(identified, finish);

  // The id comes first, so that a type mock gets the same `context.seed` for the same entity.
  return andThen(identified, () => {
    const at = { seed: object.seed, index: 0, steps: place.steps };
    const lists = [type, ...type.getInterfaces()].map((owner) =>
      owner === shape.type && !shape.isConcrete
        ? abstractMocks
        : andThen(typeMocks(pending, owner, at, given), (mocks) =>
            mocks.filter((layer) => typesFor(pending, owner, layer).includes(type)),
          ),
    );
    return andThen(all(lists), (settled) => {
      const mocks = [...new Set([...settled.flat(), ...abstractMocks])];
      for (const layer of mocks) checkLayer(pending, type, layer);
      mocks.push(...settings.wildcardsOf(type));
      const layers = [...object.layers, ...mocks];
      const rank = ({ origin }: ObjectLayer) =>
        Number(origin === ROW || (origin === REAL && realValues?.kind === 'rows'));
      object.layers = layers.sort((one, other) => rank(one) - rank(other));
      return andThen(identifyByMocks(pending, object, mocks), finish);
    });
  });
}
