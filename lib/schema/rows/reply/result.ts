// Puts rows in the result that a mutation, or a lookup with a payload, returns.
import { GraphQLError, type GraphQLObjectType } from 'graphql';
import type { Dictionary } from '../../../values/kinds';
import { valuesFor } from '../../conventions/echo';
import { isIdKeyOf } from '../../conventions/names';
import { holdersOf, isOwnIdField, subjectsOf } from '../../conventions/payload';
import { errorRank, isPayload, successOf, successTypes } from '../../conventions/success';
import { innermost, planOf, possibleTypes, type Shape, type ShapeOf } from '../../shapes/shapes';
import { type Db, idAs, idOf, type Item, toLayer } from '../model/model';
import { related, shownLeaf } from '../model/related';
import { toOneRelations } from '../model/relations';

export interface Outcome {
  /** The field's name. */
  name: string;
  type: GraphQLObjectType;
  items: Item[];
  /** The same rows, by the entry of a list of inputs that wrote them. */
  byEntry?: Item[][];
  /** Why there is no row, if one was wanted. */
  missing?: string;
}

export const notFound = (message: string) =>
  new GraphQLError(message, { extensions: { code: 'NOT_FOUND' } });

const counts = /^(affected_?(rows|count)|num_?(uids|affected)|(\w+ed_?)?count)$/i;

/** Gives `undefined` where the result is to be generated. */
export function resultOf(db: Db, shape: Shape, outcome: Outcome, depth = 0): unknown {
  const { name, type, items, missing } = outcome;
  if (shape.kind === 'list') {
    const inner = innermost(shape);
    const isReports = inner.kind === 'object' && inner.type !== type && isPayload(inner.type);
    const groups = (isReports ? outcome.byEntry : undefined) ?? items.map((item) => [item]);
    return groups.map((group) => resultOf(db, shape.item, { name, type, items: group }, depth));
  }
  const [item] = items;
  if (shape.kind === 'leaf') {
    // An Int is the id if ids are numbers and the mutation is of one row, and else a count.
    const isId =
      item &&
      items.length === 1 &&
      typeof idOf(item) === 'number' &&
      !/many|bulk|batch|s$/i.test(name);
    if (shape.type.name === 'Boolean') return missing === undefined;
    if (shape.type.name === 'Int' && !isId) return items.length;
    if (item) return idAs(shape, idOf(item));
    return missing === undefined ? undefined : nullOrNotFound(shape, missing);
  }

  const types = possibleTypes(db.schema, shape.type);
  if (missing !== undefined) return failure(shape, types, outcome, missing);
  if (types.includes(type))
    return item ? toLayer(item) : nullOrNotFound(shape, `No ${type.name} matches.`);
  const good = successTypes(types);
  const payload =
    good.find((it) => holdersOf(it).some((holder) => holder.type === type)) ?? good[0];
  if (!payload) return undefined;
  if (!isPayload(payload) || db.store.sources.has(payload.name))
    return item && ownerOf(db, item, payload);
  return { __typename: payload.name, ...payloadOf(db, payload, outcome, depth) };
}

export const nullOrNotFound = (shape: Shape, message: string) =>
  shape.required ? notFound(message) : null;

/** The Post of a Comment, for a mutation of the comment that returns its post. */
function ownerOf(db: Db, { type, row }: Item, owner: GraphQLObjectType, name?: string) {
  const relations = toOneRelations(db, type, owner);
  const relation =
    relations.find(({ field }) => field.name === name) ??
    (relations.length === 1 ? relations[0] : undefined);
  const [found] = (relation && related(db, relation, row)) ?? [];
  return found && toLayer(found);
}

function payloadOf(
  db: Db,
  payload: GraphQLObjectType,
  outcome: Outcome,
  depth: number,
): Dictionary {
  const { name, type, items } = outcome;
  const [item] = items;
  const values: Dictionary = { ...successOf(payload) };
  const covering = holdersOf(payload).filter((it) =>
    possibleTypes(db.schema, it.type).includes(type),
  );
  const subjects = subjectsOf(payload, name).filter((it) => covering.includes(it));
  const own = subjects.length > 0 ? subjects : covering.filter((it) => it.type === type);
  for (const holder of holdersOf(payload)) {
    const { field, isEdge } = holder;
    const [only, other] = possibleTypes(db.schema, holder.type);
    let value;
    if (own.includes(holder) || (isEdge && covering.includes(holder))) {
      const layers = items.map((it) => (isEdge ? { node: toLayer(it) } : toLayer(it)));
      value =
        field.shape.kind === 'list'
          ? layers
          : (layers[0] ?? nullOrNotFound(field.shape, `No ${type.name} matches.`));
    } else if (depth === 0 && /^(result|payload|response|data)s?$/.test(field.name)) {
      value = resultOf(db, field.shape, outcome, depth + 1);
    } else if (item && only && !other && field.shape.kind === 'object' && !isEdge) {
      value = ownerOf(db, item, only, field.name);
    }
    if (value !== undefined) values[field.name] = value;
  }

  for (const field of planOf(payload).fields()) {
    const key = field.name;
    const isId = isOwnIdField(key) || /^ids?$/.test(key) || isIdKeyOf(type, key);
    const nodeId = /NodeId$/.test(key) ? planOf(type).field('nodeId') : undefined;
    const ids = isId
      ? items.map((it) => (nodeId ? shownLeaf(db, it, nodeId) : idOf(it)))
      : undefined;
    const value = counts.test(key) ? items.length : field.shape.kind === 'list' ? ids : ids?.[0];
    if (value !== undefined && innermost(field.shape).kind === 'leaf')
      values[key] = idAs(field.shape, value);
  }
  return values;
}

/** Reports a missing row in the result's own error fields or types, if it has any. */
function failure(
  shape: ShapeOf<'object'>,
  types: readonly GraphQLObjectType[],
  { type }: Outcome,
  message: string,
) {
  const errors = types.filter((it) => it !== type && errorRank(it) > 0);
  const member = errors.find(({ name }) => /NotFound|Missing|Exist/.test(name)) ?? errors[0];
  if (member && types.length > 1)
    return { __typename: member.name, ...valuesFor(member, { message }) };
  const [payload] = types;
  if (!payload || types.includes(type) || !isPayload(payload))
    return nullOrNotFound(shape, message);

  const values: Dictionary = {};
  for (const [name, good] of Object.entries(successOf(payload))) {
    const inner = innermost(planOf(payload).field(name)?.shape ?? shape);
    const error =
      inner.kind === 'object' ? { message } : inner.type.name === 'String' ? message : undefined;
    if (typeof good === 'boolean') values[name] = !good;
    else if (error && typeof good === 'object') values[name] = good ? [error] : error;
  }
  const subjects = holdersOf(payload).filter((it) => it.type === type);
  if (Object.keys(values).length === 0 || subjects.some(({ field }) => field.shape.required))
    return notFound(message);
  for (const { field } of subjects) values[field.name] = null;
  return { __typename: payload.name, ...values };
}
