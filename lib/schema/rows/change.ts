// Turns a mutation's input into rows.
import { GraphQLError, type GraphQLObjectType, isEnumType } from 'graphql';
import { show, withArticle } from '../../messages/show';
import { copy } from '../../values/copy';
import { type Dictionary, isArray, isObject } from '../../values/kinds';
import { valuesFor } from '../conventions/echo';
import { innermost, planOf, possibleTypes } from '../resolve/shapes';
import { idText, type Row } from '../store/row';
import { Filter } from './filter';
import { idKeyIn, inverseOf, isOwnerKey, type Link, linkOf, linksBetween } from './links';
import {
  type Db,
  findById,
  idFieldOf,
  idOf,
  type Item,
  keyOf,
  newId,
  tableOf,
  typesWithRows,
} from './model';
import { idsUnder, indexOfField, linkNamedBy, related, shownLeaf } from './related';
import { notFound } from './result';

/** What an input asks of one row. */
interface Changes {
  values: Row;
  /** These wait until the row has its id. */
  links: [link: Link, given: unknown, spelling?: string][];
}

function readChanges(db: Db, type: GraphQLObjectType, input: Dictionary, row?: Row): Changes {
  const changes: Changes = { values: {}, links: [] };
  const plan = planOf(type);
  const increments = Object.entries(isObject(input._inc) ? input._inc : {});
  const entries = [
    ...Object.entries(input),
    ...increments.map(([key, increment]) => [key, { increment }] as const),
  ];

  for (const [key, given] of entries) {
    if (given === undefined || key === 'clientMutationId') continue;
    const field = plan.field(key);
    const byId =
      linkNamedBy(db, type, key) ?? (field ? undefined : linkToOwnerOf(db, type, key, given));
    const link = byId ?? (field && linkOf(db, type, field));
    if (given === null && (link?.field ?? field)?.shape.required && !link?.many) {
      if (row)
        throw new GraphQLError(`${type.name}.${key} cannot be null. Leave it out to keep it.`);
    } else if (link) changes.links.push([link, given, byId && key]);
    else if (field && innermost(field.shape).kind === 'leaf') {
      const step = isObject(given) ? Number(given.increment ?? -Number(given.decrement)) : NaN;
      const isStep = row && !Number.isNaN(step);
      const value = isStep ? Number(shownLeaf(db, { type, row }, field)) + step : given;
      const fitted = valuesFor(type, { [key]: value })[key];
      if (fitted !== undefined) changes.values[key] = copy(fitted);
    } else if (isOwnerKey(db, type, key)) changes.values[key] = given;
  }
  return changes;
}

/** GitHub's `subjectId` names no field, but the row that it is the id of can stand in only one. */
function linkToOwnerOf(
  db: Db,
  type: GraphQLObjectType,
  key: string,
  id: unknown,
): Link | undefined {
  if (!/^(subject|parent|owner|target|\w+able)_?id$/i.test(key)) return undefined;
  const types = [...db.store.sources.keys()].map(
    (name) => db.schema.getType(name) as GraphQLObjectType,
  );
  const links = types
    .filter((owner) => tableOf(db, owner).byId(id))
    .flatMap((owner) => linksBetween(db, type, owner).filter(({ many }) => !many));
  return links.length === 1 ? links[0] : undefined;
}

/** Whether any of the input would reach a row. */
export function changesAnything(
  db: Db,
  type: GraphQLObjectType,
  input: Dictionary,
  row?: Row,
): boolean {
  const { values, links } = readChanges(db, type, input, row);
  return Object.keys(values).length + links.length > 0;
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

export function createRow(db: Db, type: GraphQLObjectType, input: Dictionary): Item {
  const table = tableOf(db, type);
  const { values, links } = readChanges(db, type, input);
  links.push(...authorship(db, type).filter(([link]) => !links.some(([given]) => given === link)));
  const field = idFieldOf(type);
  const row = { ...(field && { [field.name]: null }), ...values };
  if (field) row[field.name] ??= newId(db.store, type, field);
  for (const [name, value] of Object.entries(startingValues(db, type))) row[name] ??= value;
  if (field && table.byId(row[field.name])) {
    const message = `There is already ${withArticle(type.name)} with the id ${show(row[field.name])}.`;
    throw new GraphQLError(message, { extensions: { code: 'CONFLICT' } });
  }
  const targets = links.map(([link, given]) => targetsIn(db, link, given, []));
  const item = { type, row: table.insert(row) };
  links.forEach(([link, , spelling], at) => setLink(db, item, link, targets[at] ?? [], spelling));
  return item;
}

export function updateRow(db: Db, item: Item, input: Dictionary): Item {
  const { type, row } = item;
  const { values, links } = readChanges(db, type, input, row);
  const targets = links.map(([link, given]) =>
    targetsIn(db, link, given, related(db, link, row) ?? []),
  );
  tableOf(db, type).update(row, values);
  links.forEach(([link, , spelling], at) => setLink(db, item, link, targets[at] ?? [], spelling));
  return item;
}

/** What a link holds after an input: ids, objects, or Prisma's and Hasura's nested operations. */
function targetsIn(db: Db, link: Link, given: unknown, before: Item[]): Item[] {
  const types = typesWithRows(db, link.target);
  const type = types[0] ?? possibleTypes(db.schema, link.target)[0];
  if (!type) return [];
  const each = (value: unknown) => (isArray(value) ? value : [value ?? []].flat());

  const find = (it: unknown): Item => {
    const id = isObject(it) ? idOf({ type, row: it }) : it;
    if (id !== undefined)
      return findById(db, types, id) ?? { type, row: { [keyOf(type) ?? 'id']: id } };
    const [found] = types.length > 0 ? new Filter(db, type, { where: it }).items() : [nested(it)];
    if (found) return found;
    throw notFound(`There is no ${type.name} for ${show(it)}.`);
  };
  const nested = (it: unknown): Item => {
    const { values, links } = readChanges(db, type, isObject(it) ? it : {});
    for (const [inner, value] of links)
      values[inner.field.name] = toStored(db, inner, targetsIn(db, inner, value, []));
    return { type, row: link.many ? values : { ...before[0]?.row, ...values } };
  };
  const create = (it: unknown) =>
    types.length > 0 && isObject(it) ? createRow(db, type, it) : nested(it);
  const either = (it: unknown) => {
    if (!isObject(it)) return find(it);
    const id = idOf({ type, row: it });
    return (
      findById(db, types, id) ??
      (id !== undefined && Object.keys(it).length === 1 ? find(it) : create(it))
    );
  };

  const operations = /^(connect|create|set|disconnect|data|on_conflict)$/;
  const isOperation = (key: string) => operations.test(key) && !planOf(type).field(key);
  if (!isObject(given) || !Object.keys(given).some(isOperation)) return each(given).map(either);
  const gone = given.disconnect === true ? before : each(given.disconnect || undefined).map(find);
  const isGone = (item: Item) => gone.some((it) => idText(idOf(it)) === idText(idOf(item)));
  const items = [
    ...(given.set ? each(given.set).map(find) : before).filter((item) => !isGone(item)),
    ...each(given.connect).map(find),
    ...[...each(given.create), ...each(given.data)].map(create),
  ];
  return link.many ? [...new Map(items.map((item) => [item.row, item])).values()] : items.slice(-1);
}

function toStored(db: Db, link: Link, items: Item[]): unknown {
  const references = items.map((item) => {
    const key = keyOf(item.type);
    const isRow =
      key !== undefined && db.store.table(item.type.name)?.byId(idOf(item)) === item.row;
    if (!isRow) return item.row;
    return { ...(item.type !== link.target && { __typename: item.type.name }), [key]: idOf(item) };
  });
  return link.many ? references : (references[0] ?? null);
}

/** Writes a link once, as the table's rows spell it, and on the side that holds it. */
function setLink(db: Db, item: Item, link: Link, targets: Item[], spelling?: string): void {
  const { type, row } = item;
  const table = tableOf(db, type);
  const [target] = typesWithRows(db, link.target);
  const inverse = target && link.many ? inverseOf(db, link, target) : null;
  const { name } = link.field;
  const oldKey = idKeyIn(link, row);
  const cleared = { [name]: undefined, ...(oldKey && { [oldKey]: undefined }) };

  if (target && inverse?.link && !inverse.link.many) {
    const back = inverse.link;
    const isRow = (it: Item) => tableOf(db, target).byId(idOf(it)) === it.row;
    for (const old of related(db, link, row)?.filter(isRow) ?? [])
      if (!targets.some((it) => it.row === old.row)) setLink(db, old, back, []);
    for (const child of targets.filter(isRow)) setLink(db, child, back, [item]);
    table.update(row, cleared);
    return;
  }
  const model = [row, table.rows[0] ?? {}].find((it) => name in it || idKeyIn(link, it));
  const isSpelt = spelling !== undefined && linkNamedBy(db, type, spelling) === link;
  const key = model ? idKeyIn(link, model) : isSpelt ? spelling : undefined;
  const ids = targets.map(idOf);
  const asIds = key !== undefined && !ids.includes(undefined);
  const value = asIds ? idsUnder(link, key, ids) : toStored(db, link, targets);
  table.update(row, { ...cleared, [asIds ? key : name]: value });
}
