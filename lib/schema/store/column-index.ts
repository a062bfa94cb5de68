import { isArray } from '../../values/kinds';
import { obtain } from '../../values/memo';
import { idText, type Row } from './row';

const NONE: readonly Row[] = [];

/** A row's value, or values, in one column. */
export type Reader = (row: Row) => unknown;

const fingerprint = (value: unknown) => (isArray(value) ? JSON.stringify(value) : value);

/** The rows of a table by the value, or the values, in one column. */
export class ColumnIndex {
  readonly #read: Reader;
  readonly #groups = new Map<string, Row[]>();
  /** What was indexed, to notice changes made directly to `db`. */
  readonly #rows: Row[] = [];
  readonly #values: unknown[] = [];
  /** Groups that a row has left or joined. They are put right when read, so a bulk update is linear. */
  readonly #untidy = new Set<string>();
  #positions: Map<Row, number> | undefined;
  #highest: number | undefined;

  constructor(read: Reader, rows: readonly Row[]) {
    this.#read = read;
    for (const row of rows) this.append(row);
  }

  get(value: unknown): readonly Row[] {
    const id = idText(value);
    if (this.#untidy.delete(id)) {
      const rows = [...new Set(this.#groups.get(id))]
        .filter((row) => idsIn(this.#read(row)).includes(id))
        .sort((one, other) => this.#positionOf(one) - this.#positionOf(other));
      this.#groups.set(id, rows);
    }
    return this.#groups.get(id) ?? NONE;
  }

  /** The greatest number in the column, and at least 0. */
  get highest(): number {
    return (this.#highest ??= this.#values.reduce(higher, 0));
  }

  append(row: Row): void {
    const value = this.#read(row);
    this.#positions?.set(row, this.#rows.length);
    this.#rows.push(row);
    this.#values.push(fingerprint(value));
    if (this.#highest !== undefined) this.#highest = higher(this.#highest, value);
    this.#addToGroups(row, value);
  }

  /** Call before a row changes, and call the result after. */
  watch(row: Row): () => void {
    const before = this.#read(row);
    return () => {
      const value = this.#read(row);
      if (fingerprint(value) === fingerprint(before)) return;
      const position = this.#positionOf(row);
      if (position < 0) return;
      this.#values[position] = fingerprint(value);
      this.#highest = undefined;
      this.#addToGroups(row, value);
      for (const id of [...idsIn(before), ...idsIn(value)]) this.#untidy.add(id);
    };
  }

  /** `positions` are in ascending order. */
  removeAt(positions: readonly number[]): void {
    const gone = new Set(positions.map((position) => this.#rows[position] as Row));
    const ids = [...gone].flatMap((row) => idsIn(this.#read(row)));
    for (const id of new Set([...ids, ...this.#untidy])) {
      const kept = this.#groups.get(id)?.filter((row) => !gone.has(row));
      if (kept) this.#groups.set(id, kept);
    }
    removeFrom(this.#rows, positions);
    removeFrom(this.#values, positions);
    this.#positions = this.#highest = undefined;
  }

  describes(rows: readonly Row[]): boolean {
    const unchanged = (row: Row, at: number) =>
      row === this.#rows[at] && fingerprint(this.#read(row)) === this.#values[at];
    return rows.length === this.#rows.length && rows.every(unchanged);
  }

  #addToGroups(row: Row, value: unknown): void {
    for (const id of idsIn(value)) obtain(this.#groups, id, () => []).push(row);
  }

  #positionOf(row: Row): number {
    this.#positions ??= new Map(this.#rows.map((it, position) => [it, position]));
    return this.#positions.get(row) ?? -1;
  }
}

const higher = (most: number, value: unknown) => (Number(value) > most ? Number(value) : most);

/** In place and in one pass. `positions` are in ascending order. */
export function removeFrom(items: unknown[], positions: readonly number[]): void {
  const [first = items.length] = positions;
  let removed = 0;
  for (let at = first; at < items.length; at++) {
    if (at === positions[removed]) removed++;
    else items[at - removed] = items[at];
  }
  items.length -= removed;
}

function idsIn(value: unknown): string[] {
  if (isArray(value)) return [...new Set(value.map(idText))];
  return value === null || value === undefined ? [] : [idText(value)];
}
