import { type Isolation, isolations } from '../../timing/isolation';
import { copy } from '../../values/copy';
import { type Dictionary, write } from '../../values/kinds';
import { obtain } from '../../values/memo';
import { Table, type TableSource } from './table';

/** One set of live rows: the shared one, or that of an isolated test. */
interface Live {
  db: Dictionary;
  tables: Map<string, Table>;
  /** The user holds `db`, and may change it at any time. */
  handedOut: boolean;
}

/** The rows behind a fake and those that extend it. */
export class Store {
  readonly #shared: Live;
  readonly #isolated = new WeakMap<Isolation, Live>();

  /**
   * @param start What was given, in its order: the tables' rows, and values beside them.
   * @param notes What a file holds about itself, as `$schema`, which is kept but is no data.
   */
  constructor(
    readonly sources: ReadonlyMap<string, TableSource>,
    private readonly start: Dictionary = {},
    private readonly notes: Dictionary = {},
  ) {
    this.#shared = this.#copyOf(undefined);
  }

  table(key: string): Table | undefined {
    return this.#live().tables.get(key);
  }

  /** A value beside the tables. */
  value(key: string): unknown {
    return this.#live().db[key];
  }

  /** Plain arrays, which the user may change at any time from now on. */
  handOut(): Dictionary {
    const live = this.#live();
    live.handedOut = true;
    this.beforeOperation();
    return live.db;
  }

  /** Each row, and each value that it holds. */
  countValues(): number {
    let count = 0;
    for (const { rows } of this.#live().tables.values())
      for (const row of rows) count += 1 + Object.keys(row).length;
    return count;
  }

  /** What `--save` writes. */
  toFile(): Dictionary {
    return { ...this.notes, ...this.#live().db };
  }

  beforeOperation(): void {
    const { handedOut, tables } = this.#live();
    if (handedOut) for (const table of tables.values()) table.doubt();
  }

  /** If `work` throws, what it has changed is taken back. */
  atomically<T>(work: () => T): T {
    const ends = Array.from(this.#live().tables.values(), (table) => table.begin());
    let succeeded = false;
    try {
      const result = work();
      succeeded = true;
      return result;
    } finally {
      for (const end of ends) end(succeeded);
    }
  }

  reset(): void {
    this.beforeOperation();
    const { db, tables } = this.#live();
    for (const table of tables.values()) table.reset();
    for (const [key, value] of Object.entries(this.start))
      if (!tables.has(key)) write(db, key, copy(value));
  }

  #live(): Live {
    const isolation = isolations.current();
    if (!isolation) return this.#shared;
    return obtain(this.#isolated, isolation, () => {
      // An outer isolation that has not used the rows still sees those outside it.
      let outer = isolation.parent;
      while (outer && !this.#isolated.has(outer)) outer = outer.parent;
      return this.#copyOf((outer && this.#isolated.get(outer)) ?? this.#shared);
    });
  }

  #copyOf(outer: Live | undefined): Live {
    const live: Live = { db: {}, tables: new Map(), handedOut: false };
    for (const key of new Set([...Object.keys(this.start), ...this.sources.keys()])) {
      const source = this.sources.get(key);
      if (source) live.tables.set(key, new Table(live.db, key, source, outer?.tables.get(key)));
      else write(live.db, key, copy((outer?.db ?? this.start)[key]));
    }
    return live;
  }
}
