// What follows from where a value stands: its seed, and what the request says of it.
import type { GraphQLLeafType, GraphQLObjectType } from 'graphql';
import { type Dictionary, isArray, isObject, read } from '../../values/kinds';
import { echoOf, plainResultOf, valuesFor } from '../conventions/echo';
import { limitOf } from '../conventions/input';
import { isPayload } from '../conventions/success';
import { fallsInShare } from '../generate/hash';
import { type Call, fieldSeed, generateId, type Place, requestedId } from '../generate/identity';
import { between } from '../generate/values';
import type { PendingObject, FieldVisit } from '../run/run';
import { type FieldPlan, innermost, planOf } from '../shapes/shapes';

export const DEFAULT_LENGTH = 2;

const NO_STEPS: readonly number[] = [];

export function placeOf(visit: FieldVisit): Place {
  const { run, parent, field, args } = visit;
  const { shape, name, takesArguments } = field;
  const place: Place = {
    seed: parent.place.seed,
    index: 0,
    steps: NO_STEPS,
    id: undefined,
    isEdge: undefined,
    asked: parent.asked && read(parent.asked, name),
    call: undefined,
    limit: undefined,
  };
  if (parent.place.isEdge && name === 'node') {
    place.index = parent.place.index;
    return place;
  }
  const paged = shape.kind === 'object' && shape.isConnection;
  place.seed = fieldSeed(parent.seed, name, takesArguments ? args : undefined, paged);
  if (run.operation.kind === 'mutation') place.call = mutationCall(visit);
  if (place.call?.kind === 'mutation') place.asked ??= plainResultOf(run.schema, shape, place.call);
  if (takesArguments && !paged) {
    place.limit = limitOf(args);
    if (shape.kind !== 'list') place.id = requestedId(args, shape.type);
    if (shape.kind === 'object') place.call ??= { kind: 'lookup', name, args };
  }
  return place;
}

/** Whether a mutation only groups others, as `post` in `mutation { post { create(…) } }`. */
function isNamespace({ shape, takesArguments }: FieldPlan): boolean {
  if (takesArguments || shape.kind !== 'object' || !shape.isConcrete) return false;
  const fields = planOf(shape.type as GraphQLObjectType).fields();
  return isPayload(shape.type) && fields.some((it) => it.takesArguments);
}

function mutationCall({ parent, field, args, info }: FieldVisit): Call | undefined {
  const { name } = field;
  if (!info.path.prev) return { kind: isNamespace(field) ? 'part' : 'mutation', name, args };
  const { call } = parent.place;
  if (!call || call.kind === 'lookup' || !isPayload(parent.type)) return undefined;
  if (call.kind === 'part' && !info.path.prev.prev) {
    const isNamed = name.toLowerCase().includes(call.name.toLowerCase().replace(/s$/, ''));
    return { kind: 'mutation', name: isNamed ? name : `${call.name}_${name}`, args };
  }
  const inner = innermost(field.shape);
  if (inner.kind === 'leaf' || inner.isConnection || !isPayload(inner.type)) return undefined;
  if (name === 'query' || name === 'viewer') return undefined;
  const isResult = call.kind === 'mutation' && /^(result|payload|response)$/.test(name);
  return isResult ? call : { ...call, kind: 'part' };
}

export function askedOf({ visit, place }: PendingObject, type: GraphQLObjectType): Dictionary {
  const { asked, call } = place;
  if (isArray(asked)) return { nodes: asked, edges: asked.map((node) => ({ node })) };
  const echo = call ? echoOf(visit.run.schema, type, call) : {};
  return isObject(asked) ? { ...echo, ...valuesFor(type, asked) } : echo;
}

/** A length in the range that `listLengths` gives, if it gives one. */
export const within = (range: readonly [number, number] | undefined, seed: number) =>
  range && between(...range)(seed);

/** A list's own limit, or that of the field whose result only wraps it. */
export function limitFor({ parent, field }: FieldVisit, place: Place): number {
  const outer = parent.place.limit;
  if (outer === undefined || place.steps.length > 0) return place.limit ?? Infinity;
  const plan = planOf(parent.type);
  const lists = plan.fields().filter(({ shape }) => shape.kind === 'list');
  const isNamed = /^(items|nodes|edges|results|data|records|rows|entries|hits|docs)$/;
  const wraps = !plan.id && (lists.length === 1 || isNamed.test(field.name));
  return Math.min(place.limit ?? Infinity, wraps ? outer : Infinity);
}

/** Whether `nulls` takes a nullable field that nothing has stated. */
export function isNulled({ run: { settings }, field, info }: FieldVisit, place: Place): boolean {
  if (!info.path.prev || place.steps.length > 0 || place.asked !== undefined) return false;
  const { shape } = field;
  if (shape.kind === 'leaf' ? settings.mocksOf(shape.type.name).length : settings.lengthsOf(field))
    return false;
  return fallsInShare(place.seed + place.index, settings.nulls);
}

/** `owner` is the seed of the object that has the field. */
export function generatedLeaf(
  { idOf, generate }: FieldPlan,
  type: GraphQLLeafType,
  owner: number,
  { seed, index, steps }: Place,
): unknown {
  if (idOf) return generateId(idOf.type, type, { seed: fieldSeed(owner, idOf.name), index });
  return generate(seed + index, steps.length > 0 ? seed + index : owner);
}
