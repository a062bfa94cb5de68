import { GraphQLError } from 'graphql';
import { hashText, hex, uuid } from '../schema/generate/hash';
import { idText, type Row } from '../schema/store/row';
import { firstFree, type Table } from '../schema/store/table';
import { copy } from '../values/copy';
import { type Dictionary, isArray, isDate, isObject } from '../values/kinds';
import { idOf, wrapped } from './cells';
import type { Column, ValueType } from './columns';
import type { Names } from './names';

/** The keys of the columns that mutations stamp. */
export interface Timestamps {
  created?: string;
  updated?: string;
}

/** A table with what was inferred about it. */
export interface Collection {
  key: string;
  typeName: string;
  names: Names;
  /** The live one, which differs inside an isolated test. */
  readonly table: Table;
  idKey: 'id' | '_id';
  infer: (rows: readonly Row[]) => Column[];
  /** What the starting rows showed. */
  inferred: Column[];
  columns: Column[];
  /** The columns that mutations take. */
  writable: Column[];
  timestamps: Timestamps;
}

export function createRow(collection: Collection, input: Dictionary, id: unknown): Row {
  const { table, idKey, columns, writable, timestamps } = collection;
  // A required column that the mutation does not take still needs a value.
  const blanks = columns.filter(
    (it) => it.required && it.key !== 'id' && it.key !== idKey && input[it.name] === undefined,
  );
  const updatedToo = blanks.some(({ key }) => key === timestamps.updated)
    ? timestamps.updated
    : undefined;
  return table.insert({
    [idKey]: wrapped(id, columns.find(({ key }) => key === idKey)?.wrapper),
    ...Object.fromEntries(blanks.map(({ key, type }) => [key, blank(type)])),
    ...toRow(input, writable),
    ...stamps(collection, [timestamps.created, updatedToo]),
  });
}

export function updateRow(collection: Collection, row: Row, input: Dictionary): Row {
  const { table, writable, timestamps } = collection;
  return table.update(row, {
    ...toRow(input, writable),
    ...stamps(collection, [timestamps.updated]),
  });
}

function stamps({ columns }: Collection, keys: (string | undefined)[]): Row {
  const now = new Date();
  const entries = keys
    .filter((key) => key !== undefined)
    .map((key) => {
      const type = columns.find((column) => column.key === key)?.type;
      return [key, type ? toStored(now, type) : now.toISOString()] as const;
    });
  return Object.fromEntries(entries);
}

function toRow(input: Dictionary, columns: readonly Column[]): Row {
  const given = columns.filter(({ name }) => Object.hasOwn(input, name));
  const cleared = given.find(({ name, required }) => required && input[name] === null);
  if (cleared) {
    throw new GraphQLError(
      `"${cleared.name}" cannot be null, as every row has it. Leave it out to keep it.`,
    );
  }
  return Object.fromEntries(
    given.map(({ key, name, type, wrapper }) => [
      key,
      wrapped(toStored(input[name], type), wrapper),
    ]),
  );
}

/** In the form that the other rows have, so that it sorts with them and is saved like them. */
function toStored(value: unknown, type: ValueType): unknown {
  if (type.kind === 'list')
    return isArray(value) ? value.map((it) => toStored(it, type.item)) : value;
  if (type.kind === 'nested') return isObject(value) ? toRow(value, type.columns) : value;
  if (
    type.heldAs === 'number' &&
    idText(Number(value)) === value &&
    Number.isInteger(Number(value))
  )
    return Number(value);
  if (!isDate(value)) return copy(value);
  if (type.scalar === 'Int' || type.scalar === 'Float') {
    return type.scalar === 'Int' ? Math.floor(value.getTime() / 1000) : value.getTime();
  }
  return type.heldAs === 'Date' ? value : value.toISOString();
}

function blank(type: ValueType): unknown {
  if (type.kind === 'list') return [];
  if (type.kind === 'nested') {
    return Object.fromEntries(
      type.columns.map((it) => [it.key, it.required ? blank(it.type) : null]),
    );
  }
  const blanks = { ID: '', String: '', Int: 0, Float: 0, Boolean: false, JSON: {} };
  return type.scalar === 'Date' ? toStored(new Date(), type) : blanks[type.scalar];
}

const isFreeIn = (table: Table) => (id: unknown) => !table.byId(id);

/** Follows the last row's id, as 7 → 8 and "u7" → "u8", and skips those that are taken. */
export function nextId(collection: Collection): string | number {
  const { table } = collection;
  const isFresh = table.rows.length === 0 && holdsObjectIds(collection);
  return (isFresh ? undefined : table.nextId(isFreeIn(table), -1)) ?? nextUuid(collection);
}

const holdsObjectIds = ({ idKey, columns }: Collection) =>
  columns.some(
    ({ key, type }) => key === '_id' && key === idKey && type.kind === 'scalar' && !type.heldAs,
  );

/** The same for the same data, so that it can stand in a snapshot. For MongoDB, an ObjectId. */
export function nextUuid(collection: Collection): string {
  const { key, table } = collection;
  const last = table.rows.at(-1);
  const seed = hashText(table.rows.length, key + idText(last && idOf(last)));
  const make = holdsObjectIds(collection) ? (n: number) => hex(n, 24) : uuid;
  return firstFree(isFreeIn(table), (step) => make(seed + step));
}
