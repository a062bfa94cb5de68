import type { FakeOptions } from '../schema/types';
import type { NameTemplates } from './names';

export interface DataOptions extends Omit<FakeOptions, 'preserveResolvers' | 'rows'> {
  /** The vocabulary of the schema. By default `'json-graphql-server'`. */
  dialect?: 'json-graphql-server' | 'phony';
  names?: NameTemplates;
  /** The columns that mutations stamp. `true` is `created` and `updated`, the default in `'phony'`. */
  timestamps?: boolean | { created?: string; updated?: string };
  /** Gives nested objects selectable types, rather than JSON. The default in `'phony'`. */
  nestedTypes?: boolean;
  /** Links that no name gives away: `{ 'posts.author_id': 'users' }`. */
  relations?: Record<string, string>;
}

export type { DataFake } from '../schema/types';
