import type { RealValues, RealResolver } from '../real-values';
import type { Rows } from '../../data/read-rows';
import { Table } from './table';

/** The rows behind a fake, and the resolvers that read and change them. */
export class Store implements RealValues {
  readonly kind = 'rows';
  readonly tables: ReadonlyMap<string, Table>;
  readonly resolvers = new Map<string, Map<string, RealResolver>>();
  readonly #db: Rows = {};
  #handedOut = false;

  constructor(rows: Rows) {
    this.tables = new Map(
      Object.entries(rows).map(([key, own]) => [key, new Table(this.#db, key, own)]),
    );
  }

  /** Plain arrays, which the user may change at any time from now on. */
  handOut(): Rows {
    this.#handedOut = true;
    this.beforeOperation();
    return this.#db;
  }

  resolverOf(typeName: string, fieldName: string): RealResolver | undefined {
    return this.resolvers.get(typeName)?.get(fieldName);
  }

  beforeOperation(): void {
    if (this.#handedOut) for (const table of this.tables.values()) table.doubt();
  }

  reset(): void {
    this.beforeOperation();
    for (const table of this.tables.values()) table.reset();
  }
}
