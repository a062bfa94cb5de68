// Turns a mutation's input into rows.
import { GraphQLError, type GraphQLObjectType, isEnumType } from 'graphql';
import { show, withArticle } from '../../../messages/show';
import { copy } from '../../../values/copy';
import { type Dictionary, isObject } from '../../../values/kinds';
import { valuesFor } from '../../conventions/echo';
import { type FieldPlan, innermost, planOf, possibleTypes } from '../../shapes/shapes';
import type { Row } from '../../store/row';
import {
  danglingId,
  type Db,
  idFieldOf,
  idOf,
  isRow,
  type Item,
  type InputWarnings,
  newId,
  rowTypes,
  tableOf,
  typesWithRows,
  type WritingDb,
} from '../model/model';
import { indexOfField, relationByKey, related, shownLeaf } from '../model/related';
import {
  type Relation,
  relationOf,
  relationsBetween,
  ownerRelations,
  toOneRelations,
  typeWithId,
} from '../model/relations';
import { isEmpty } from '../select/arguments';
import { applyNested } from './nested';
import { setRelation, toStored } from './set-relation';

/** What an input asks of one row. */
interface Changes {
  values: Row;
  /** Relations are written once the row has its id. */
  relations: [relation: Relation, given: unknown, idKey?: string][];
  warnings: InputWarnings;
}

export function readChanges(db: Db, type: GraphQLObjectType, input: Dictionary, row?: Row) {
  const changes: Changes = { values: {}, relations: [], warnings: [] };
  const plan = planOf(type);
  const increments = Object.entries(isObject(input._inc) ? input._inc : {});
  const entries = [
    ...Object.entries(input).filter(([key]) => key !== '_inc' || plan.field(key)),
    ...increments.map(([key, increment]) => [key, { increment }] as const),
  ];
  const ignore = (key: string, value: unknown, why: string) => {
    if (!isEmpty(value) && !/^(where|on_conflict|client_?mutation_?id)$/i.test(key))
      changes.warnings.push([key, `ignored "${key}", which was not stored because ${why}.`]);
  };

  for (const [inputKey, given] of entries) {
    if (given === undefined || inputKey === 'clientMutationId') continue;
    const key = plan.field(inputKey)
      ? inputKey
      : inputKey.replace(/^new([A-Z])/, (_, it: string) => it.toLowerCase());
    const field = plan.field(key);
    const byId =
      relationByKey(db, type, key) ?? (field ? undefined : relationToOwner(db, type, key, given));
    const relation = byId ?? (field && relationOf(db, type, field));
    if (given === null && (relation?.field ?? field)?.shape.required && !relation?.many) {
      if (row)
        throw new GraphQLError(`${type.name}.${key} cannot be null. Leave it out to keep it.`);
    } else if (relation) changes.relations.push([relation, given, byId && key]);
    else if (field && innermost(field.shape).kind === 'leaf') {
      const value =
        row && isObject(given)
          ? adjusted(shownLeaf(db, { type, row }, field), given, field)
          : given;
      const fitted = valuesFor(type, { [key]: value })[key];
      if (fitted !== undefined) changes.values[key] = copy(fitted);
      else ignore(inputKey, given, `its value does not fit ${type.name}.${key}`);
    } else {
      // A new tag's `postId` is stored in the tag's own `posts`, or else as a key of its row.
      const [owners] = ownerRelations(db, type, key);
      const [back, other] = owners && !row ? relationsBetween(db, type, owners.owner) : [];
      if (back && !other) changes.relations.push([back, given]);
      else if (owners) changes.values[key] = given;
      else ignore(inputKey, given, `${type.name} has no such field`);
    }
    const owner = key in changes.values && typeWithId(db, key);
    if (owner && owner !== type)
      for (const id of [changes.values[key] ?? []].flat())
        changes.warnings.push(...danglingId(db, owner, key, id));
  }
  return changes;
}

/** Prisma's operations on the present value. Anything else is the new value itself. */
function adjusted(present: unknown, given: Dictionary, { shape }: FieldPlan): unknown {
  const [operation, other] = Object.keys(given);
  const operand = given[operation ?? ''];
  if (other !== undefined) return given;
  if (operation === 'push' && shape.kind === 'list') return [present ?? [], operand].flat();
  if (typeof operand !== 'number') return given;
  if (present === null && /^(increment|decrement|multiply|divide)$/.test(operation ?? ''))
    return null;
  const number = Number(present);
  if (operation === 'increment') return number + operand;
  if (operation === 'decrement') return number - operand;
  if (operation === 'multiply') return number * operand;
  if (operation !== 'divide') return given;
  return innermost(shape).type.name === 'Int' ? Math.trunc(number / operand) : number / operand;
}

/** GitHub's `subjectId` names no field, but the row that it is the id of can stand in only one. */
function relationToOwner(db: Db, type: GraphQLObjectType, key: string, id: unknown) {
  if (!/^(subject|parent|owner|target|\w+able)_?id$/i.test(key)) return undefined;
  const relations = rowTypes(db)
    .filter((owner) => tableOf(db, owner).byId(id))
    .flatMap((owner) => toOneRelations(db, type, owner));
  return relations.length === 1 ? relations[0] : undefined;
}

/** A generated value would close one new issue in two, and give it the number of another. */
function startingValues(db: Db, type: GraphQLObjectType): Row {
  const values: Row = {};
  for (const field of planOf(type).fields()) {
    const { name, shape } = field;
    if (shape.kind !== 'leaf') continue;
    const isEnding =
      /^(is_?)?(done|completed?|closed|archived|deleted|locked|resolved|cancell?ed)$/i.test(name);
    if (isEnding && shape.type.name === 'Boolean') values[name] = false;
    if (
      !shape.required &&
      /^(done|completed|closed|archived|deleted|resolved|cancell?ed)_?at$/i.test(name)
    )
      values[name] = null;
    if (/^(state|status)$/.test(name) && isEnumType(shape.type)) {
      const start = shape.type.getValues().find((it) => /^(open(ed)?|todo|new)$/i.test(it.name));
      if (start) values[name] = start.name;
    }
    const isNumeric = /^(Int|Float)$/.test(shape.type.name);
    if (name === 'iid' || (name === 'number' && isNumeric)) {
      const next = indexOfField(db, type, field).highest + 1;
      values[name] = isNumeric ? next : String(next);
    }
  }
  return values;
}

/** A server knows who is asking, which here is the first user, as it is for `me`. */
function addAuthors(db: Db, type: GraphQLObjectType, { relations }: Changes): void {
  for (const name of ['author', 'owner', 'user', 'creator', 'createdBy']) {
    const field = planOf(type).field(name);
    const relation = field && relationOf(db, type, field);
    if (!relation || relation.many || relations.some(([given]) => given === relation)) continue;
    const [user] = typesWithRows(db, relation.target);
    const [row] = user ? tableOf(db, user).rows : [];
    const id = user && row && idOf({ type: user, row });
    if (id !== undefined) relations.push([relation, id]);
  }
}

export function createRow(db: WritingDb, type: GraphQLObjectType, changes: Changes): Item {
  const table = tableOf(db, type);
  addAuthors(db, type, changes);
  const field = idFieldOf(type);
  const row = { ...(field && { [field.name]: null }), ...changes.values };
  if (field) row[field.name] ??= newId(db.store, type, field);
  for (const [name, value] of Object.entries(startingValues(db, type))) row[name] ??= value;
  if (field && table.byId(row[field.name])) {
    const message = `There is already ${withArticle(type.name)} with the id ${show(row[field.name])}.`;
    throw new GraphQLError(message, { extensions: { code: 'CONFLICT' } });
  }
  const setRelations = prepareRelations(db, changes);
  return setRelations({ type, row: table.insert(row) });
}

export function updateRow(db: WritingDb, item: Item, changes: Changes): Item {
  const setRelations = prepareRelations(db, changes, item.row);
  tableOf(db, item.type).update(item.row, changes.values);
  return setRelations(item);
}

/** Finds or creates the related rows now. The returned function relates them to a written row. */
function prepareRelations(db: WritingDb, { relations }: Changes, row?: Row) {
  const prepared = relations.map(([relation, given, idKey]) => {
    const before = (row && related(db, relation, row)) ?? [];
    return [relation, targetsIn(db, relation, given, before, idKey), idKey] as const;
  });
  return (item: Item) => {
    for (const it of prepared) setRelation(db, item, ...it);
    return item;
  };
}

function targetsIn(
  db: WritingDb,
  relation: Relation,
  given: unknown,
  before: Item[],
  idKey?: string,
): Item[] {
  const types = typesWithRows(db, relation.target);
  const type = types[0] ?? possibleTypes(db.schema, relation.target)[0];
  if (!type) return [];
  const read = (owner: GraphQLObjectType, input: Dictionary, row?: Row) => {
    const changes = readChanges(db, owner, input, row);
    db.warnings.push(...changes.warnings);
    return changes;
  };
  // An object of a type without rows stays nested in its owner.
  const nested = (input: Dictionary, old: Row | undefined): Item => {
    const { values, relations } = read(type, input, old);
    for (const [inner, value] of relations)
      values[inner.field.name] = toStored(db, inner, targetsIn(db, inner, value, []));
    return { type, row: { ...old, ...values } };
  };
  return applyNested({ db, relation, type, types, idKey }, given, before, {
    create: (input) =>
      types.length > 0
        ? createRow(db, type, read(type, input))
        : nested(input, relation.many ? undefined : before[0]?.row),
    update: (item, input) =>
      isRow(db, item)
        ? updateRow(db, item, read(item.type, input, item.row))
        : nested(input, item.row),
  });
}
