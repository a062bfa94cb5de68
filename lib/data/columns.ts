import { type Dictionary, isArray, isDate, isObject } from '../values/kinds';
import { obtain } from '../values/memo';
import type { Wrapper } from './cells';
import { DataError, toFieldName } from './names';

export type Scalar = 'ID' | 'String' | 'Int' | 'Float' | 'Boolean' | 'Date' | 'JSON';

export type ValueType =
  | {
      kind: 'scalar';
      scalar: Scalar;
      /** How the rows hold it, if not as it travels. */ heldAs?: 'number' | 'Date';
    }
  | { kind: 'list'; item: ValueType; itemsRequired: boolean }
  | { kind: 'nested'; columns: Column[] };

export interface Column {
  /** In the rows. */
  key: string;
  /** In the schema. */
  name: string;
  required: boolean;
  type: ValueType;
  wrapper?: Wrapper;
}

export const scalarOf = ({ type }: Column): Scalar | undefined =>
  type.kind === 'scalar' ? type.scalar : undefined;

/** Looks at every row. `where` names them in messages. */
export function inferColumns(
  rows: readonly Dictionary[],
  where: string,
  nestedTypes: boolean,
): Column[] {
  const valuesByKey = new Map<string, unknown[]>();
  for (const row of rows) {
    for (const key of Object.keys(row)) {
      const values = obtain(valuesByKey, key, () => []);
      if (row[key] !== null) values.push(row[key]);
    }
  }

  const keysByName = new Map<string, string>();
  return Array.from(valuesByKey, ([key, values]) => {
    const name = toFieldName(key, where);
    const rival = keysByName.get(name);
    if (rival !== undefined) {
      throw new DataError(
        `${where}: the keys "${rival}" and "${key}" would both be the field "${name}". Rename one.`,
      );
    }
    keysByName.set(name, key);
    const type =
      (key === 'id' || key.endsWith('_id') ? idType(values) : undefined) ??
      inferType(values, `${where}.${key}`, nestedTypes);
    return { key, name, required: values.length === rows.length, type };
  });
}

function idType(values: readonly unknown[]): ValueType | undefined {
  if (!values.every((value) => typeof value === 'string' || Number.isInteger(value)))
    return undefined;
  const numeric = values.length > 0 && values.every(Number.isInteger);
  return { kind: 'scalar', scalar: 'ID', heldAs: numeric ? 'number' : undefined };
}

const isRecord = (value: unknown): value is Dictionary => isObject(value) && !isDate(value);
const isStructure = (value: unknown) => isRecord(value) || isArray(value);

function isInstant(value: unknown): boolean {
  return (
    isDate(value) ||
    (typeof value === 'string' && /^\d{4}-.{19}$/.test(value) && new Date(value).toJSON() === value)
  );
}

function inferType(values: readonly unknown[], where: string, nestedTypes: boolean): ValueType {
  const scalar = (name: Scalar): ValueType => ({ kind: 'scalar', scalar: name });
  if (values.length === 0) return scalar('String');

  if (values.every(isArray)) {
    const all = values.flat();
    const present = all.filter((item) => item !== null);
    const item = inferType(present, where, nestedTypes);
    const itemScalar = item.kind === 'scalar' ? item.scalar : undefined;
    if (itemScalar === 'JSON') return item;
    return {
      kind: 'list',
      item: itemScalar === 'Date' ? scalar('String') : item,
      itemsRequired: present.length === all.length,
    };
  }
  if (values.some(isStructure)) {
    const columns = nestedTypes && values.every(isRecord) ? nestedColumns(values, where) : [];
    return columns.length > 0 ? { kind: 'nested', columns } : scalar('JSON');
  }
  if (values.every((value) => typeof value === 'boolean')) return scalar('Boolean');
  if (values.every(isInstant))
    return { kind: 'scalar', scalar: 'Date', heldAs: values.some(isDate) ? 'Date' : undefined };
  if (!values.every((value) => typeof value === 'number')) return scalar('String');
  return scalar(values.every((value) => (value | 0) === value) ? 'Int' : 'Float');
}

/** Objects whose keys cannot be fields, such as translations by language, stay JSON. */
function nestedColumns(objects: readonly Dictionary[], where: string): Column[] {
  try {
    return inferColumns(objects, where, true);
  } catch (error) {
    if (error instanceof DataError) return [];
    throw error;
  }
}
