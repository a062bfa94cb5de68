import type { GraphQLInputType, GraphQLObjectType } from 'graphql';
import type { Row } from '../../schema/store/row';
import type { Dictionary } from '../../values/kinds';
import type { Builder, Field, Inputs, Spelling } from '../builder';
import type { Collection, Timestamps } from '../collection';
import type { Names } from '../names';

/** One vocabulary over the store. */
export interface Dialect extends Spelling {
  names: Names;
  nestedTypes: boolean;
  timestamps: Timestamps;
  /** Makes the types that all collections share, and returns the maker of one's root fields. */
  rootFields(
    builder: Builder,
  ): (collection: Collection, type: GraphQLObjectType) => { queries: Field[]; mutations: Field[] };
}

/** The dialects name their root fields alike, and differ in their input types. */
export const rootNames: Omit<Names, 'input'> = {
  get: { byId: '[Name]', all: 'all[Names]', meta: '_all[Names]Meta' },
  post: { create: 'create[Name]', update: 'update[Name]', delete: 'remove[Name]' },
};

/** A field of a filter input, with the test that a value of it stands for. */
export interface Filter {
  type: GraphQLInputType;
  test: (wanted: unknown) => (row: Row) => boolean;
}

/** Looked up by whole name, so a column such as `is_gte` is never taken for an operator. */
export type Filters = Map<string, Filter>;

export function filterInputs(filters: Filters): Inputs {
  return Object.fromEntries(Array.from(filters, ([name, { type }]) => [name, { type }]));
}

export function applyFilters(
  rows: readonly Row[],
  filters: Filters,
  given: Dictionary,
): readonly Row[] {
  const tests = Object.entries(given).flatMap(
    ([name, wanted]) => filters.get(name)?.test(wanted) ?? [],
  );
  return tests.length > 0 ? rows.filter((row) => tests.every((test) => test(row))) : rows;
}

/** JavaScript's own comparisons, which also order strings. */
export const ranges = Object.entries<(one: number, other: number) => boolean>({
  _lt: (one, other) => one < other,
  _lte: (one, other) => one <= other,
  _gt: (one, other) => one > other,
  _gte: (one, other) => one >= other,
});
