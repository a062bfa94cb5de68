// The schema that Phony documents, with the behaviour that it intends.
import {
  GraphQLBoolean,
  GraphQLEnumType,
  GraphQLError,
  GraphQLID,
  GraphQLInt,
  GraphQLString,
} from 'graphql';
import { suggest } from '../../messages/nearest';
import { compare, idText, type Row, sortable } from '../../schema/store/row';
import { type Dictionary, isDate, isObject } from '../../values/kinds';
import { type Builder, type Field, type Inputs, listOf, required } from '../builder';
import { cell } from '../cells';
import { type Collection, createRow, nextUuid, updateRow } from '../collection';
import { type Column, scalarOf } from '../columns';
import {
  applyFilters,
  type Dialect,
  filterInputs,
  type Filters,
  ranges,
  rootNames,
} from './dialect';

export const phony: Dialect = {
  names: {
    ...rootNames,
    input: {
      filter: '[Names]Filter',
      filterFields: '[Names]FilterFields',
      create: '[Name]InitInput',
      update: '[Name]UpdateInput',
    },
  },
  nestedTypes: true,
  timestamps: { created: 'created', updated: 'updated' },
  dateScalar: false,
  strictLists: true,

  rootFields(builder) {
    const metadata = builder.object('MetaData', () => [
      { name: 'count', type: required(GraphQLInt), resolve: ({ count }) => count },
    ]);
    const order = new GraphQLEnumType({
      name: builder.claim('SortOrder'),
      values: { asc: {}, desc: {} },
    });
    const pagination = builder.input('Pagination', {
      page: { type: GraphQLInt },
      pageSize: { type: GraphQLInt },
    });
    const sorting = builder.input('Sorting', {
      field: { type: required(GraphQLString) },
      order: { type: required(order) },
    });

    return (collection, type) => {
      const { names, typeName, writable } = collection;
      const filters = filtersOf(collection, builder);
      const fields = builder.input(names.input.filterFields, filterInputs(filters));
      const filter = builder.input(names.input.filter, {
        q: { type: GraphQLString },
        fields: { type: fields },
      });
      const id = { id: { type: required(GraphQLID) } };
      const existing = (wanted: unknown) => {
        const row = collection.table.byId(wanted);
        if (row) return row;
        throw new GraphQLError(`There is no ${typeName} with the id "${idText(wanted)}".`, {
          extensions: { code: 'NOT_FOUND' },
        });
      };
      // An input type cannot be empty.
      const input = (name: string, isRequired: (column: Column) => boolean): Inputs =>
        writable.length > 0
          ? {
              input: {
                type: required(builder.input(name, builder.inputs(typeName, writable, isRequired))),
              },
            }
          : {};

      const queries: Field[] = [
        {
          name: names.get.all,
          type: required(listOf(type)),
          args: {
            pagination: { type: pagination },
            sorting: { type: sorting },
            filter: { type: filter },
          },
          resolve: (_, args) =>
            pageOf(sorted(matching(collection.table.rows, filters, args), collection, args), args),
        },
        {
          name: names.get.byId,
          type,
          args: id,
          resolve: (_, args) => collection.table.byId(args.id) ?? null,
        },
        {
          name: names.get.meta,
          type: required(metadata),
          resolve: () => ({ count: collection.table.rows.length }),
        },
      ];
      const mutations: Field[] = [
        {
          name: names.post.create,
          type: required(type),
          // Phony keeps `views` out of its inputs, so operations written for it never send one.
          args: input(names.input.create, (column) => column.required && column.key !== 'views'),
          resolve: (_, args) => createRow(collection, objectIn(args.input), nextUuid(collection)),
        },
        {
          name: names.post.update,
          type: required(type),
          args: { ...id, ...input(names.input.update, () => false) },
          resolve: (_, args) => updateRow(collection, existing(args.id), objectIn(args.input)),
        },
        {
          name: names.post.delete,
          type: required(GraphQLBoolean),
          args: id,
          resolve: (_, args) => {
            const row = collection.table.byId(args.id);
            return row !== undefined && collection.table.remove([row]).length > 0;
          },
        },
      ];
      return { queries, mutations };
    };
  },
};

const objectIn = (value: unknown): Dictionary => (isObject(value) ? value : {});

function contains(value: unknown, wanted: string): boolean {
  if (value === null || value === undefined) return false;
  if (typeof value === 'object' && !isDate(value))
    return Object.values(value).some((it) => contains(it, wanted));
  return (isDate(value) ? value.toISOString() : idText(value))
    .toLowerCase()
    .includes(wanted.toLowerCase());
}

function matching(rows: readonly Row[], filters: Filters, args: Dictionary): readonly Row[] {
  const { q, fields } = objectIn(args.filter);
  const given = Object.entries(objectIn(fields)).filter(([, wanted]) => wanted !== null);
  const filtered = applyFilters(rows, filters, Object.fromEntries(given));
  return typeof q === 'string' ? filtered.filter((row) => contains(row, q)) : filtered;
}

function sorted(
  rows: readonly Row[],
  { columns }: Collection,
  { sorting }: Dictionary,
): readonly Row[] {
  if (!isObject(sorting)) return rows;
  const key = columns.find(({ name }) => name === sorting.field)?.key;
  if (key === undefined) {
    const advice = suggest(
      idText(sorting.field),
      columns.map(({ name }) => name),
      'fields',
    );
    throw new GraphQLError(`Cannot sort by "${idText(sorting.field)}".${advice}`);
  }
  const values = sortable(rows.map((row) => cell(row, key)));
  const keyed = rows.map((row, index) => {
    const value = values[index] ?? undefined;
    return { row, value: typeof value === 'string' ? value.toLowerCase() : value };
  });
  // Rows without the value go last.
  keyed.sort(
    (a, b) =>
      Number(a.value === undefined) - Number(b.value === undefined) || compare(a.value, b.value),
  );
  return (sorting.order === 'desc' ? keyed.reverse() : keyed).map(({ row }) => row);
}

function pageOf(rows: readonly Row[], { pagination }: Dictionary): readonly Row[] {
  if (!isObject(pagination)) return rows;
  const [page, size] = [Number(pagination.page ?? 0), Number(pagination.pageSize ?? 1)];
  if (page < 0 || size < 0) throw new GraphQLError('"page" and "pageSize" must not be negative.');
  return rows.slice(page * size, (page + 1) * size);
}

function filtersOf({ columns, typeName }: Collection, builder: Builder): Filters {
  const filters: Filters = new Map();
  for (const column of columns) {
    const { key, name } = column;
    const add = (field: string, fits: (stored: unknown, wanted: never) => boolean) =>
      filters.set(field, {
        type: builder.inputType(typeName, column),
        test: (wanted) => (row) => fits(cell(row, key), wanted as never),
      });

    const scalar = scalarOf(column);
    if (scalar === 'ID')
      add(
        name,
        (stored, wanted) => (stored ?? undefined) !== undefined && idText(stored) === wanted,
      );
    if (scalar === 'String') add(name, contains);
    if (scalar !== 'Int' && scalar !== 'Float') continue;
    add(name, (stored, wanted) => stored === wanted);
    for (const [suffix, inRange] of ranges) {
      if (columns.some((other) => other.name === name + suffix)) continue;
      add(name + suffix, (stored, wanted) => typeof stored === 'number' && inRange(stored, wanted));
    }
  }
  return filters;
}
