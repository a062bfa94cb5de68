import { messageOf, show } from '../messages/show';
import { toJson } from '../values/json';
import { type Dictionary, isArray, isDate, isObject, isPlainObject } from '../values/kinds';
import { DataError } from './names';

export type Row = Dictionary;
export type Rows = Record<string, Row[]>;

/** Ids compare as text, since a request's are strings and a row's often numbers. */
export const idText = (id: unknown): string => String(id);

/** A checked copy of the user's data. */
export function readRows(data: unknown): Rows {
  const example = '{ "posts": [{ "id": 1, "title": "Hello" }] }';
  if (!isPlainObject(data) || Object.keys(data).length === 0) {
    throw new DataError(
      `The data must be an object of collections, such as ${example}, but it is ${show(data, 60)}.`,
    );
  }
  return Object.fromEntries(
    Object.entries(data).map(([key, rows]) => [key, readCollection(key, rows)]),
  );
}

function readCollection(key: string, rows: unknown): Row[] {
  if (!isArray(rows)) {
    const problem = `The collection "${key}" must be an array of rows, but it is ${show(rows, 60)}.`;
    throw new DataError(`${problem} Put it in an array and give it an id, or remove it.`, [key]);
  }
  const positions = new Map<string, number>();
  return Array.from(rows, (given, index) => {
    const refuse = (problem: string) => new DataError(`${key}[${index}] ${problem}`, [key, index]);
    if (!isObject(given)) throw refuse(`must be an object, but it is ${show(given, 60)}.`);
    const row = copyRow(given, key, index);
    const { id } = row;
    if (id === undefined || id === null) throw refuse('has no id. Give every row a unique "id".');
    if (typeof id !== 'string' && !Number.isInteger(id)) {
      throw refuse(`has the id ${show(id, 60)}. An id is a string or a whole number.`);
    }
    const text = idText(id);
    const earlier = positions.get(text);
    if (earlier !== undefined) {
      throw refuse(
        `has the duplicate id ${show(id)}, as ${key}[${earlier}] has. Change one of them.`,
      );
    }
    positions.set(text, index);
    return row;
  });
}

function copyRow(row: Row, key: string, index: number): Row {
  // As text, since neither JSON nor GraphQL's numbers can hold a BigInt.
  const withoutBigInts = Object.values(row).some((value) => typeof value === 'bigint')
    ? Object.fromEntries(
        Object.entries(row).map(([k, v]) => [k, typeof v === 'bigint' ? String(v) : v]),
      )
    : row;
  try {
    const keepDates = (it: object) => (isDate(it) && !Number.isNaN(+it) ? new Date(it) : undefined);
    return toJson(withoutBigInts, 'row', keepDates) as Row;
  } catch (error) {
    throw new DataError(`${key}[${index}]: ${messageOf(error)}`);
  }
}
