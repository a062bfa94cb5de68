import { messageOf, show } from '../messages/show';
import { idText, type Row } from '../schema/store/row';
import { toJson } from '../values/json';
import {
  type Dictionary,
  isArray,
  isDate,
  isFunction,
  isObject,
  isPlainObject,
  write,
} from '../values/kinds';
import { idOf } from './cells';
import { DataError } from './names';

export interface Data {
  /** The collections and the values beside them, in their order. */
  start: Dictionary;
  collections: Map<string, Row[]>;
  /** `$schema`, which is kept and not served. */
  notes: Dictionary;
  /** From `$columns`: see samples.ts. */
  samples: Dictionary;
}

/** A list with no object in it, as `["a", "b"]`, is a value. */
const isCollection = (value: unknown): value is readonly unknown[] =>
  isArray(value) && (value.length === 0 || value.some((it) => isObject(it) && !isDate(it)));

/** A checked copy of the user's data. */
export function readData(given: unknown): Data {
  const example = '{ "posts": [{ "id": 1, "title": "Hello" }] }';
  if (!isPlainObject(given) || Object.keys(given).length === 0) {
    throw new DataError(
      `The data must be an object of collections, such as ${example}, but it is ${show(given, 60)}.`,
    );
  }
  const data: Data = { start: {}, collections: new Map(), notes: {}, samples: {} };
  const hasRows = Object.values(given).some(isCollection);
  for (const [key, value] of Object.entries(given)) {
    if (isCollection(value)) {
      data.collections.set(key, readCollection(key, value));
      write(data.start, key, []);
    } else if (!hasRows || value === undefined || isFunction(value)) {
      const problem = `The collection "${key}" must be an array of rows, but it is ${show(value, 60)}.`;
      throw new DataError(`${problem} Put it in an array and give it an id, or remove it.`, [key]);
    } else if (key === '$columns' && isObject(value)) data.samples = value;
    else write(key.startsWith('$') ? data.notes : data.start, key, copyRow({ value }, key).value);
  }
  return data;
}

function readCollection(key: string, rows: readonly unknown[]): Row[] {
  const positions = new Map<string, number>();
  return Array.from(rows, (given, index) => {
    const refuse = (problem: string) => new DataError(`${key}[${index}] ${problem}`, [key, index]);
    if (!isObject(given)) throw refuse(`must be an object, but it is ${show(given, 60)}.`);
    const row = copyRow(given, `${key}[${index}]`);
    const id = idOf(row);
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

function copyRow(row: Row, where: string): Row {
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
    throw new DataError(`${where}: ${messageOf(error)}`);
  }
}
