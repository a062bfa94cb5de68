import { isArray } from '../../values/kinds';
import { obtain } from '../../values/memo';
import { idText, type Row } from '../../data/read-rows';

const NONE: readonly Row[] = [];

/** The rows of a table by the id, or the ids, in one column. */
export class ColumnIndex {
  readonly #key: string;
  readonly #groups = new Map<string, Row[]>();
  /** What was indexed, to notice changes made directly to `db`. */
  readonly #rows: Row[] = [];
  readonly #values: unknown[] = [];

  constructor(key: string, rows: readonly Row[]) {
    this.#key = key;
    for (const row of rows) this.append(row);
  }

  get(id: unknown): readonly Row[] {
    return this.#groups.get(idText(id)) ?? NONE;
  }

  append(row: Row): void {
    this.#rows.push(row);
    this.#values.push(this.#valueOf(row));
    for (const id of this.#idsOf(row)) obtain(this.#groups, id, () => []).push(row);
  }

  removeAt(position: number): void {
    const [row] = this.#rows.splice(position, 1) as [Row];
    this.#values.splice(position, 1);
    for (const id of this.#idsOf(row)) {
      this.#groups.set(
        id,
        this.get(id).filter((other) => other !== row),
      );
    }
  }

  describes(rows: readonly Row[]): boolean {
    const unchanged = (row: Row, at: number) =>
      row === this.#rows[at] && this.#valueOf(row) === this.#values[at];
    return rows.length === this.#rows.length && rows.every(unchanged);
  }

  #valueOf(row: Row): unknown {
    const value = row[this.#key];
    return isArray(value) ? JSON.stringify(value) : value;
  }

  #idsOf(row: Row): Iterable<string> {
    const value = row[this.#key];
    if (isArray(value)) return new Set(value.map(idText));
    return value === null || value === undefined ? [] : [idText(value)];
  }
}
