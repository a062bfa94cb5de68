import { GraphQLSchema } from 'graphql';
import type { RealValues } from '../schema/real-values';
import type { Row } from '../schema/store/row';
import { Store } from '../schema/store/store';
import type { Table } from '../schema/store/table';
import { isArray, isObject, read } from '../values/kinds';
import { Builder, type Field } from './builder';
import { idOf, isDocument, plainRow, wrapperOf } from './cells';
import type { Collection, Timestamps } from './collection';
import { type Column, inferColumns } from './columns';
import type { Dialect } from './dialects/dialect';
import { jsonGraphqlServer } from './dialects/json-graphql-server';
import { phony } from './dialects/phony';
import { checkTemplates, DataError, namesFor, toFieldName, toTypeName } from './names';
import type { DataOptions } from './options';
import type { Data } from './read-rows';
import { findRelations, relationFields, type Types } from './relations';
import { samplesFor } from './samples';

/** Infers a schema from the rows, with a store of them and the resolvers over it. */
export function buildSchema(data: Data, options: DataOptions): [GraphQLSchema, RealValues] {
  const dialect = options.dialect === 'phony' ? phony : jsonGraphqlServer;
  checkTemplates(options.names ?? {}, dialect.names);
  const sources = new Map(Array.from(data.collections, ([key, rows]) => [key, { rows, idOf }]));
  const store = new Store(sources, data.start, data.notes);
  const shown = Array.from(data.collections, ([key, rows]) => {
    const samples = read(data.samples, key);
    return { key, rows: isArray(samples) ? [...samples.filter(isObject), ...rows] : rows };
  });
  const isMongo = shown.some(({ rows }) => rows.some(isDocument));
  const collections = shown.map(({ key, rows }) =>
    describe({ key, rows, store, isMongo }, dialect, options),
  );
  for (const one of collections) {
    const other = collections.find(({ typeName }) => typeName === one.typeName) as Collection;
    if (other !== one) {
      throw new DataError(
        `The collections "${other.key}" and "${one.key}" would both be the type "${one.typeName}". Rename one.`,
      );
    }
  }

  const builder = new Builder(dialect);
  const query = builder.object('Query', () => [
    ...roots.flatMap(({ queries }) => queries),
    ...valueFields,
  ]);
  const mutation = builder.object('Mutation', () => roots.flatMap(({ mutations }) => mutations));
  const relations = findRelations(collections, options.relations ?? {});
  const types: Types = new Map(
    collections.map((collection) => {
      const { typeName, columns } = collection;
      const fields = () => [
        ...builder.columnFields(typeName, columns),
        ...relationFields(collection, types, relations, dialect.strictLists),
      ];
      return [collection, builder.object(typeName, fields)];
    }),
  );
  const rootFields = dialect.rootFields(builder);
  const roots = Array.from(types, ([collection, type]) => rootFields(collection, type));
  const valueFields = Object.keys(data.start)
    .filter((key) => !sources.has(key))
    .flatMap((key) => valueField(builder, store, key, options.nestedTypes ?? dialect.nestedTypes));

  const rows: RealValues = {
    kind: 'rows',
    store,
    resolverOf: (typeName, fieldName) => builder.resolvers.get(typeName)?.get(fieldName),
    toFile() {
      const samples = collections
        .map((it) => [it.key, samplesFor(it)] as const)
        .filter(([, it]) => it);
      return {
        ...store.toFile(),
        ...(samples.length > 0 && { $columns: Object.fromEntries(samples) }),
      };
    },
  };
  return [new GraphQLSchema({ query, mutation }), rows];
}

/** The root field for `"profile": { … }` or `"tags": ["a"]`. An object is typed as a row would be. */
function valueField(builder: Builder, store: Store, key: string, nestedTypes: boolean): Field[] {
  const value = store.value(key);
  const columns = inferColumns([{ [key]: value }], 'The data', true).map((column): Column => {
    if (column.type.kind !== 'nested') return column;
    return {
      ...column,
      type: { kind: 'nested', columns: inferColumns([value as Row], key, nestedTypes) },
    };
  });
  return builder.columnFields('', columns).map((field) => ({
    ...field,
    resolve: (_, ...rest) => field.resolve({ [key]: store.value(key) }, ...rest),
  }));
}

function describe(
  { key, rows, store, isMongo }: { key: string; rows: Row[]; store: Store; isMongo: boolean },
  dialect: Dialect,
  options: DataOptions,
): Collection {
  const { names = {}, nestedTypes = dialect.nestedTypes, timestamps: stamping } = options;
  const typeName = toTypeName(toFieldName(key, 'The collections'));
  const idKey = rows.some(isDocument) ? '_id' : 'id';
  const infer = (some: readonly Row[]) =>
    inferColumns(
      some.length === 0 ? [{ id: 0 }] : isMongo ? some.map(plainRow) : some,
      key,
      nestedTypes,
    );
  const inferred = infer(rows);
  if (isMongo) for (const column of inferred) column.wrapper = wrapperOf(rows, column.key);
  const columns = [...inferred];

  const timestamps = timestampsOf(stamping, dialect);
  const stamped = [timestamps.created, timestamps.updated].filter((it) => it !== undefined);
  // Asked for by name, they can be selected before any row has them.
  for (const stamp of stamping ? stamped : []) {
    if (columns.some((column) => column.key === stamp)) continue;
    const type: Column['type'] = { kind: 'scalar', scalar: 'Date' };
    columns.push({ key: stamp, name: toFieldName(stamp, 'timestamps'), required: false, type });
  }

  const internal = new Set([
    'id',
    ...(idKey === '_id' ? [idKey, '__v'] : []),
    ...stamped,
    ...(names.internalFields ?? []),
  ]);
  const writable = columns.filter(
    (column) => !internal.has(column.key) && !internal.has(column.name),
  );
  return {
    key,
    typeName,
    names: namesFor(typeName, names, dialect.names),
    get table() {
      return store.table(key) as Table;
    },
    idKey,
    infer,
    inferred,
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
