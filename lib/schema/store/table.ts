import { copy } from '../../values/copy';
import { write } from '../../values/kinds';
import { ColumnIndex } from './column-index';
import { idText, type Row, type Rows } from '../../data/read-rows';

/** One collection's live rows, and the indexes over them. */
export class Table {
  readonly #db: Rows;
  readonly #key: string;
  readonly #initial: readonly Row[];
  readonly #indexes = new Map<string, ColumnIndex>();
  /** Where each id was last found. A guess that is checked, so it never needs clearing. */
  readonly #positions = new Map<string, number>();
  /** The rows may have been changed behind the indexes' back. */
  #doubted = false;
  #changed = false;

  constructor(db: Rows, key: string, initial: readonly Row[]) {
    this.#db = db;
    this.#key = key;
    this.#initial = initial;
    write(db, key, initial.map(copy));
  }

  get rows(): Row[] {
    return this.#db[this.#key] ?? [];
  }

  byId(id: unknown): Row | undefined {
    if (id === null || id === undefined) return undefined;
    const text = idText(id);
    if (this.#doubted) {
      const guess = this.rows[this.#positions.get(text) ?? -1];
      if (guess && idText(guess.id) === text) return guess;
      this.#positions.clear();
      this.rows.forEach((row, position) => this.#positions.set(idText(row.id), position));
    }
    return this.where('id', text)[0];
  }

  /** The rows whose column holds the id, in the order of the data. */
  where(key: string, id: unknown): readonly Row[] {
    this.#checkIndexes();
    let index = this.#indexes.get(key);
    if (!index) this.#indexes.set(key, (index = new ColumnIndex(key, this.rows)));
    return index.get(id);
  }

  insert(row: Row): Row {
    this.#beforeChange();
    this.rows.push(row);
    for (const index of this.#indexes.values()) index.append(row);
    return row;
  }

  update(row: Row, changes: Row): Row {
    this.#beforeChange();
    for (const [key, value] of Object.entries(changes)) {
      if (row[key] !== value) this.#indexes.delete(key);
      write(row, key, value);
    }
    return row;
  }

  remove(row: Row): Row {
    this.#beforeChange();
    const position = this.rows.indexOf(row);
    this.rows.splice(position, 1);
    for (const index of this.#indexes.values()) index.removeAt(position);
    return row;
  }

  /** Call before each operation once the user holds the rows. */
  doubt(): void {
    this.#doubted = this.#changed = true;
  }

  /** Refills the same array, so that a reference to it stays live. */
  reset(): void {
    if (!this.#changed) return;
    const rows = Object.assign(this.rows, { length: 0 });
    for (const row of this.#initial) rows.push(copy(row));
    write(this.#db, this.#key, rows);
    this.#indexes.clear();
    this.#changed = false;
  }

  #beforeChange(): void {
    this.#checkIndexes();
    this.#changed = true;
  }

  #checkIndexes(): void {
    if (!this.#doubted) return;
    this.#doubted = false;
    for (const [key, index] of this.#indexes)
      if (!index.describes(this.rows)) this.#indexes.delete(key);
  }
}
