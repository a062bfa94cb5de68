import { platform } from '../platform';
import { type Dictionary, isArray, isBytes, isDate, write } from './kinds';

/**
 * A deep copy of data without cycles, made of plain objects. Not `structuredClone`: under Jest its
 * results belong to another realm and fail `toStrictEqual`, and it turns Buffers into Uint8Arrays.
 */
export function copy<T>(value: T): T {
  return (typeof value === 'object' && value !== null ? copyObject(value) : value) as T;
}

function copyObject(value: object): object {
  if (isArray(value)) return value.map(copy);
  if (Object.getPrototypeOf(value) !== null) {
    if (isBytes(value)) return platform.toBytes(value);
    if (isDate(value)) return new Date(value);
  }
  const result: Dictionary = {};
  for (const key of Object.keys(value)) write(result, key, copy((value as Dictionary)[key]));
  return result;
}
