// What the request says of a reply. It replaces generated values, and yields to stated ones.
import {
  type GraphQLCompositeType,
  type GraphQLObjectType,
  type GraphQLSchema,
  isObjectType,
} from 'graphql';
import { type Dictionary, isArray, isObject, read } from '../../values/kinds';
import { memoize } from '../../values/memo';
import type { Call } from '../generate/identity';
import { innermost, planOf, possibleTypes, type Shape } from '../shapes/shapes';
import { readInput, toLeaf, unwrap } from './input';
import { mentions, nounsOf, phraseOf, readMutationName, relationsNamedBy } from './names';
import { holdersOf, idFor, isOwnIdField, subjectsOf, typeNamedBy } from './payload';
import { isPayload, successLeaf, successOf, successTypes } from './success';

function fit(shape: Shape, given: unknown): unknown {
  if (given === null) return shape.required ? undefined : null;
  if (shape.kind === 'leaf') return toLeaf(shape.type, given);
  const value = unwrap(given);
  if (shape.kind === 'object')
    return (shape.isConnection ? isArray(value) : isObject(value)) ? value : undefined;
  const items = isArray(value) ? value.map((item) => fit(shape.item, item)) : undefined;
  return items?.includes(undefined) ? undefined : items;
}

const toReference = (id: unknown): unknown =>
  isArray(id) ? id.map(toReference) : id === null ? null : { id };

/** The values that name a field of the type and fit it. `authorId` and `author.id` give each other. */
export function valuesFor(type: GraphQLObjectType, input: Dictionary): Dictionary {
  const plan = planOf(type);
  const values: Dictionary = {};
  const offer = (name: string, given: unknown) => {
    const field = plan.field(name === 'id' ? (plan.id?.name ?? name) : name);
    const value = field && given !== undefined ? fit(field.shape, given) : undefined;
    if (field && value !== undefined) values[field.name] = value;
  };
  for (const [key, given] of Object.entries(input)) {
    offer(key, given);
    const related = read(values, key);
    if (isObject(related))
      for (const suffix of ['Id', 'ID', '_id']) offer(key + suffix, related.id);
    for (const { name } of relationsNamedBy(type, key)) offer(name, toReference(unwrap(given)));
  }
  return values;
}

const lookupEcho = memoize((type: GraphQLObjectType) =>
  memoize((args: Dictionary) => {
    const { where, values } = readInput(type, args);
    const entries = Object.entries({ ...where, ...values });
    const named = entries.filter(([key, value]) => value !== null && planOf(type).field(key));
    return valuesFor(type, Object.fromEntries(named));
  }),
);

/** What a lookup's or a mutation's arguments say of its result, by field. */
export function echoOf(schema: GraphQLSchema, type: GraphQLObjectType, call: Call): Dictionary {
  if (call.kind === 'lookup') return lookupEcho(type)(call.args);
  return { ...successOf(type), ...(call.kind === 'part' ? {} : mutationEcho(schema, type, call)) };
}

function mutationEcho(schema: GraphQLSchema, result: GraphQLObjectType, call: Call): Dictionary {
  const subjects = subjectsOf(result, call.name);
  const { values } = readInput(result, call.args);
  const own = inputAbout(schema, result, call).values;
  if (!isPayload(result)) return valuesFor(result, own);

  // Beside the object, these are about the outcome.
  if (subjects.length > 0)
    for (const key of ['id', 'code', 'message', 'status']) own[key] = undefined;
  const echo = valuesFor(result, { clientMutationId: null, ...own });
  for (const holder of holdersOf(result)) {
    const { field, type, isEdge, nouns } = holder;
    const isSubject = subjects.includes(holder);
    const about = isSubject ? inputAbout(schema, type, call) : undefined;
    const id = isCopy(call) ? undefined : (idFor(values, nouns.slice(0, 1)) ?? about?.values.id);
    if (!about && id === undefined) continue;
    const wrap = (node: Dictionary) => (isEdge ? { node } : node);
    const one = wrap({ ...about?.values, id });
    const items =
      about?.many?.map(wrap) ??
      (isArray(id) ? id.map((it) => wrap({ id: it })) : id !== undefined ? [one] : one);
    echo[field.name] = field.shape.kind === 'list' ? items : one;
    if (isArray(items) && field.shape.kind === 'list')
      Object.assign(echo, valuesFor(result, { affected_rows: items.length }));
  }
  const ownIds = Object.keys(result.getFields()).filter(isOwnIdField);
  const ids = ownIds.map((name) => [name, ownId(values, call, name)] as const);
  return { ...echo, ...valuesFor(result, Object.fromEntries(ids)) };
}

const isCopy = ({ name }: Call) => /\b(clon|copi|duplicat|fork)\b/.test(phraseOf(name));

function ownId(values: Dictionary, { name }: Call, field = ''): unknown {
  const named = phraseOf(field).split(' ').slice(1, -1).join(' ');
  return idFor(values, [named, ...readMutationName(name).nouns]) ?? values.id ?? values.ids;
}

/** The input, without what is about something else, as a comment's `body` is in `addComment: Post`. */
function inputAbout(schema: GraphQLSchema, declared: GraphQLCompositeType, call: Call) {
  const [type] = successTypes(possibleTypes(schema, declared));
  if (!type) return { values: {} as Dictionary };
  const { values, where, many } = readInput(type, call.args);
  const { verb, word } = readMutationName(call.name);
  const named = typeNamedBy(schema, call.name);
  const isParent =
    named &&
    isObjectType(declared) &&
    named !== declared &&
    !isPayload(type) &&
    (verb === 'delete' ||
      planOf(type)
        .fields()
        .some(({ shape }) => mentions(phraseOf(innermost(shape).type.name), phraseOf(named.name))));
  // What a mutation takes away is not what is left.
  const removes =
    verb === 'delete' ||
    /^(un|clear$|detach$|disconnect$|revoke$)/.test(word) ||
    /Remove/.test(call.name);
  const entries = Object.entries({ ...where, ...values }).filter(
    ([key, value]) =>
      !(isParent && planOf(named).field(key)) &&
      !(removes && (isArray(value) || relationsNamedBy(type, key).length > 0)),
  );
  const about = Object.fromEntries(entries);
  about.id = isCopy(call) ? undefined : (unwrap(about.id) ?? idFor(about, nounsOf(declared)));
  return { values: about, many: many?.map((it) => ({ ...it.where, ...it.values })) };
}

/** What the request says of a mutation's result that is not one object. */
export function plainResultOf(schema: GraphQLSchema, shape: Shape, call: Call): unknown {
  const inner = innermost(shape);
  if (shape.kind === 'object') return undefined;
  if (inner.kind === 'object') return inputAbout(schema, inner.type, call).many;
  if (inner.type.name !== 'ID') return successLeaf(shape);
  if (readMutationName(call.name).verb !== 'delete') return undefined;
  const { input } = call.args;
  const id = ownId({ ...(isObject(input) && input), ...call.args }, call);
  return id === undefined ? undefined : fit(shape, id);
}
