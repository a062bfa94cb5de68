import { type Difference, isAsymmetricMatcher } from '../values/differences';
import { isArray, isBytes, isDate, isError, isObject, isRegExp } from '../values/kinds';
import { formatPath, isIdentifier } from '../values/path';

export const shorten = (text: string, room: number): string =>
  text.length > room ? `${text.slice(0, room)}…` : text;

/** Not by the `m` flag, to which U+2028 inside a string starts a line too. */
export const indent = (text: string, by = '  '): string =>
  text.replace(/(?:^|\n)(?=[^\n])/g, `$&${by}`);

/** Requests and files are untrusted, and a terminal obeys control and direction characters. */
export function escapeControls(text: string): string {
  const controls = /(?![\n\t])[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;
  return text.replace(controls, (it) => `\\u${it.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** A string literal. */
export const quote = (text: string): string => escapeControls(JSON.stringify(text));

/** Not by `toLocaleString`, whose first call takes over ten milliseconds. */
export const figure = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ',');

export const plural = (count: number, noun: string): string =>
  `${figure(count)} ${noun}${count === 1 ? '' : 's'}`;

/** "a, b and c". */
export const listOf = (items: readonly string[]): string =>
  items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${String(items.at(-1))}` : items.join();

export const messageOf = (thrown: unknown): string =>
  isError(thrown) ? thrown.message : show(thrown);

/** The first few items as text, then a count of the rest. */
export function few<T>(items: readonly T[], most: number, toText: (item: T) => string): string[] {
  const texts = items.slice(0, most).map(toText);
  const rest = items.length - most;
  return rest > 0 ? [...texts, `… and ${figure(rest)} more`] : texts;
}

export function showKey(key: string): string {
  if (key === '__proto__') return '["__proto__"]';
  return isIdentifier(key) ? key : quote(key);
}

/** A value as JavaScript source on one line, cut off at about `room` characters. */
export function show(value: unknown, room = 120): string {
  if (typeof value === 'string') return quote(shorten(value, room));
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (isArray(value)) return `[${showItems(value, room, show)}]`;
  if (!isObject(value) || isRegExp(value)) return String(value);
  if (isBytes(value)) return `<${plural(value.length, 'byte')}>`;
  if (isDate(value)) return `new Date(${JSON.stringify(value)})`;
  if (isError(value)) return `${value.name}(${show(value.message, room)})`;
  if (isAsymmetricMatcher(value)) return value.toAsymmetricMatcher?.() ?? 'a matcher';
  const entries = showItems(
    Object.keys(value),
    room,
    (key, left) => `${showKey(shorten(key, left))}: ${show(value[key], left - key.length)}`,
  );
  return entries ? `{ ${entries} }` : '{}';
}

function showItems<T>(items: readonly T[], room: number, one: (item: T, room: number) => string) {
  let text = '';
  for (const item of items) {
    if (text) text += ', ';
    const left = room - text.length - 4;
    if (left <= 0) return `${text}…`;
    text += one(item, left);
  }
  return text;
}

export function typeName(value: unknown): string {
  if (value === null) return 'null';
  return isArray(value) ? 'array' : typeof value;
}

/** One line: `id: expected 7 (number), got "7" (string)`. */
export function showDifference({ path, expected, actual }: Difference): string {
  const comparable = (value: unknown) => value !== undefined && typeof value !== 'object';
  const withTypes = comparable(expected) && comparable(actual) && typeof expected !== typeof actual;
  const from = firstDifferingCharacter(expected, actual) - 20;
  const side = (value: unknown) => {
    if (value === undefined) return 'nothing';
    // Long strings that share a start would otherwise look alike once cut off.
    if (from > 40 && typeof value === 'string') return show(`…${value.slice(from)}`, 80);
    return withTypes ? `${show(value, 80)} (${typeof value})` : show(value, 80);
  };
  const where = path.length > 0 ? `${shorten(formatPath(path), 120)}: ` : '';
  return `${where}expected ${side(expected)}, got ${side(actual)}`;
}

function firstDifferingCharacter(one: unknown, other: unknown): number {
  if (typeof one !== 'string' || typeof other !== 'string') return 0;
  let index = 0;
  while (index < one.length && one[index] === other[index]) index++;
  return index;
}

/** The width of the source code in a message. */
export const LINE = 72;

/** An object literal, on one line if that fits. */
export function block(entries: string[], room: number): string {
  if (entries.length === 0) return '{}';
  const line = `{ ${entries.join(', ')} }`;
  if (line.length <= room && !line.includes('\n')) return line;
  const lines = entries.map((entry) => (entry.startsWith('/*') ? entry : `${entry},`));
  return `{\n${indent(lines.join('\n'))}\n}`;
}

/** "an Issue", but "a User". */
export const withArticle = (noun: string): string =>
  `${/^[aeio]/i.test(noun) ? 'an' : 'a'} ${noun}`;
