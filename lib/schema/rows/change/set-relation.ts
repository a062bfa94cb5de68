// Stores what a relation holds, so that both its sides agree.
import { GraphQLError } from 'graphql';
import { show } from '../../../messages/show';
import { type Db, idOf, isRow, type Item, keyOf, tableOf, typesWithRows } from '../model/model';
import { idsUnder, relationByKey, related } from '../model/related';
import { idKeyIn, inverseOf, type Relation, referencesIn } from '../model/relations';

export function toStored(db: Db, relation: Relation, items: Item[]): unknown {
  const references = items.map((item) => {
    const key = keyOf(item.type);
    if (key === undefined || !isRow(db, item)) return item.row;
    const reference = { [key]: idOf(item) };
    return item.type === relation.target ? reference : { __typename: item.type.name, ...reference };
  });
  return relation.many ? references : (references[0] ?? null);
}

/** Writes a relation on the side that holds it, or on both if both state it. */
export function setRelation(
  db: Db,
  item: Item,
  relation: Relation,
  targets: Item[],
  idKey?: string,
): void {
  const [target] = typesWithRows(db, relation.target);
  const back = target && relation.many ? inverseOf(db, relation, target)?.relation : undefined;
  if (!back) return store(db, item, relation, targets, idKey);

  const rowsOf = (items: Item[] = []) => items.filter((it) => it.type === target && isRow(db, it));
  const kept = new Set(targets.map(({ row }) => row));
  const dropped = rowsOf(related(db, relation, item.row)).filter(({ row }) => !kept.has(row));
  if (!back.many) {
    for (const child of dropped) store(db, child, back, []);
    for (const child of rowsOf(targets)) store(db, child, back, [item]);
    tableOf(db, item.type).update(item.row, cleared(relation, item));
    return;
  }
  store(db, item, relation, targets, idKey);
  for (const other of [...dropped, ...rowsOf(targets)]) {
    if (!referencesIn(back, other.row)) continue;
    const held = related(db, back, other.row) ?? [];
    const rest = held.filter(({ row }) => row !== item.row);
    if (!kept.has(other.row)) store(db, other, back, rest);
    else if (rest.length === held.length) store(db, other, back, [...held, item]);
  }
}

function cleared(relation: Relation, { row }: Item) {
  const key = idKeyIn(relation, row);
  return { [relation.field.name]: undefined, ...(key && { [key]: undefined }) };
}

/** Writes one side, as ids or as references, whichever the table's rows already use. */
function store(db: Db, item: Item, relation: Relation, targets: Item[], idKey?: string): void {
  const { type, row } = item;
  const { name, shape } = relation.field;
  if (!relation.many && shape.required && targets.length === 0) {
    throw new GraphQLError(
      `${type.name}.${name} cannot be null, and this would leave the ${type.name} ${show(idOf(item))} without one. Move or delete it first.`,
    );
  }
  const table = tableOf(db, type);
  const model = [row, table.rows[0] ?? {}].find((it) => name in it || idKeyIn(relation, it));
  const isOwnKey = idKey !== undefined && relationByKey(db, type, idKey) === relation;
  const key = model ? idKeyIn(relation, model) : isOwnKey ? idKey : undefined;
  const ids = targets.map(idOf);
  const asIds = key !== undefined && !ids.includes(undefined);
  const value = asIds ? idsUnder(relation, key, ids) : toStored(db, relation, targets);
  table.update(row, { ...cleared(relation, item), [asIds ? key : name]: value });
}
