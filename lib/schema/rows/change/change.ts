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
  type LeftOver,
  newId,
  rowTypes,
  tableOf,
  typesWithRows,
  type Writing,
} from '../model/model';
import { indexOfField, linkNamedBy, related, shownLeaf } from '../model/related';
import { type Link, linkOf, linksBetween, ownerLinks, typeWithId } from '../model/relations';
import { isEmpty } from '../select/arguments';
import { applyNested } from './nested';
import { setLink, toStored } from './set-relation';

/** What an input asks of one row. */
interface Changes {
  values: Row;
  /** These wait until the row has its id. */
  links: [link: Link, given: unknown, spelling?: string][];
  leftOver: LeftOver;
}

export function readChanges(
  db: Db,
  type: GraphQLObjectType,
  input: Dictionary,
  row?: Row,
): Changes {
  const changes: Changes = { values: {}, links: [], leftOver: [] };
  const plan = planOf(type);
  const increments = Object.entries(isObject(input._inc) ? input._inc : {});
  const entries = [
    ...Object.entries(input).filter(([key]) => key !== '_inc' || plan.field(key)),
    ...increments.map(([key, increment]) => [key, { increment }] as const),
  ];
  const leave = (key: string, value: unknown, why: string) => {
    if (!isEmpty(value) && !/^(where|on_conflict|client_?mutation_?id)$/i.test(key))
      changes.leftOver.push([key, `ignored "${key}", which was not stored because ${why}.`]);
  };

  for (const [spelt, given] of entries) {
    if (given === undefined || spelt === 'clientMutationId') continue;
    const key = plan.field(spelt)
      ? spelt
      : spelt.replace(/^new([A-Z])/, (_, it: string) => it.toLowerCase());
    const field = plan.field(key);
    const byId =
      linkNamedBy(db, type, key) ?? (field ? undefined : linkToOwnerOf(db, type, key, given));
    const link = byId ?? (field && linkOf(db, type, field));
    if (given === null && (link?.field ?? field)?.shape.required && !link?.many) {
      if (row)
        throw new GraphQLError(`${type.name}.${key} cannot be null. Leave it out to keep it.`);
    } else if (link) changes.links.push([link, given, byId && key]);
    else if (field && innermost(field.shape).kind === 'leaf') {
      const value =
        row && isObject(given)
          ? adjusted(shownLeaf(db, { type, row }, field), given, field)
          : given;
      const fitted = valuesFor(type, { [key]: value })[key];
      if (fitted !== undefined) changes.values[key] = copy(fitted);
      else leave(spelt, given, `its value does not fit ${type.name}.${key}`);
    } else {
      // A new tag's `postId`: by the tag's own `posts`, or else as a key of its row.
      const [owners] = ownerLinks(db, type, key);
      const [back, other] = owners && !row ? linksBetween(db, type, owners.owner) : [];
      if (back && !other) changes.links.push([back, given]);
      else if (owners) changes.values[key] = given;
      else leave(spelt, given, `${type.name} has no such field`);
    }
    const owner = key in changes.values && typeWithId(db, key);
    if (owner && owner !== type)
      for (const id of [changes.values[key] ?? []].flat())
        changes.leftOver.push(...danglingId(db, owner, key, id));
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
  const number = Number(present);
  if (operation === 'increment') return number + operand;
  if (operation === 'decrement') return number - operand;
  if (operation === 'multiply') return number * operand;
  if (operation !== 'divide') return given;
  return innermost(shape).type.name === 'Int' ? Math.trunc(number / operand) : number / operand;
}

/** GitHub's `subjectId` names no field, but the row that it is the id of can stand in only one. */
function linkToOwnerOf(
  db: Db,
  type: GraphQLObjectType,
  key: string,
  id: unknown,
): Link | undefined {
  if (!/^(subject|parent|owner|target|\w+able)_?id$/i.test(key)) return undefined;
  const links = rowTypes(db)
    .filter((owner) => tableOf(db, owner).byId(id))
    .flatMap((owner) => linksBetween(db, type, owner).filter(({ many }) => !many));
  return links.length === 1 ? links[0] : undefined;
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
function authorship(db: Db, type: GraphQLObjectType): Changes['links'] {
  return ['author', 'owner', 'user', 'creator', 'createdBy'].flatMap((name): Changes['links'] => {
    const field = planOf(type).field(name);
    const link = field && linkOf(db, type, field);
    const [user] = link && !link.many ? typesWithRows(db, link.target) : [];
    const [row] = user ? tableOf(db, user).rows : [];
    const id = user && row && idOf({ type: user, row });
    return link && id !== undefined ? [[link, id]] : [];
  });
}

export function createRow(db: Writing, type: GraphQLObjectType, { values, links }: Changes): Item {
  const table = tableOf(db, type);
  links.push(...authorship(db, type).filter(([link]) => !links.some(([given]) => given === link)));
  const field = idFieldOf(type);
  const row = { ...(field && { [field.name]: null }), ...values };
  if (field) row[field.name] ??= newId(db.store, type, field);
  for (const [name, value] of Object.entries(startingValues(db, type))) row[name] ??= value;
  if (field && table.byId(row[field.name])) {
    const message = `There is already ${withArticle(type.name)} with the id ${show(row[field.name])}.`;
    throw new GraphQLError(message, { extensions: { code: 'CONFLICT' } });
  }
  const targets = links.map(([link, given, spelling]) => targetsIn(db, link, given, [], spelling));
  const item = { type, row: table.insert(row) };
  links.forEach(([link, , spelling], at) => setLink(db, item, link, targets[at] ?? [], spelling));
  return item;
}

export function updateRow(db: Writing, item: Item, { values, links }: Changes): Item {
  const { type, row } = item;
  const targets = links.map(([link, given, spelling]) =>
    targetsIn(db, link, given, related(db, link, row) ?? [], spelling),
  );
  tableOf(db, type).update(row, values);
  links.forEach(([link, , spelling], at) => setLink(db, item, link, targets[at] ?? [], spelling));
  return item;
}

function targetsIn(
  db: Writing,
  link: Link,
  given: unknown,
  before: Item[],
  spelling?: string,
): Item[] {
  const types = typesWithRows(db, link.target);
  const type = types[0] ?? possibleTypes(db.schema, link.target)[0];
  if (!type) return [];
  const read = (owner: GraphQLObjectType, input: Dictionary, row?: Row) => {
    const changes = readChanges(db, owner, input, row);
    db.leftOver.push(...changes.leftOver);
    return changes;
  };
  // An object of a type without rows stays nested in its owner.
  const nested = (input: Dictionary, old: Row | undefined): Item => {
    const { values, links } = read(type, input, old);
    for (const [inner, value] of links)
      values[inner.field.name] = toStored(db, inner, targetsIn(db, inner, value, []));
    return { type, row: { ...old, ...values } };
  };
  return applyNested({ db, link, type, types, spelling }, given, before, {
    create: (input) =>
      types.length > 0
        ? createRow(db, type, read(type, input))
        : nested(input, link.many ? undefined : before[0]?.row),
    update: (item, input) =>
      isRow(db, item)
        ? updateRow(db, item, read(item.type, input, item.row))
        : nested(input, item.row),
  });
}
