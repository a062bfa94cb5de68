import type { FakeOptions, FakeSchema } from '../schema/types';
import type { NameTemplates } from './names';

export interface DataOptions extends Omit<FakeOptions, 'preserveResolvers'> {
  /** The vocabulary of the schema. By default `'json-graphql-server'`. */
  dialect?: 'json-graphql-server' | 'phony';
  names?: NameTemplates;
  /** The columns that mutations stamp. `true` is `created` and `updated`, the default in `'phony'`. */
  timestamps?: boolean | { created?: string; updated?: string };
  /** Gives nested objects selectable types, rather than JSON. The default in `'phony'`. */
  nestedTypes?: boolean;
}

export interface DataFake<Db = Record<string, Record<string, unknown>[]>> extends FakeSchema {
  /** The live rows. Mutations show here, and changes made here show in later queries. */
  readonly db: Db;
}
