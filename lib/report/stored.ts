// Reads the two stored formats, and names the line of whatever is not as they say.
import { inFile, parseJson } from '../files/read-json';
import { readText } from '../files/read-text';
import { show } from '../messages/show';
import { type Dictionary, isArray, isObject } from '../values/kinds';
import { formatPath, type Path } from '../values/path';

export type Reader<T> = (value: unknown, path: Path) => T;

function refuse(path: Path, wanted: string, value: unknown): never {
  // Not the value itself: a file that was named by mistake may hold secrets.
  const problem = value === undefined ? 'is missing. It must be' : 'must be';
  const message = `${path.length > 0 ? formatPath(path) : 'the content'} ${problem} ${wanted}.`;
  throw Object.assign(new Error(message), { path });
}

const reader =
  <T>(wanted: string, fits: (value: unknown) => boolean): Reader<T> =>
  (value, path) =>
    fits(value) ? (value as T) : refuse(path, wanted, value);

const anObject = reader<Dictionary>('an object', isObject);
const aList = reader<unknown[]>('a list', isArray);

export const text = reader<string>('a string', (it) => typeof it === 'string');
export const flag = reader<boolean>('true or false', (it) => typeof it === 'boolean');
export const count = reader<number>('a count', (it) => Number.isInteger(it) && Number(it) >= 0);
export const step = reader<string | number>(
  'a key or an index',
  (it) => typeof it === 'string' || typeof it === 'number',
);
export const version = reader<1>('1. A later one needs a later querymock', (it) => it === 1);

export const oneOf = <T>(choices: readonly T[]): Reader<T> =>
  reader(choices.map((it) => show(it)).join(' or '), (it) => choices.includes(it as T));

export const optional =
  <T>(read: Reader<T>): Reader<T | undefined> =>
  (value, path) =>
    value === undefined ? undefined : read(value, path);

export const listOf =
  <T>(read: Reader<T>): Reader<T[]> =>
  (value, path) =>
    aList(value, path).map((item, index) => read(item, [...path, index]));

export const objectOf =
  <T>(fields: { [Key in keyof T]: Reader<T[Key]> }): Reader<T> =>
  (value, path) => {
    const given = anObject(value, path);
    const entries = Object.entries<Reader<unknown>>(fields);
    return Object.fromEntries(
      entries.map(([key, read]) => [key, read(given[key], [...path, key])]),
    ) as T;
  };

export function readStored<T>(file: string, read: Reader<T>): T {
  const content = readText(file);
  try {
    return read(parseJson(content, file), []);
  } catch (error) {
    throw inFile(error, file, content);
  }
}
