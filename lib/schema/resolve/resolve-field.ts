import type { GraphQLResolveInfo } from 'graphql';
import { andThen, attempt, type MaybeAsync } from '../../timing/maybe-async';
import { type Dictionary, isArray, isError, isFunction, isObject } from '../../values/kinds';
import { mix } from '../generate/hash';
import { fieldSeed, generateId, type Place, requestedId } from '../generate/identity';
import { between } from '../generate/values';
import { MockList } from '../markers';
import { cursorAt } from './connection';
import { checkLeaf, checkList, checkNull } from './check-fixture';
import { DATA, type Layer, settle, toError } from './layers';
import { makeObject } from './make-object';
import { statedValuesOf, resolverArguments } from './stated-values';
import {
  checking,
  type FakeObject,
  FixtureError,
  mismatchError,
  pathOf,
  type Run,
  type Visit,
} from './run';
import { type FieldPlan, planOf, type Shape, type ShapeOf } from './shapes';
import { assertRoomFor, countValue, DEFAULT_LENGTH } from './size';

type FieldVisit = Required<Visit>;

const NO_STEPS: readonly number[] = [];

/** The value of one field: what the layers say, with the rest generated. */
export function resolveField(
  run: Run,
  parent: FakeObject,
  args: Dictionary,
  info: GraphQLResolveInfo,
) {
  const plan = planOf(parent.type);
  const field = plan.field(info.fieldName) as FieldPlan;
  const visit = { run, parent, field, args, info };
  const key = String(info.path.key);
  // The id was settled when the object was made; only an override for an alias of it can differ.
  const candidates =
    field === plan.id && parent.id
      ? [...(key === field.name ? [] : statedValuesOf(visit, undefined, key)), parent.id]
      : statedValuesOf(visit, field.name, key);
  return resolveValue(visit, field.shape, candidates, placeOf(visit));
}

function placeOf({ parent, field, args }: FieldVisit): Place {
  if (parent.place.isEdge && field.name === 'node') {
    return { seed: parent.place.seed, index: parent.place.index, steps: NO_STEPS };
  }
  const { shape, takesArguments } = field;
  const paged = shape.kind === 'object' && shape.isConnection;
  const seed = fieldSeed(parent.seed, field.name, takesArguments ? args : undefined, paged);
  const id =
    takesArguments && !paged && shape.kind !== 'list' ? requestedId(args, shape.type) : undefined;
  return { seed, index: 0, steps: NO_STEPS, id };
}

/** Never throws: a field error is returned, as graphql expects of list items, and a mistake is noted. */
function resolveValue(
  visit: FieldVisit,
  shape: Shape,
  candidates: readonly Layer[],
  place: Place,
): unknown {
  const { run } = visit;
  if (run.mistake) return null;
  return attempt(
    () => {
      if (candidates.length === 0) return complete(visit, shape, candidates, place);
      const settled = settle(candidates, shape.kind !== 'leaf', resolverArguments(visit, place));
      return andThen(settled, (layers) => complete(visit, shape, layers, place));
    },
    (thrown) => {
      if (!(thrown instanceof FixtureError)) return toError(thrown);
      run.mistake ??= thrown;
      return null;
    },
  );
}

function complete(
  visit: FieldVisit,
  shape: Shape,
  layers: readonly Layer[],
  place: Place,
): MaybeAsync<unknown> {
  const { run } = visit;
  const [top] = layers;
  if (top?.origin.kind !== 'real') countValue(run);
  // Rows with nothing layered over them need no wrapping, which is what keeps large replies fast.
  else if (run.realValues?.kind === 'rows' && !run.settings.hasMocks) return top.value;

  if (top && isError(top.value)) return toError(top.value);
  if (top?.value === null) {
    if (top.origin.kind === 'derived' && shape.required) return complete(visit, shape, [], place);
    if (top.origin.kind !== 'real') checking(visit, place, top.origin, () => checkNull(shape));
    return null;
  }
  if (shape.kind === 'list') return makeList(visit, shape, layers, place);
  if (shape.kind === 'leaf')
    return top ? givenLeaf(visit, shape, top, place) : makeLeaf(visit, shape, place);
  if (!top && run.settings.mocksOf(shape.type.name).length === 0) assertFilling(visit, place);
  return makeObject(visit, shape, layers, place);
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
  const generate = () => {
    assertFilling(visit, place);
    if (place.id !== undefined && shape.type.name === 'ID') return place.id;
    if (field.idOf) {
      const seed = fieldSeed(parent.seed, field.idOf.name);
      return generateId(field.idOf.type, shape.type.name, { ...place, seed });
    }
    const n = place.seed + place.index;
    return field.generate?.(n, place.steps.length > 0 ? n : parent.seed);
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
  if (lists.length === 0) assertFilling(visit, place);

  const isOutermost = place.steps.length === 0;
  const isEdges = field.name === 'edges';
  const page = isOutermost && (isEdges || field.name === 'nodes') ? parent.page : undefined;
  const ids = isOutermost && isArray(args.ids) ? args.ids : undefined;
  const seed = page?.seed ?? mix(place.seed, place.index);
  const [min, max] = run.settings.lengthsOf(field) ?? [DEFAULT_LENGTH, DEFAULT_LENGTH];
  const length = lists[0]?.items.length ?? page?.size ?? ids?.length ?? between(min, max)(seed);
  if (lists[0]?.origin.kind !== 'real') assertRoomFor(run, length);

  const item = (index: number) => {
    const candidates = lists.map(({ items, origin, checked }): Layer => {
      if (isArray(items)) return { value: items[index], origin, checked };
      const { item: value } = items;
      return isFunction(value)
        ? { value, origin, produce: () => value(index, args) }
        : { value, origin };
    });
    const steps = [...place.steps, index];
    const isEdge = page && isEdges;
    const at = { seed, index: index + (page?.start ?? 0), steps, id: ids?.[index], isEdge };
    return resolveValue(visit, shape.item, candidates, at);
  };
  return length <= 100
    ? Array.from({ length }, (_, index) => item(index))
    : lazily(run, length, item);
}

/** graphql cannot be told to stop, but it can be given no more items. */
function* lazily(run: Run, length: number, item: (index: number) => unknown) {
  for (let index = 0; index < length && !run.mistake; index++) yield item(index);
}
