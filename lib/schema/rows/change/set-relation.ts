// Stores what a relation holds, so that both its sides agree.
import { GraphQLError } from 'graphql';
import { show } from '../../../messages/show';
import { type Db, idOf, isRow, type Item, keyOf, tableOf, typesWithRows } from '../model/model';
import { idsUnder, linkNamedBy, related } from '../model/related';
import { idKeyIn, inverseOf, type Link, referencesIn } from '../model/relations';

export function toStored(db: Db, link: Link, items: Item[]): unknown {
  const references = items.map((item) => {
    const key = keyOf(item.type);
    if (key === undefined || !isRow(db, item)) return item.row;
    return { ...(item.type !== link.target && { __typename: item.type.name }), [key]: idOf(item) };
  });
  return link.many ? references : (references[0] ?? null);
}

/** Writes a link on the side that holds it, or on both if both state it. */
export function setLink(db: Db, item: Item, link: Link, targets: Item[], spelling?: string): void {
  const [target] = typesWithRows(db, link.target);
  const back = target && link.many ? inverseOf(db, link, target)?.link : undefined;
  if (!back) return store(db, item, link, targets, spelling);

  const rowsOf = (items: Item[] = []) => items.filter((it) => it.type === target && isRow(db, it));
  const kept = new Set(targets.map(({ row }) => row));
  const dropped = rowsOf(related(db, link, item.row)).filter(({ row }) => !kept.has(row));
  if (!back.many) {
    for (const child of dropped) store(db, child, back, []);
    for (const child of rowsOf(targets)) store(db, child, back, [item]);
    tableOf(db, item.type).update(item.row, cleared(link, item));
    return;
  }
  store(db, item, link, targets, spelling);
  for (const other of [...dropped, ...rowsOf(targets)]) {
    if (!referencesIn(back, other.row)) continue;
    const held = related(db, back, other.row) ?? [];
    const rest = held.filter(({ row }) => row !== item.row);
    if (!kept.has(other.row)) store(db, other, back, rest);
    else if (rest.length === held.length) store(db, other, back, [...held, item]);
  }
}

function cleared(link: Link, { row }: Item) {
  const key = idKeyIn(link, row);
  return { [link.field.name]: undefined, ...(key && { [key]: undefined }) };
}

/** As the table's rows spell it. */
function store(db: Db, item: Item, link: Link, targets: Item[], spelling?: string): void {
  const { type, row } = item;
  const { name, shape } = link.field;
  if (!link.many && shape.required && targets.length === 0) {
    throw new GraphQLError(
      `${type.name}.${name} cannot be null, and this would leave the ${type.name} ${show(idOf(item))} without one. Move or delete it first.`,
    );
  }
  const table = tableOf(db, type);
  const model = [row, table.rows[0] ?? {}].find((it) => name in it || idKeyIn(link, it));
  const isSpelt = spelling !== undefined && linkNamedBy(db, type, spelling) === link;
  const key = model ? idKeyIn(link, model) : isSpelt ? spelling : undefined;
  const ids = targets.map(idOf);
  const asIds = key !== undefined && !ids.includes(undefined);
  const value = asIds ? idsUnder(link, key, ids) : toStored(db, link, targets);
  table.update(row, { ...cleared(link, item), [asIds ? key : name]: value });
}
