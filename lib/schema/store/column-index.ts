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

  constructor(read: Reader, rows: readonly Row[]) {
    this.#read = read;
    for (const row of rows) this.append(row);
  }

  get(id: unknown): readonly Row[] {
    return this.#groups.get(idText(id)) ?? NONE;
  }

  append(row: Row): void {
    const value = this.#read(row);
    this.#rows.push(row);
    this.#values.push(fingerprint(value));
    for (const id of idsIn(value)) obtain(this.#groups, id, () => []).push(row);
  }

  removeAt(position: number): void {
    const [row] = this.#rows.splice(position, 1) as [Row];
    this.#values.splice(position, 1);
    for (const id of idsIn(this.#read(row))) {
      this.#groups.set(
        id,
        this.get(id).filter((other) => other !== row),
      );
    }
  }

  describes(rows: readonly Row[]): boolean {
    const unchanged = (row: Row, at: number) =>
      row === this.#rows[at] && this.entryOf(row) === this.#values[at];
    return rows.length === this.#rows.length && rows.every(unchanged);
  }

  /** Equal for as long as the row is indexed in the same way. */
  entryOf(row: Row): unknown {
    return fingerprint(this.#read(row));
  }
}

function idsIn(value: unknown): Iterable<string> {
  if (isArray(value)) return new Set(value.map(idText));
  return value === null || value === undefined ? [] : [idText(value)];
}
