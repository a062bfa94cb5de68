import { GraphQLSchema } from 'graphql';
import { Builder } from './builder';
import type { Collection, Timestamps } from './collection';
import { type Column, inferColumns } from './columns';
import type { Dialect } from './dialects/dialect';
import { jsonGraphqlServer } from './dialects/json-graphql-server';
import { phony } from './dialects/phony';
import { checkTemplates, DataError, namesFor, toFieldName, toTypeName } from './names';
import type { DataOptions } from './options';
import { relationFields, type Types } from './relations';
import type { Store } from '../schema/store/store';
import type { Table } from '../schema/store/table';

/** Infers a schema from the store's rows, and gives the store its resolvers. */
export function buildSchema(store: Store, options: DataOptions): GraphQLSchema {
  const dialect = options.dialect === 'phony' ? phony : jsonGraphqlServer;
  checkTemplates(options.names ?? {}, dialect.names);
  const collections = Array.from(store.tables, ([key, table]) =>
    describe(key, table, dialect, options),
  );
  for (const one of collections) {
    const other = collections.find(({ typeName }) => typeName === one.typeName) as Collection;
    if (other !== one) {
      throw new DataError(
        `The collections "${other.key}" and "${one.key}" would both be the type "${one.typeName}". Rename one.`,
      );
    }
  }

  const builder = new Builder(store, dialect);
  const types: Types = new Map(
    collections.map((collection) => {
      const { typeName, columns } = collection;
      const fields = () => [
        ...builder.columnFields(typeName, columns),
        ...relationFields(collection, types, dialect.strictLists),
      ];
      return [collection, builder.object(typeName, fields)];
    }),
  );
  const rootFields = dialect.rootFields(builder);
  const roots = Array.from(types, ([collection, type]) => rootFields(collection, type));
  return new GraphQLSchema({
    query: builder.object('Query', () => roots.flatMap(({ queries }) => queries)),
    mutation: builder.object('Mutation', () => roots.flatMap(({ mutations }) => mutations)),
  });
}

function describe(key: string, table: Table, dialect: Dialect, options: DataOptions): Collection {
  const { names = {}, nestedTypes = dialect.nestedTypes, timestamps: stamping } = options;
  const typeName = toTypeName(toFieldName(key, 'The collections'));
  const columns = inferColumns(table.rows.length > 0 ? table.rows : [{ id: 0 }], key, nestedTypes);

  const timestamps = timestampsOf(stamping, dialect);
  const stamped = [timestamps.created, timestamps.updated].filter((it) => it !== undefined);
  // Asked for by name, they can be selected before any row has them.
  for (const stamp of stamping ? stamped : []) {
    if (columns.some((column) => column.key === stamp)) continue;
    const type: Column['type'] = { kind: 'scalar', scalar: 'Date' };
    columns.push({ key: stamp, name: toFieldName(stamp, 'timestamps'), required: false, type });
  }

  const internal = new Set(['id', ...stamped, ...(names.internalFields ?? [])]);
  const writable = columns.filter(
    (column) => !internal.has(column.key) && !internal.has(column.name),
  );
  return {
    key,
    typeName,
    names: namesFor(typeName, names, dialect.names),
    table,
    columns,
    writable,
    timestamps,
  };
}

function timestampsOf(option: DataOptions['timestamps'], dialect: Dialect): Timestamps {
  if (option === undefined) return dialect.timestamps;
  if (option === false) return {};
  return option === true ? phony.timestamps : { ...dialect.timestamps, ...option };
}
