// Which type an object is, and whether its layers suit that type.
import { type GraphQLCompositeType, GraphQLError, type GraphQLObjectType } from 'graphql';
import { collectFields, type Fields, subSelections } from '../../documents/selection';
import { andThen } from '../../timing/maybe-async';
import { type Dictionary, isObject } from '../../values/kinds';
import { memoize, obtain } from '../../values/memo';
import { successTypes } from '../conventions/success';
import { hashText, mix, pick } from '../generate/hash';
import { isIdOf } from '../generate/identity';
import { orVisible } from '../generate/visible';
import { MockConnection } from '../markers';
import { DERIVED, type Layer, REAL, ROW } from '../run/layers';
import { checking, IS_NULL, type PendingObject, type Visit } from '../run/run';
import { fittingTypes, checkWhole } from '../shapes/check-fixture';
import { planOf, possibleTypes } from '../shapes/shapes';

const selections = new WeakMap<object, Fields>();

/** Every key that the operation selects here, for whichever type. */
export function selectedKeys({ run, field, info }: Visit): Fields {
  const { node, document } = run.operation;
  const collect = () =>
    collectFields(field ? subSelections(info.fieldNodes) : [node.selectionSet], document);
  return obtain(selections, field ? info.fieldNodes : node, collect);
}

const namesIn = memoize(
  (fields: Fields) => new Set(Array.from(fields.values(), ([{ name }]) => name.value)),
);

export function typesFor(
  { visit, place }: PendingObject,
  declared: GraphQLCompositeType,
  layer: Layer<Dictionary>,
) {
  const { value, origin } = layer;
  const selected = origin.kind === 'data' ? selectedKeys(visit) : undefined;
  return checking(visit, place, origin, () =>
    fittingTypes(visit.run.schema, declared, value, selected),
  );
}

/** Each layer narrows the choice. One that contradicts a stronger layer is dropped. */
export function chooseType(pending: PendingObject, layers: Layer<Dictionary>[]) {
  const { visit, shape, place } = pending;
  const { schema, realValues, context, settings, rows } = visit.run;
  const isReal = ({ origin }: Layer) => origin === REAL || origin === ROW;
  const real = layers.find(isReal)?.value;
  const realType =
    real && (real.__typename ?? realValues?.typeOf?.(shape.type.name, real, context, visit.info));

  return andThen(realType, (realName) => {
    let types = possibleTypes(schema, shape.type);
    const kept = layers.filter((layer) => {
      if (isReal(layer) && realName === undefined) return true;
      const fitting = isReal(layer)
        ? types.filter(({ name }) => name === realName)
        : typesFor(pending, shape.type, layer);
      const narrowed = types.filter((type) => fitting.includes(type));
      if (narrowed.length > 0) types = narrowed;
      return narrowed.length > 0;
    });
    if (types.length === 0) {
      if (!shape.required) throw IS_NULL;
      throw new GraphQLError(`No type implements ${shape.type.name}.`);
    }
    const { id, seed, index, asked, call } = place;
    const n = id === undefined ? mix(seed, index) : hashText(settings.seed, JSON.stringify(id));
    const wanted = id ?? (isObject(asked) ? asked.id : undefined);
    const row = rows?.findById(types, kept.find(({ value }) => value.id)?.value.id ?? wanted);
    const usual = row?.type ?? types.find((type) => isIdOf(type, wanted)) ?? pick(types, n);
    const good = call && call.kind !== 'lookup' ? successTypes(types) : types;
    return { type: orVisible(good.includes(usual) ? usual : pick(good, n), good, n), kept };
  });
}

/** Checks the keys, and whole any value that resolving the selection will not reach. */
export function checkLayer(
  pending: PendingObject,
  type: GraphQLObjectType,
  layer: Layer<Dictionary>,
): void {
  const { value, origin, checked } = layer;
  if (checked || [REAL, ROW, DERIVED].includes(origin) || value instanceof MockConnection) return;
  typesFor(pending, type, layer);

  const { visit, place } = pending;
  const selected = selectedKeys(visit);
  for (const key of Object.keys(value)) {
    if (selected.has(key) || namesIn(selected).has(key)) continue;
    const field = planOf(type).field(key);
    if (!field) continue;
    checking(visit, place, origin, () =>
      checkWhole(visit.run.schema, field.shape, value[key], [key]),
    );
  }
}
