import { copy } from '../../values/copy';
import { type Dictionary, write } from '../../values/kinds';
import { ColumnIndex, type Reader, removeFrom } from './column-index';
import { idText, type Row } from './row';

/** What a table starts with, and goes back to. */
export interface TableSource {
  rows: readonly Row[];
  idOf: Reader;
}

/** One collection's live rows, and the indexes over them. */
export class Table {
  readonly idOf: Reader;
  /** The ids of the rows that mutations have removed. */
  readonly retired: Set<string>;
  readonly #db: Dictionary;
  readonly #key: string;
  readonly #initial: readonly Row[];
  readonly #indexes = new Map<string, ColumnIndex>();
  /** Where each id was last found. A guess that is checked, so it never needs clearing. */
  readonly #positions = new Map<string, number>();
  /** The rows may have been changed behind the indexes' back. */
  #doubted = false;
  #changed: boolean;
  #undo: (() => void)[] | undefined;

  /** With `outer`, it starts as a copy of that table as it now stands. */
  constructor(db: Dictionary, key: string, { rows, idOf }: TableSource, outer?: Table) {
    this.idOf = idOf;
    this.retired = new Set(outer?.retired);
    this.#db = db;
    this.#key = key;
    this.#initial = rows;
    this.#changed = outer !== undefined;
    write(db, key, (outer?.rows ?? rows).map(copy));
  }

  get rows(): Row[] {
    return (this.#db[this.#key] ?? []) as Row[];
  }

  byId(id: unknown): Row | undefined {
    if (id === null || id === undefined) return undefined;
    const text = idText(id);
    if (this.#doubted) {
      const guess = this.rows[this.#positions.get(text) ?? -1];
      if (guess && idText(this.idOf(guess)) === text) return guess;
      this.#positions.clear();
      this.rows.forEach((row, position) => this.#positions.set(idText(this.idOf(row)), position));
    }
    return this.where('', this.idOf, text)[0];
  }

  /** The rows for which `read` gives or lists the value, in their order. `name` stands for `read`. */
  where(name: string, read: Reader, value: unknown): readonly Row[] {
    return this.index(name, read).get(value);
  }

  index(name: string, read: Reader): ColumnIndex {
    this.#checkIndexes();
    let index = this.#indexes.get(name);
    if (!index) this.#indexes.set(name, (index = new ColumnIndex(read, this.rows)));
    return index;
  }

  insert(row: Row): Row {
    this.#beforeChange();
    this.rows.push(row);
    this.#undo?.push(() => this.rows.pop());
    for (const index of this.#indexes.values()) index.append(row);
    return row;
  }

  /** A change to `undefined` removes the key. */
  update(row: Row, changes: Row): Row {
    this.#beforeChange();
    const watches = Array.from(this.#indexes.values(), (index) => index.watch(row));
    this.#undo?.push(restorerOf(row));
    change(row, changes);
    for (const reindex of watches) reindex();
    return row;
  }

  /** Returns those of the rows that it held. */
  remove(rows: readonly Row[]): Row[] {
    this.#beforeChange();
    const all = this.rows;
    const gone = new Set(rows);
    // A search for one row is many times quicker than a pass over all.
    const positions =
      rows.length > 1
        ? [...all.keys()].filter((at) => gone.has(all[at] as Row))
        : rows.map((row) => all.indexOf(row)).filter((at) => at >= 0);
    const removed = positions.map((at) => all[at] as Row);
    const ids = removed.map((row) => idText(this.idOf(row)));
    this.#undo?.push(() => {
      positions.forEach((at, index) => all.splice(at, 0, removed[index] as Row));
      for (const id of ids) this.retired.delete(id);
    });
    for (const id of ids) this.retired.add(id);
    for (const index of this.#indexes.values()) index.removeAt(positions);
    removeFrom(all, positions);
    return removed;
  }

  /** Notes changes until the returned function is called, which may take them back. */
  begin(): (keep: boolean) => void {
    const undo: (() => void)[] = (this.#undo = []);
    return (keep) => {
      this.#undo = undefined;
      if (keep || undo.length === 0) return;
      for (const step of undo.reverse()) step();
      this.#indexes.clear();
    };
  }

  /** The first free id after the last row's, as 7 → 8 and "u07" → "u08", if it is of such a kind. */
  nextId(isFree: (id: unknown) => boolean, beforeFirst?: unknown): string | number | undefined {
    const lastRow = this.rows.at(-1);
    const last = (lastRow && this.idOf(lastRow)) ?? beforeFirst;
    if (typeof last === 'number' && Number.isSafeInteger(last + this.rows.length + 1))
      return firstFree(isFree, (step) => last + step);
    const [, prefix, digits] = /^(\D*)(\d+)$/.exec(idText(last)) ?? [];
    if (prefix === undefined || digits === undefined) return undefined;
    return firstFree(
      isFree,
      (step) => prefix + String(BigInt(digits) + BigInt(step)).padStart(digits.length, '0'),
    );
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
    this.retired.clear();
    this.#changed = false;
  }

  #beforeChange(): void {
    this.#checkIndexes();
    this.#changed = true;
  }

  #checkIndexes(): void {
    if (!this.#doubted) return;
    this.#doubted = false;
    for (const [name, index] of this.#indexes)
      if (!index.describes(this.rows)) this.#indexes.delete(name);
  }
}

function change(row: Row, changes: Row): void {
  for (const [key, value] of Object.entries(changes)) {
    if (value === undefined) Reflect.deleteProperty(row, key);
    else write(row, key, value);
  }
}

function restorerOf(row: Row): () => void {
  const before = { ...row };
  return () => {
    for (const key of Object.keys(row)) Reflect.deleteProperty(row, key);
    change(row, before);
  };
}

export function firstFree<Id>(isFree: (id: Id) => boolean, candidate: (step: number) => Id): Id {
  let step = 1;
  while (!isFree(candidate(step))) step++;
  return candidate(step);
}
