import { type Dictionary, isFunction, read } from '../../values/kinds';
import { mix } from '../generate/hash';
import { fieldSeed, type Place } from '../generate/identity';
import type { Layer, ResolverArguments } from './layers';
import { throwIfTrial, type FakeObject, type Visit } from './run';

const NONE: readonly Layer[] = [];

/** What each layer of the visit's parent says of a field. Only `data` knows of aliases. */
export function statedValuesOf(
  visit: Visit,
  name: string | undefined,
  key: string,
): readonly Layer[] {
  const { parent } = visit;
  if (!parent?.layers.length) return NONE;
  const stated: Layer[] = [];
  for (const { value: object, origin, checked } of parent.layers) {
    if (origin.kind === 'real') {
      const produce = name === undefined ? undefined : realResolver(visit, parent, object, name);
      if (produce) stated.push({ value: undefined, origin, produce });
      continue;
    }
    if (!object || origin.kind === 'row') continue;
    const isData = origin.kind === 'data';
    let value = isData ? read(object, key) : undefined;
    // In `data`, a field's name also serves its aliases, unless it is selected under that name too.
    if (value === undefined && name !== undefined && !(isData && parent.selected?.has(name))) {
      value = read(object, name);
    }
    if (value !== undefined) stated.push({ value, origin, checked });
  }
  return stated;
}

/** `source` is missing for a generated object, whose type may still have resolvers. */
function realResolver(
  { run, args, info }: Visit,
  parent: FakeObject,
  source: Dictionary | undefined,
  name: string,
) {
  const resolver = run.realValues?.resolverOf(parent.type.name, name);
  if (resolver) return () => resolver(source ?? parentView(parent), args, run.context, info);
  if (!source) return undefined;
  return () => {
    const value = read(source, name);
    return isFunction(value) ? value.call(source, args, run.context, info) : value;
  };
}

export function resolverArguments(visit: Visit, { seed, index }: Place): ResolverArguments {
  return () => {
    const { run, parent, args, info } = visit;
    throwIfTrial(run);
    const context = Object.create(Object.getPrototypeOf(run.context) as object | null) as object;
    Object.assign(context, { headers: {} }, run.context, { seed: mix(seed, index) });
    // A getter, as the indexes must be checked against the rows from the time that they are used.
    if (run.handOut && !('db' in context))
      Object.defineProperty(context, 'db', {
        get: run.handOut,
        set: (db: unknown) => void Object.defineProperty(context, 'db', { value: db }),
        configurable: true,
      });
    return [parent ? parentView(parent) : {}, { ...args }, context, info];
  };
}

/** The `parent` of a resolver: the values given for the object, and on demand its generated leaves. */
function parentView(object: FakeObject): Dictionary {
  const { plan } = object;
  const entries = object.layers
    .toReversed()
    .flatMap(({ value }) => Object.entries(value ?? {}))
    .filter(([, value]) => value !== undefined && !isFunction(value));
  if (plan.id && object.id) entries.push([plan.id.name, object.id.value]);

  return new Proxy(Object.fromEntries(entries), {
    get(given, key): unknown {
      if (typeof key !== 'string' || key in given) return Reflect.get(given, key);
      if (key === '__typename') return object.type.name;
      const field = plan.field(key);
      if (field?.shape.kind !== 'leaf') return undefined;
      const asked = object.asked && read(object.asked, key);
      return asked ?? field.generate(fieldSeed(object.seed, key), object.seed);
    },
  });
}
