// Values follow from an object's id, and without one from where the object stands. A key such as
// `upc` does not lead back to that place, so a fake notes it for each entity that it shows.
import type { GraphQLObjectType } from 'graphql';
import { andThen, isPromise } from '../../timing/maybe-async';
import { canonical } from '../../values/json';
import { type Dictionary, isError, read } from '../../values/kinds';
import { memoize, obtain } from '../../values/memo';
import type { Place } from '../generate/identity';
import type { FakeSettings } from '../run/fake-settings';
import { FakeObject, type Resolvers, type Run } from '../run/run';
import { type FieldReader, type KeyFields, keysOf, keyValues } from '../shapes/entity-keys';
import { type FieldPlan, planOf } from '../shapes/shapes';

/** This is enough to make the same object again. `asked` has the values of its known keys. */
export type EntityPlace = Pick<Place, 'seed' | 'index' | 'id'> & { asked?: Dictionary };

/** This bounds the memory of a server that is never reset. The oldest go first. */
const MAX_KEYS = 100_000;

const shownBy = memoize<FakeSettings, Map<string, EntityPlace>>(() => new Map());

const nameOf = (type: GraphQLObjectType, key: Dictionary) => type.name + canonical(key);

export const lastShown = (run: Run, type: GraphQLObjectType, key: Dictionary) =>
  shownBy(run.settings).get(nameOf(type, key));

export const forgetEntities = (settings: FakeSettings): void => shownBy(settings).clear();

const namesIn = (fields: KeyFields): string[] =>
  fields.flatMap(({ name, below }) => [name, ...namesIn(below)]);

const hasOtherKeyThanId = (type: GraphQLObjectType) =>
  keysOf(type).some(({ fields }) => namesIn(fields).join() !== planOf(type).id?.name);

const keyFieldNames = memoize(
  (schema: Run['schema']) =>
    new Set(
      (Object.values(schema.getTypeMap()) as GraphQLObjectType[])
        .filter(hasOtherKeyThanId)
        .flatMap((type) => keysOf(type).flatMap(({ fields }) => namesIn(fields))),
    ),
);

/** The same resolvers, watched for keys. Call `note` when the operation has run. */
export function watchKeys<T>(
  run: Run,
  plain: Resolvers<T>,
): { resolvers: Resolvers<T>; note(): void } {
  const names = keyFieldNames(run.schema);
  const values = new Map<FakeObject, Dictionary>();
  const watched = (source: unknown, { name }: FieldPlan, result: unknown) => {
    if (!(source instanceof FakeObject) || result === undefined) return result;
    const own = obtain(values, source, () => ({}));
    if (!names.has(name)) return result;
    const keep = (value: unknown) => (own[name] = value);
    return isPromise(result) ? andThen(result, keep) : keep(result);
  };
  const fieldOf: FieldReader = (object, name) => {
    if (!(object instanceof FakeObject)) return read(object as Dictionary, name);
    const id = name === object.plan.id?.name ? object.id?.value : undefined;
    const value = values.get(object)?.[name] ?? id ?? object.asked?.[name];
    return isError(value) ? undefined : value;
  };
  return {
    resolvers:
      names.size === 0
        ? plain
        : {
            ...plain,
            resolve: (source, field, ...rest) =>
              watched(source, field, plain.resolve(source, field, ...rest)),
            shortcut: (source, field) => watched(source, field, plain.shortcut(source, field)),
          },
    note() {
      for (const object of values.keys())
        if (hasOtherKeyThanId(object.type)) note(run, object, fieldOf);
    },
  };
}

function note(run: Run, object: FakeObject, fieldOf: FieldReader): void {
  const { type, place, id } = object;
  const shown = shownBy(run.settings);
  const keys = keysOf(type)
    .map(({ fields }) => keyValues(type, fields, object, fieldOf))
    .filter((it) => it !== undefined);
  const names = keys.map((key) => nameOf(type, key));
  // An earlier reply may have shown another of its keys.
  const earlier = id && names.map((it) => shown.get(it)).find((it) => it?.id === id.value);
  const asked = Object.assign({}, earlier?.asked, ...keys) as Dictionary;
  for (const name of names) {
    shown.delete(name);
    shown.set(name, { seed: place.seed, index: place.index, id: id?.value, asked });
  }
  if (shown.size <= MAX_KEYS) return;
  for (const oldest of [...shown.keys()].slice(0, MAX_KEYS / 10)) shown.delete(oldest);
}
