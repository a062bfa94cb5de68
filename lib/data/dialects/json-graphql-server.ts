// Gives the replies of json-graphql-server 3, loose comparisons included.
import { GraphQLID, GraphQLInt, GraphQLString } from 'graphql';
import { compare, idText, instantOf, type Row, sortable } from '../../schema/store/row';
import { type Dictionary, isArray, isObject } from '../../values/kinds';
import { type Builder, type Field, listOf, required } from '../builder';
import { cell, idOf, unwrapped } from '../cells';
import { type Collection, createRow, nextId, updateRow } from '../collection';
import { scalarOf } from '../columns';
import {
  applyFilters,
  type Dialect,
  filterInputs,
  type Filters,
  ranges,
  rootNames,
} from './dialect';

export const jsonGraphqlServer: Dialect = {
  names: {
    ...rootNames,
    input: {
      filter: '[Name]Filter',
      filterFields: '[Name]FilterFields',
      create: '[Name]Input',
      update: '[Name]UpdateInput',
    },
  },
  nestedTypes: false,
  timestamps: {},
  dateScalar: true,
  strictLists: false,

  rootFields(builder) {
    const metadata = builder.object('ListMetadata', () => [
      { name: 'count', type: GraphQLInt, resolve: ({ count }) => count },
    ]);

    return (collection, type) => {
      const { names, typeName, writable } = collection;
      const filters = filtersOf(collection, builder);
      const filter = { type: builder.input(names.input.filter, filterInputs(filters)) };
      const paging = { page: { type: GraphQLInt }, perPage: { type: GraphQLInt } };
      const sorting = { sortField: { type: GraphQLString }, sortOrder: { type: GraphQLString } };
      const id = { id: { type: required(GraphQLID) } };
      const matching = (rows: readonly Row[], { filter: given }: Dictionary) =>
        isObject(given)
          ? applyFilters(rows, filters, given.ids ? { ids: given.ids } : given)
          : rows;

      const queries: Field[] = [
        {
          name: names.get.byId,
          type,
          args: id,
          resolve: (_, args) => collection.table.byId(args.id) ?? null,
        },
        {
          name: names.get.all,
          type: listOf(type),
          args: { ...paging, ...sorting, filter },
          resolve: (_, args) => pageOf(matching(sorted(collection, args), args), args),
        },
        {
          name: names.get.meta,
          type: metadata,
          args: { ...paging, filter },
          resolve: (_, args) => ({ count: matching(collection.table.rows, args).length }),
        },
      ];

      const createArgs = builder.inputs(typeName, writable, (column) => column.required);
      const create = (input: unknown) =>
        isObject(input) ? createRow(collection, input, nextId(collection)) : null;
      const onRow =
        (change: (row: Row, args: Dictionary) => Row): Field['resolve'] =>
        (_, args) => {
          const row = collection.table.byId(args.id);
          return row ? change(row, args) : null;
        };
      const mutations: Field[] = [
        { name: names.post.create, type, args: createArgs, resolve: (_, args) => create(args) },
      ];
      // An input type cannot be empty.
      if (writable.length > 0) {
        mutations.push({
          name: `createMany${typeName}`,
          type: listOf(type),
          args: { data: { type: listOf(builder.input(names.input.create, createArgs)) } },
          resolve: (_, { data }) => (isArray(data) ? data.map(create) : null),
        });
      }
      mutations.push({
        name: names.post.update,
        type,
        args: { ...id, ...builder.inputs(typeName, writable, () => false) },
        resolve: onRow((row, args) => updateRow(collection, row, args)),
      });
      for (const name of new Set([names.post.delete, `delete${typeName}`])) {
        mutations.push({
          name,
          type,
          args: id,
          resolve: onRow((row) => collection.table.remove([row])[0] as Row),
        });
      }
      return { queries, mutations };
    };
  },
};

function sorted(
  { table, columns }: Collection,
  { sortField, sortOrder }: Dictionary,
): readonly Row[] {
  const key = columns.find((column) => column.name === sortField || column.key === sortField)?.key;
  if (key === undefined) return table.rows;
  const direction = typeof sortOrder !== 'string' || sortOrder.toLowerCase() === 'asc' ? 1 : -1;
  const { rows } = table;
  const values = sortable(rows.map((row) => cell(row, key)));
  return rows
    .map((row, index) => ({ row, value: values[index] }))
    .sort((one, other) => direction * compare(one.value, other.value))
    .map(({ row }) => row);
}

function pageOf(rows: readonly Row[], { page, perPage = 25 }: Dictionary): readonly Row[] {
  if (page === undefined || !perPage) return rows;
  const start = Number(page) * Number(perPage);
  return rows.slice(start, start + Number(perPage));
}

/** Two dates count by their instants, whatever their offsets. */
function comparable(stored: unknown, wanted: unknown): [number, number] {
  const other = instantOf(wanted);
  const one = other === undefined ? undefined : instantOf(stored);
  return (one === undefined ? [stored, wanted] : [one, other]) as [number, number];
}

function equal(stored: unknown, wanted: unknown): boolean {
  const [one, other]: unknown[] = comparable(stored, wanted);
  return (typeof other !== 'object' || other === null) && one == other;
}

function holds(stored: unknown, wanted: unknown): boolean {
  if (!isArray(wanted)) return equal(stored, wanted);
  if (!isArray(stored)) return wanted.some((value) => equal(stored, value));
  return wanted.every((value) => stored.some((item) => equal(item, value)));
}

function filtersOf({ columns, typeName }: Collection, builder: Builder): Filters {
  const filters: Filters = new Map();
  const add: (...entry: Parameters<Filters['set']>) => unknown = (name, filter) =>
    filters.has(name) || filters.set(name, filter);

  add('q', {
    type: GraphQLString,
    test: (q) => {
      const text = typeof q === 'string' ? q.toLowerCase() : '';
      return (row) =>
        Object.values(row)
          .map(unwrapped)
          .some(
            (value) =>
              value !== null && value !== undefined && idText(value).toLowerCase().includes(text),
          );
    },
  });
  add('ids', {
    type: listOf(GraphQLID),
    test: (ids) => {
      const wanted = isArray(ids) ? new Set(ids) : undefined;
      return (row) => wanted?.has(idText(idOf(row))) ?? true;
    },
  });

  const flat = columns.filter(
    ({ type }) => (type.kind === 'list' ? type.item : type).kind === 'scalar',
  );
  const typed = flat.map((column) => ({
    ...column,
    scalar: scalarOf(column),
    type: builder.inputType(typeName, column),
  }));
  for (const { key, name, type } of typed)
    add(name, { type, test: (wanted) => (row) => holds(cell(row, key), wanted) });
  for (const { key, name, type, scalar } of typed) {
    if (scalar === undefined || scalar === 'Boolean') continue;
    for (const [suffix, inRange] of scalar === 'ID' || scalar === 'JSON' ? [] : ranges) {
      const test = (wanted: unknown) => (row: Row) =>
        inRange(...comparable(cell(row, key), wanted));
      add(name + suffix, { type, test });
    }
    add(`${name}_neq`, { type, test: (wanted) => (row) => !equal(cell(row, key), wanted) });
  }
  return filters;
}
