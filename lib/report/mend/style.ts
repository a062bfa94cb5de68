// How the code around a literal is written, and values in that style.
import { isArray, isObject } from '../../values/kinds';
import { memoize } from '../../values/memo';
import { isIdentifier } from '../../values/path';
import { isJsonFile, type Module, moduleOf } from '../sources/module';
import { endOf, type Literal, startOf } from '../sources/syntax';

const WIDTH = 80;

export interface Style {
  lineEnd: string;
  /** One level of indentation. */
  step: string;
  quote: string;
  quotesKeys: boolean;
  /** With the space around it. */
  colon: string;
  comma: string;
  /** The space inside braces on one line. */
  padding: string;
  trailingComma: string;
  /** JSON that has line breaks has them in every object. */
  alwaysBreaks: boolean;
  /** The file is not Unicode, so other characters are written as escapes. */
  isAscii: boolean;
}

export const lineStart = (text: string, offset: number): number =>
  Math.max(text.lastIndexOf('\n', offset - 1) + 1, text.startsWith('\uFEFF') ? 1 : 0);

export function indentAt(text: string, offset: number): string {
  const blank = /[ \t]*/y;
  blank.lastIndex = lineStart(text, offset);
  return blank.exec(text)?.[0] ?? '';
}

const styleOfFile = memoize(({ text, file, singleQuotes, encoding }: Module): Style => {
  const isJson = isJsonFile(file) && singleQuotes <= 0;
  const isMinified = isJson && !/":\s/.test(text);
  const [, outer = '', inner = '  '] =
    /^([ \t]*)(?=[^ \t]).*[{[(]\r?\n(\1[ \t]+)\S/m.exec(text) ?? [];
  const ending = /(,?)\r?\n\s*[}\]]/g;
  const endings = Array.from(text.slice(0, 20_000).matchAll(ending), ([, comma]) => comma);
  return {
    lineEnd: /\r?\n/.exec(text)?.[0] ?? '\n',
    step: inner.slice(outer.length),
    quote: isJson || singleQuotes < 0 ? '"' : "'",
    quotesKeys: isJson,
    colon: isMinified ? ':' : ': ',
    comma: isMinified ? ',' : ', ',
    padding:
      isMinified || (/\{["']?\w+["']?: /.test(text) && !/\{ ["']?\w+["']?: /.test(text)) ? '' : ' ',
    trailingComma: !isJson && endings.includes(',') ? ',' : '',
    alwaysBreaks: isJson && /\n./.test(text),
    isAscii: encoding === 'latin1',
  };
});

/** The literal's own where it shows, and else its file's. */
export function styleOf(literal: Literal): Style {
  const module = moduleOf(literal);
  const { text } = module;
  const style = { ...styleOfFile(module) };
  const { properties } = literal;
  const [first] = properties;
  if (!first) return style;

  const pairs = properties
    .filter((it) => it.type === 'ObjectProperty')
    .filter((it) => !it.computed);
  const strings = pairs
    .flatMap(({ key, value }) => [value, key])
    .filter(({ type }) => type === 'StringLiteral');
  // A string that holds a quote may have the other kind for that alone.
  const model = strings
    .map((it) => text.slice(startOf(it), endOf(it)))
    .find((it) => !/["']/.test(it.slice(1, -1)));
  style.quote = model?.[0] ?? style.quote;
  const named = pairs.filter(({ key }) => key.type !== 'StringLiteral' || isIdentifier(key.value));
  if (named.length > 0) style.quotesKeys = named.every(({ key }) => key.type === 'StringLiteral');
  const pair = pairs.findLast((it) => !it.shorthand);
  const colon = pair && text.slice(endOf(pair.key), startOf(pair.value));
  if (colon && /^ ?: ?$/.test(colon)) style.colon = colon;
  if (style.colon === ':') style.comma = ',';

  const opening = text.slice(startOf(literal) + 1, startOf(first));
  if (/^ ?$/.test(opening)) style.padding = opening;
  else if (opening.includes('\n')) {
    style.lineEnd = opening.includes('\r\n') ? '\r\n' : '\n';
    style.trailingComma = literal.extra?.trailingComma === undefined ? '' : ',';
  }
  return style;
}

function writeString(value: string, { quote, isAscii }: Style): string {
  const unsafe = isAscii ? /[^ -~]/g : /[\u2028\u2029]/g;
  const json = JSON.stringify(value).replace(
    unsafe,
    (it) => `\\u${it.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  if (quote === '"') return json;
  const inside = json
    .slice(1, -1)
    .replace(/\\.|'/g, (it) => (it === '\\"' ? '"' : it === "'" ? "\\'" : it));
  return quote + inside + quote;
}

export const writeKey = (key: string, style: Style): string =>
  style.quotesKeys || !isIdentifier(key) ? writeString(key, style) : key;

/** With `indent`, it stands on a line of its own, and may take more. */
export function writeEntry(key: string, value: unknown, style: Style, indent?: string): string {
  const start = writeKey(key, style) + style.colon;
  return start + writeValue(value, style, indent, start.length);
}

/** `used` is how much of the line comes before it, after the indentation. */
export function writeValue(value: unknown, style: Style, indent?: string, used = 0): string {
  if (typeof value === 'string') return writeString(value, style);
  if (!isObject(value) && !isArray(value)) return JSON.stringify(value);
  const partsAt = (inner?: string) =>
    isArray(value)
      ? value.map((it) => writeValue(it, style, inner))
      : Object.entries(value).map(([key, it]) => writeEntry(key, it, style, inner));
  const [open, close, padding] = isArray(value) ? ['[', ']', ''] : ['{', '}', style.padding];
  if (Object.keys(value).length === 0) return open + close;

  const inline = open + padding + partsAt().join(style.comma) + padding + close;
  if (indent === undefined || (!style.alwaysBreaks && indent.length + used + inline.length < WIDTH))
    return inline;
  const { lineEnd, step, trailingComma } = style;
  const lines = partsAt(indent + step).map((it) => lineEnd + indent + step + it);
  return open + lines.join(',') + trailingComma + lineEnd + indent + close;
}
