// Edits as changes to a file's text. Each touches only its own tokens.
import { isJsonFile, moduleOf } from '../sources/module';
import { isConstant } from '../sources/scope';
import {
  childrenOf,
  endOf,
  keyOf,
  type Literal,
  type Node,
  type Property,
  startOf,
  unwrapped,
} from '../sources/syntax';
import {
  indentAt,
  lineStart,
  type Style,
  styleOf,
  writeEntry,
  writeKey,
  writeValue,
} from './style';

export interface Splice {
  start: number;
  end: number;
  text: string;
  /** The indentation that other edits' new lines lose from here on, until a splice sets it to ''. */
  outdent?: string;
}

export type Entries = [key: string, value: unknown][];

const insertion = (at: number, text: string): Splice => ({ start: at, end: at, text });
const replacing = (node: Node, text: string): Splice => ({
  start: startOf(node),
  end: endOf(node),
  text,
});

const COMMENT = /\/\/.*|\/\*[^]*?\*\//g;
const SPACE_AND_COMMENTS = /(?:\s|\/\/.*|\/\*[^]*?\*\/)*/y;
const COMMENTS_TO_LINE_END = /(?:[ \t]*\/\*(?:(?!\*\/).)*\*\/)*[ \t]*(?:\/\/.*)?(?=\r?\n)/y;
const STARTS_A_LINE = /\n([ \t]*(?:,[ \t]*)?)$/;
const ENDS_ITS_LINE = /[^}\]\n]*$/my;

/** Where the match at an offset ends, if there is one. */
function after(pattern: RegExp, text: string, offset: number): number | undefined {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

/**
 * A new key goes last, unless `__typename` is last, and a new `__typename` goes first. It goes before
 * a spread that another call may fill differently, such as a factory's overrides, which must still win.
 */
export function addTo(literal: Literal, entries: Entries): Splice[] {
  if (entries.length === 0) return [];
  const { properties } = literal;
  const style = styleOf(literal);
  if (properties.length === 0) return [fill(literal, entries, style)];
  const open = properties.findIndex(
    (it) => it.type === 'SpreadElement' && !isConstant(it.argument),
  );
  const last = properties.length > 1 && properties.at(-1);
  const endsInType = last && last.type === 'ObjectProperty' && keyOf(last.key) === '__typename';
  const index = open < 0 ? properties.length - (endsInType ? 1 : 0) : open;
  const first = entries.filter(([key]) => key === '__typename');
  const rest = entries.filter((it) => !first.includes(it));
  return [...insertAt(literal, 0, first, style), ...insertAt(literal, index, rest, style)];
}

function fill(literal: Literal, entries: Entries, style: Style): Splice {
  const { text } = moduleOf(literal);
  const start = startOf(literal);
  const indent = indentAt(text, start);
  const inside = text.slice(start + 1, endOf(literal) - 1);
  // Inside an object on one line, it stays on that line.
  const isLast = after(ENDS_ITS_LINE, text, endOf(literal)) !== undefined || inside.includes('//');
  const mayBreak = isLast && (!isJsonFile(moduleOf(literal).file) || style.alwaysBreaks);
  const used = /[\r\n]/.test(inside) ? Infinity : start - lineStart(text, start) - indent.length;
  const whole = writeValue(Object.fromEntries(entries), style, mayBreak ? indent : undefined, used);
  // Its comments stay before the new keys.
  const end = start + 1 + inside.trimEnd().length;
  return { start: end, end: endOf(literal) - 1, text: whole.slice(1, -1) };
}

function insertAt(literal: Literal, index: number, entries: Entries, style: Style): Splice[] {
  if (entries.length === 0) return [];
  const { text } = moduleOf(literal);
  const { properties } = literal;
  const [previous, next] = [properties[index - 1], properties[index]];
  // What stands before the last property that starts a line.
  const lead = properties
    .map((it) => STARTS_A_LINE.exec(text.slice(Math.max(0, startOf(it) - 200), startOf(it)))?.[1])
    .findLast((it) => it !== undefined);
  const written = (indent?: string) =>
    entries.map(([key, value]) => writeEntry(key, value, style, indent));

  const end = previous ? endOf(previous) : startOf(literal) + 1;
  const token = after(SPACE_AND_COMMENTS, text, end) ?? end;
  const hasComma = !!previous && text[token] === ',';
  const isCommaFirst = lead?.includes(',');
  const from = hasComma && !isCommaFirst ? token + 1 : end;
  const lineEnd = after(COMMENTS_TO_LINE_END, text, from);

  if (lead === undefined || (next && lineEnd === undefined)) {
    const all = written().join(style.comma);
    return [next ? insertion(startOf(next), all + style.comma) : insertion(end, style.comma + all)];
  }
  const start = style.lineEnd + lead;
  if (isCommaFirst) {
    if (next) return [insertion(startOf(next), written().join(start) + start)];
    return [insertion(lineEnd ?? end, start + written().join(start))];
  }
  const lines = start + written(lead).join(`,${start}`) + ((next ?? hasComma) ? ',' : '');
  return [
    ...(previous && !hasComma ? [insertion(end, ',')] : []),
    insertion(lineEnd ?? from, lines),
  ];
}

export function rename(property: Property, literal: Literal, key: string): Splice {
  const { text } = moduleOf(literal);
  const old = text.slice(startOf(property.key), endOf(property.key));
  const quote = /^["']/.exec(old)?.[0];
  const style = styleOf(literal);
  const written = writeKey(key, { ...style, quote: quote ?? style.quote, quotesKeys: !!quote });
  const isShorthand = property.type === 'ObjectProperty' && property.shorthand;
  return replacing(property.key, isShorthand ? written + style.colon + old : written);
}

/** `value` is a name, so it needs no escapes. */
export const respell = (token: Node, value: string): Splice => ({
  start: startOf(token) + 1,
  end: endOf(token) - 1,
  text: value,
});

export const replaceValue = (node: Node, literal: Literal, value: unknown): Splice =>
  replacing(node, writeValue(value, styleOf(literal)));

/** Leaves the value of `{ data: value }`. Nothing if that would lose a comment. */
export function unwrap(wrapper: Literal, value: Node): Splice[] | undefined {
  const { text } = moduleOf(wrapper);
  const head = { start: startOf(wrapper), end: startOf(value), text: '' };
  const tail = { start: endOf(value), end: endOf(wrapper), text: '' };
  const comments = [head, tail].flatMap((it) => text.slice(it.start, it.end).match(COMMENT) ?? []);
  const inner = unwrapped(value);
  if (inner.type !== 'ObjectExpression') return comments.length > 0 ? undefined : [head, tail];

  const { lineEnd, step } = styleOf(wrapper);
  const [outer, own] = [indentAt(text, head.start), indentAt(text, head.end)];
  const isStacked = after(COMMENTS_TO_LINE_END, text, startOf(inner) + 1) !== undefined;
  const start = lineEnd + own + step;
  const kept = comments.map((it) => start + it).join('') + (isStacked ? '' : start);
  const extra = own.startsWith(outer) ? own.slice(outer.length) : '';
  return [
    { ...head, outdent: extra },
    ...(comments.length > 0 ? [insertion(startOf(inner) + 1, kept)] : []),
    ...(extra ? outdent(inner, extra) : []),
    { ...tail, outdent: '' },
  ];
}

function outdent(node: Node, extra: string): Splice[] {
  const { text } = moduleOf(node);
  const stringsIn = (it: Node): Node[] =>
    it.type === 'TemplateElement' || it.type === 'StringLiteral'
      ? [it]
      : childrenOf(it).flatMap(stringsIn);
  const strings = stringsIn(node).filter((it) => it.loc?.start.line !== it.loc?.end.line);
  return [...text.slice(startOf(node), endOf(node)).matchAll(new RegExp(`\n${extra}`, 'g'))]
    .map(({ index }) => startOf(node) + index + 1)
    .filter((at) => !strings.some((it) => startOf(it) < at && at <= endOf(it)))
    .map((start) => ({ start, end: start + extra.length, text: '' }));
}

const inOrder = (splices: readonly Splice[]) =>
  splices.toSorted((one, other) => one.start - other.start || one.end - other.end);

export function applySplices(text: string, splices: readonly Splice[]): string {
  let [result, copied, extra] = ['', 0, ''];
  for (const { start, end, text: added, outdent = extra } of inOrder(splices)) {
    extra = outdent;
    result += text.slice(copied, start) + added.replaceAll(`\n${extra}`, '\n');
    copied = Math.max(copied, end);
  }
  return result + text.slice(copied);
}

/** Where an offset is once they are applied. */
export const shifted = (offset: number, splices: readonly Splice[]): number =>
  splices.reduce(
    (sum, { start, end, text }) => (end <= offset ? sum + text.length - (end - start) : sum),
    offset,
  );
