// A row's values, seen through the wrappers of MongoDB's Extended JSON. The rows keep the wrappers,
// so that `--save` writes a file that MongoDB can import again.
import type { Row } from '../schema/store/row';
import { isArray, isObject, isPlainObject, read } from '../values/kinds';

export type Wrapper = '$oid' | '$date';

export function unwrapped(value: unknown): unknown {
  if (typeof value !== 'object') return value;
  if (isArray(value)) return value.some(isObject) ? value.map(unwrapped) : value;
  const [key, other] = isObject(value) ? Object.keys(value) : [];
  if (!key?.startsWith('$') || other !== undefined) return value;
  const inner = unwrapped((value as Row)[key]);
  if (key === '$oid') return inner;
  if (key === '$date')
    return Number.isNaN(+new Date(inner as string)) ? inner : new Date(inner as string).toJSON();
  if (!/^\$number(Int|Long|Double|Decimal)$/.test(key)) return value;
  return key === '$numberLong' && !Number.isSafeInteger(Number(inner)) ? inner : Number(inner);
}

export const idOf = (row: Row): unknown => row.id ?? unwrapped(row._id);

export const cell = (row: Row, key: string): unknown =>
  key === 'id' ? idOf(row) : unwrapped(read(row, key));

export const isDocument = (row: Row): boolean => (row.id ?? null) === null && '_id' in row;

function deeplyUnwrapped(given: unknown): unknown {
  const value = unwrapped(given);
  if (isArray(value)) return value.map(deeplyUnwrapped);
  if (!isPlainObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, it]) => [key, deeplyUnwrapped(it)]));
}

/** As the row would be without MongoDB's spellings. */
export const plainRow = (row: Row): Row =>
  Object.assign({ id: null }, deeplyUnwrapped(row), { id: idOf(row) });

export function wrapperOf(rows: readonly Row[], key: string): Wrapper | undefined {
  const first = rows.flatMap((row) => read(row, key) ?? []).at(0);
  return (['$oid', '$date'] as const).find((it) => isObject(first) && it in first);
}

export function wrapped(value: unknown, wrapper: Wrapper | undefined): unknown {
  if (!wrapper || value === null) return value;
  return isArray(value) ? value.map((item) => wrapped(item, wrapper)) : { [wrapper]: value };
}
