// Finds the row of a federated entity by any of its keys.
import type { GraphQLObjectType } from 'graphql';
import { canonical } from '../../../values/json';
import type { Dictionary } from '../../../values/kinds';
import { type FieldReader, type Key, keyText } from '../../shapes/entity-keys';
import { type FieldPlan, planOf } from '../../shapes/shapes';
import type { Row } from '../../store/row';
import { type Db, tableOf, toLayer } from '../model/model';
import { indexOfField, related, shownLeaf } from '../model/related';
import { relationOf, referencesIn } from '../model/relations';

/** The row as a layer, or null if there is none. `undefined` if none of the types has rows. */
export function entityRow(
  db: Db,
  types: readonly GraphQLObjectType[],
  key: Key,
  values: Dictionary,
): Dictionary | null | undefined {
  const withRows = types.filter(({ name }) => db.store.sources.has(name));
  if (withRows.length === 0) return undefined;
  const wanted = canonical(values);
  for (const type of withRows) {
    const row = candidates(db, type, values).find(
      (it) => keyText(type, key.fields, it, shownField(db)) === wanted,
    );
    if (row) return toLayer({ type, row });
  }
  return null;
}

/** The index of one scalar of the key, if it has one, narrows the rows to search. */
function candidates(db: Db, type: GraphQLObjectType, values: Dictionary): readonly Row[] {
  const name = Object.keys(values).find((it) => typeof values[it] !== 'object');
  const field = name === undefined ? undefined : planOf(type).field(name);
  return field ? indexOfField(db, type, field).get(values[field.name]) : tableOf(db, type).rows;
}

const shownField =
  (db: Db): FieldReader =>
  (object, name, type) => {
    const [row, field] = [object as Row, planOf(type).field(name) as FieldPlan];
    const relation = relationOf(db, type, field);
    if (!relation) return shownLeaf(db, { type, row }, field);
    const rows = related(db, relation, row)?.map((it) => it.row) ?? referencesIn(relation, row);
    return relation.many ? rows : rows && (rows[0] ?? null);
  };
