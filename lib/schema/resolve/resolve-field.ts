import { andThen, isPromise, type MaybeAsync } from '../../timing/maybe-async';
import { isArray, isError, isFunction, isObject } from '../../values/kinds';
import { statesFailure, successOf } from '../conventions/success';
import { entityFor, representationsIn } from '../federation';
import { cursorAt } from '../generate/cursors';
import { mix } from '../generate/hash';
import type { Place } from '../generate/identity';
import { MockList } from '../markers';
import { CALL_COST, isOverLimit, overLimitError } from '../run/budget';
import { DATA, GENERATED, type Layer, ROW, settle, toError } from '../run/layers';
import {
  throwIfTrial,
  checking,
  FixtureError,
  mismatchError,
  pathOf,
  type Run,
  type FieldVisit,
} from '../run/run';
import { statedValuesOf, resolverArguments } from '../run/stated-values';
import { checkLeaf, checkList, checkNull } from '../shapes/check-fixture';
import type { Shape, ShapeOf } from '../shapes/shapes';
import { makeObject } from './make-object';
import { DEFAULT_LENGTH, generatedLeaf, isNulled, limitFor, placeOf, within } from './place';

/** The value of one field: what the layers say, with the rest generated. */
export function resolveField(visit: FieldVisit): unknown {
  const { run, parent, field, info } = visit;
  const place = placeOf(visit);
  const key = String(info.path.key);
  // The id was settled when the object was made; only an override for an alias of it can differ.
  if (field === parent.plan.id && parent.id) {
    const ofAlias = key === field.name ? [] : statedValuesOf(visit, undefined, key);
    return resolveValue(visit, field.shape, [...ofAlias, parent.id], place);
  }
  const stated = statedValuesOf(visit, field.name, key);
  if (field.shape.kind !== 'leaf' && hasResolver(visit, stated)) run.count += CALL_COST;
  const candidates =
    run.rows && !run.mistake && !representationsIn(visit)
      ? run.rows.withRows(visit, stated, place)
      : stated;
  return resolveValue(visit, field.shape, candidates, place);
}

function hasResolver({ run: { realValues }, parent, field }: FieldVisit, stated: readonly Layer[]) {
  if (stated.some(({ value }) => isFunction(value))) return true;
  return realValues?.kind === 'resolvers' && !!realValues.resolverOf(parent.type.name, field.name);
}

/** Never throws: a field error is returned, as the executor expects of list items, and a mistake is noted. */
function resolveValue(
  visit: FieldVisit,
  shape: Shape,
  candidates: readonly Layer[],
  place: Place,
): unknown {
  const { run } = visit;
  if (run.mistake) return null;
  try {
    const value =
      candidates.length === 0
        ? complete(visit, shape, candidates, place)
        : settleAndComplete(visit, shape, candidates, place);
    return isPromise(value) ? recovering(run, value) : value;
  } catch (thrown) {
    return recover(run, thrown);
  }
}

function settleAndComplete(
  visit: FieldVisit,
  shape: Shape,
  stated: readonly Layer[],
  place: Place,
) {
  const settled = settle(stated, shape.kind !== 'leaf', resolverArguments(visit, place));
  return andThen(settled, (layers) => complete(visit, shape, layers, place));
}

const recovering = (run: Run, value: PromiseLike<unknown>) =>
  value.then(undefined, (thrown: unknown) => recover(run, thrown));

function recover(run: Run, thrown: unknown): Error | null {
  if (!(thrown instanceof FixtureError)) return toError(thrown);
  run.mistake ??= thrown;
  return null;
}

function complete(
  visit: FieldVisit,
  shape: Shape,
  layers: readonly Layer[],
  place: Place,
): MaybeAsync<unknown> {
  const { run } = visit;
  const top = layers[0];
  // Rows with nothing layered over them need no wrapping, which is what keeps large replies fast.
  if (top?.origin.kind === 'real' && run.realValues?.kind === 'rows' && !run.settings.hasMocks)
    return top.value;

  if (top && isError(top.value)) return toError(top.value);
  if (top?.value === null) return givenNull(visit, shape, top, place);
  if ((!top || top.origin === GENERATED) && !shape.required && run.fill) {
    if (place.asked === null || (run.settings.nulls > 0 && isNulled(visit, place))) return null;
  }
  if (shape.kind === 'list') return makeList(visit, shape, layers, place);
  if (shape.kind === 'leaf')
    return top ? givenLeaf(visit, shape, top, place) : makeLeaf(visit, shape, place);
  if (!top && run.settings.mocksOf(shape.type.name).length === 0) assertFilling(visit, place);
  return makeObject(visit, shape, layers, place);
}

function givenNull(visit: FieldVisit, shape: Shape, { origin }: Layer, place: Place): unknown {
  if (origin.kind === 'derived' && shape.required) return complete(visit, shape, [], place);
  if (origin.kind !== 'real') checking(visit, place, origin, () => checkNull(shape));
  return null;
}

function assertFilling(visit: FieldVisit, place: Place): void {
  if (visit.run.fill) return;
  const problem = 'the operation selects it, but the fixture lacks it and "fill" is false. Add it.';
  throw mismatchError(DATA, pathOf(visit, place), problem);
}

function givenLeaf(
  visit: FieldVisit,
  { type }: ShapeOf<'leaf'>,
  { value, origin }: Layer,
  place: Place,
) {
  if (origin.kind === 'derived') return value;
  if (origin.kind === 'real') return visit.run.realValues?.serialize?.(type.name, value) ?? value;
  return checking(visit, place, origin, () => checkLeaf(type, value));
}

function makeLeaf(visit: FieldVisit, shape: ShapeOf<'leaf'>, place: Place): unknown {
  const { run, parent, field } = visit;
  if (parent.place.isEdge && field.name === 'cursor') return cursorAt(parent.place.index);
  if (place.asked !== undefined && run.fill) {
    // A payload whose errors the test states must not claim success.
    const fails = place.asked === true && parent.place.call && successOf(parent.type)[field.name];
    return fails ? !parent.layers.some((it) => statesFailure(parent.type, it.value)) : place.asked;
  }
  const generate = () => {
    assertFilling(visit, place);
    if (place.id !== undefined && shape.type.name === 'ID') return place.id;
    return generatedLeaf(field, shape.type, parent.seed, place);
  };

  const mocks = run.settings.mocksOf(shape.type.name);
  if (mocks.length === 0) return generate();
  return andThen(settle(mocks, false, resolverArguments(visit, place)), (layers) =>
    layers.length > 0 ? complete(visit, shape, layers, place) : generate(),
  );
}

function makeList(
  visit: FieldVisit,
  shape: ShapeOf<'list'>,
  layers: readonly Layer[],
  place: Place,
) {
  const { run, parent, field, args } = visit;
  const lists = layers.map(({ value, origin, checked }) => {
    const isIterable = origin.kind === 'real' && isObject(value) && Symbol.iterator in value;
    const items = isIterable ? Array.from(value as Iterable<unknown>) : value;
    checking(visit, place, origin, () => checkList(items));
    return { items: items as readonly unknown[] | MockList<unknown>, origin, checked };
  });
  const representations = representationsIn(visit);
  if (lists.length === 0 && !representations) assertFilling(visit, place);

  const isOutermost = place.steps.length === 0;
  const isEdges = field.name === 'edges';
  const page = isOutermost && (isEdges || field.name === 'nodes') ? parent.page : undefined;
  const ids = isOutermost && isArray(args.ids) ? args.ids : undefined;
  const seed = page?.seed ?? mix(place.seed, place.index);
  const asked = isArray(place.asked) ? place.asked : undefined;
  const length =
    representations?.length ??
    lists[0]?.items.length ??
    page?.size ??
    Math.min(
      ids?.length ?? within(run.settings.lengthsOf(field), seed) ?? asked?.length ?? DEFAULT_LENGTH,
      limitFor(visit, place),
    );
  if (isOverLimit(run, run.count + length)) throw overLimitError(run);

  const item = (index: number) => {
    const candidates = lists.map(({ items, origin, checked }): Layer => {
      if (isArray(items)) return { value: items[index], origin, checked };
      const { item: value } = items;
      if (!isFunction(value)) return { value, origin };
      if (origin !== ROW) throwIfTrial(run);
      return { value, origin, produce: () => value(index, { ...args }) };
    });
    if (representations) return resolveEntity(visit, candidates, representations[index], index);
    const steps = isOutermost ? [index] : [...place.steps, index];
    const isEdge = page && isEdges;
    const position = index + (page?.start ?? 0);
    const at: Place = {
      seed,
      index: position,
      steps,
      id: ids?.[index],
      isEdge,
      asked: asked ? asked[position] : (place.asked ?? undefined),
      call: place.call,
      limit: undefined,
    };
    return resolveValue(visit, shape.item, candidates, at);
  };
  if (length > 100) return lazily(run, length, item);
  const items = [];
  while (items.length < length) items.push(item(items.length));
  return items;
}

function resolveEntity(visit: FieldVisit, stated: Layer[], representation: unknown, index: number) {
  const entity = entityFor(visit, representation, index);
  if (entity instanceof Error) return entity;
  return resolveValue(entity.visit, entity.shape, [...stated, ...entity.layers], entity.place);
}

/** The executor cannot be told to stop, but it can be given no more items. */
function* lazily(run: Run, length: number, item: (index: number) => unknown) {
  for (let index = 0; index < length && !run.mistake; index++) yield item(index);
}
