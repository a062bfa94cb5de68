import { andThen, type MaybeAsync } from '../../timing/maybe-async';
import { type Dictionary, isError } from '../../values/kinds';
import { entitySeed, generateId } from '../generate/identity';
import { DERIVED, GENERATED, type Layer, REAL, ROW, settle } from '../run/layers';
import type { FakeObject, PendingObject, Visit } from '../run/run';
import { statedValuesOf, resolverArguments } from '../run/stated-values';

function settleId(
  { visit, place }: PendingObject,
  object: FakeObject,
  candidates: readonly Layer[],
) {
  const inside = { ...visit, parent: object, args: {} };
  return andThen(settle(candidates, false, resolverArguments(inside, place)), ([id]) => {
    if (id) setId(visit, object, id);
  });
}

function setId({ run, field }: Visit, object: FakeObject, id: Layer): void {
  object.id = id;
  // The root stays where it stands, even if it implements Node.
  if (field && !isError(id.value))
    object.seed = entitySeed(run.settings.seed, object.type, id.value);
}

/** The given id, else the one that the arguments ask for, else a generated one. */
export function identify(pending: PendingObject, object: FakeObject): MaybeAsync<void> {
  const { visit, place } = pending;
  const field = object.plan.id;
  if (!field) return;
  if (visit.run.fill) {
    const scalar = field.shape.type;
    const asked = place.id ?? object.asked?.[field.name];
    const requested = scalar.name === 'Int' && !Number.isInteger(Number(asked)) ? undefined : asked;
    const usable = typeof requested === 'string' || typeof requested === 'number';
    const value = usable ? requested : generateId(object.type, scalar, place);
    setId(visit, object, { value, origin: usable ? DERIVED : GENERATED });
  }
  return object.layers.length > 0 ? statedId(pending, object, field.name) : undefined;
}

function statedId(pending: PendingObject, object: FakeObject, name: string): MaybeAsync<void> {
  const { visit } = pending;
  const given = statedValuesOf({ ...visit, parent: object, args: {} }, name, name);
  const { row } = object;
  const all = row ? [...given, { value: row[name], origin: ROW }] : given;
  return all.length > 0 ? settleId(pending, object, all) : undefined;
}

/** Mocks outrank a generated id, and the id of a row. */
export function identifyByMocks(
  pending: PendingObject,
  object: FakeObject,
  mocks: Layer<Dictionary>[],
): MaybeAsync<void> {
  const { visit, place } = pending;
  const field = object.plan.id;
  const origin = object.id?.origin ?? GENERATED;
  const isRow = origin === ROW || (origin === REAL && visit.run.realValues?.kind === 'rows');
  // A trial only measures the reply, whose size this id does not change.
  if (!field || visit.run.isTrial || !(origin.kind === 'derived' || isRow)) return;
  const ofType = mocks.map((layer) => ({ ...layer, value: layer.value[field.name] }));
  const ofScalar =
    origin !== GENERATED || place.id !== undefined
      ? []
      : visit.run.settings.mocksOf(field.shape.type.name);
  return settleId(pending, object, [...ofType, ...ofScalar]);
}
