import { type Dictionary, isDate } from '../../values/kinds';

export type Row = Dictionary;

/** Ids compare as text, since a request's are strings and a row's often numbers. */
export const idText = (id: unknown): string => String(id);

const isoDate =
  /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(?:Z|([+-]\d\d):?(\d\d)?)?)?$/i;

/** The milliseconds of a Date or an ISO 8601 string. Without an offset it is UTC, on any machine. */
export function instantOf(value: unknown): number | undefined {
  if (isDate(value)) return value.getTime();
  const parts = typeof value === 'string' ? isoDate.exec(value) : null;
  if (!parts) return undefined;
  const [, day = '', time = '00:00', hours = '+00', minutes = '00'] = parts;
  const instant = Date.parse(`${day}T${time}${hours}:${minutes}`);
  return Number.isNaN(instant) ? undefined : instant;
}

/** JavaScript's own order, which also orders strings. */
export function compare(one: unknown, other: unknown): number {
  if ((one as number) > (other as number)) return 1;
  return (one as number) < (other as number) ? -1 : 0;
}

/** Values to sort by: dates become instants, if all the values are dates. */
export function sortable(values: readonly unknown[]): readonly unknown[] {
  const instants = values.map((value) => instantOf(value) ?? value);
  return instants.some((value) => typeof value === 'string') ? values : instants;
}

const decimal = /^(-?\d+)(?:\.(\d+))?$/;

/** The number that a string of digits stands for, or else the value as it is. */
export const asNumber = (value: unknown): unknown =>
  typeof value === 'string' && decimal.test(value) ? Number(value) : value;

/** Orders numbers that are the same as doubles, as 2^53 and 2^53 + 1 are, by all their digits. */
export function compareDigits(one: unknown, other: unknown): number {
  if (one === other) return 0;
  const [a, b] = [decimal.exec(idText(one)), decimal.exec(idText(other))];
  if (!a || !b) return 0;
  const places = Math.max(a[2]?.length ?? 0, b[2]?.length ?? 0);
  const scaled = ([, whole = '', part = '']: string[]) => BigInt(whole + part.padEnd(places, '0'));
  return compare(scaled(a), scaled(b));
}
