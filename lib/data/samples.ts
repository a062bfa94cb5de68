// A schema is inferred from rows, so it would change when the rows that showed a column are
// removed. A saved file then keeps blank rows under `$columns`, which count only for inference.
import type { Row } from '../schema/store/row';
import { canonical } from '../values/json';
import { wrapped } from './cells';
import type { Collection } from './collection';
import type { Column, ValueType } from './columns';

const blanks = { ID: '', String: '', Int: 0, Float: 0.5, Boolean: false, JSON: {} };

/** Objects have their optional columns down to this depth. */
function sample(type: ValueType, depth: number): unknown {
  if (type.kind === 'nested') return sampleRow(type.columns, depth);
  if (type.kind === 'list')
    return [sample(type.item, depth), ...(type.itemsRequired ? [] : [null])];
  if (type.scalar === 'Date') return new Date(0).toISOString();
  return type.heldAs === 'number' ? 0 : blanks[type.scalar];
}

function sampleRow(columns: readonly Column[], depth: number): Row {
  const shown = columns.filter(({ required }) => required || depth > 0);
  return Object.fromEntries(
    shown.map((it) => [it.key, wrapped(sample(it.type, depth - 1), it.wrapper)]),
  );
}

const spell = (columns: readonly Column[]) =>
  canonical(
    Object.fromEntries(
      columns.map((it) => [it.key, [it.required, sample(it.type, Infinity), sample(it.type, 0)]]),
    ),
  );

/** The blank rows that the collection's live rows need beside them to give the same schema. */
export function samplesFor({ inferred, infer, idKey, table }: Collection): Row[] | undefined {
  const columns = inferred.filter(({ key }) => key !== 'id' || idKey === 'id');
  const rows = [Infinity, 3, 2, 1, 0].map((depth) => sampleRow(columns, depth));
  const samples = [...new Map(rows.map((row) => [canonical(row), row])).values()];
  return spell(infer([...samples, ...table.rows])) === spell(infer(table.rows))
    ? undefined
    : samples;
}
