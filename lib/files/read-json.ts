import { findNodeAtLocation, parseTree, printParseErrorCode, visit } from 'jsonc-parser';
import { messageOf, show } from '../messages/show';
import { isArray, isObject } from '../values/kinds';
import type { Path } from '../values/path';
import { toWords } from '../values/words';
import { FileError, lineAt, pathOf, readText } from './read-text';

const lenient = { allowTrailingComma: true };

/**
 * JSON, with comments and trailing commas allowed. Values that `JSON.parse` would silently lose are
 * kept or refused, as `--save` writes them back.
 */
export function parseJson(text: string, file: string): unknown {
  const refuse = (offset: number, problem: string) =>
    new FileError(`${file}, line ${lineAt(text, offset)}: ${problem}`);
  const keys: Set<string>[] = [];
  const pieces: string[] = [];
  let copied = 0;
  const replace = (offset: number, length: number, by: string) => {
    pieces.push(text.slice(copied, offset), by);
    copied = offset + length;
  };
  // The piece that holds the comma, if no value has followed it yet.
  let comma: number | undefined;
  const begin = () => void (comma = undefined);
  const end = () => {
    if (comma !== undefined) pieces[comma] = '';
    comma = undefined;
  };

  visit(
    text,
    {
      onArrayBegin: begin,
      onArrayEnd: end,
      onObjectBegin() {
        begin();
        keys.push(new Set());
      },
      onObjectEnd() {
        end();
        keys.pop();
      },
      onObjectProperty(key, offset) {
        if (keys.at(-1)?.has(key))
          throw refuse(offset, `the key ${show(key)} appears twice in one object. Remove one.`);
        keys.at(-1)?.add(key);
      },
      onSeparator(character, offset) {
        if (character !== ',') return;
        replace(offset, 1, ',');
        comma = pieces.length - 1;
      },
      onComment: (offset, length) => replace(offset, length, ' '),
      onLiteralValue(value, offset, length) {
        begin();
        if (typeof value !== 'number' || Number.isSafeInteger(value)) return;
        // An integer that a double cannot hold keeps its digits as a string.
        const digits = text.slice(offset, offset + length);
        if (/^-?\d+$/.test(digits)) replace(offset, length, `"${digits}"`);
      },
      onError(code, offset, length) {
        const words = toWords(printParseErrorCode(code));
        const found =
          length > 0 ? show(text.slice(offset, offset + length), 30) : 'the end of the file';
        throw refuse(offset, `invalid JSON: ${words} at ${found}.`);
      },
    },
    lenient,
  );
  return JSON.parse(pieces.join('') + text.slice(copied));
}

/** A file that a tool wrote, and that is only read. The lenient parser is too slow to try first. */
export function readJsonFile(location: string): unknown {
  const file = pathOf(location);
  const text = readText(file);
  try {
    return JSON.parse(text);
  } catch {
    return parseJson(text, file);
  }
}

/** The line of the first comment in JSON, which writing its value back would lose. */
export function firstCommentLine(text: string): number | undefined {
  let first: number | undefined;
  visit(text, { onComment: (offset) => void (first ??= lineAt(text, offset)) }, lenient);
  return first;
}

/** Adds the file to an error about its content, and the line if the error has a `path`. */
export function inFile(error: unknown, file: string, text?: string): FileError {
  if (error instanceof FileError) return error;
  const path = isObject(error) && isArray(error.path) ? (error.path as Path) : undefined;
  const tree = path && text !== undefined ? parseTree(text, [], lenient) : undefined;
  // A missing key has no line, so its parent's is used.
  const node =
    tree &&
    path &&
    (findNodeAtLocation(tree, [...path]) ?? findNodeAtLocation(tree, path.slice(0, -1)));
  const line = node && text !== undefined ? `, line ${lineAt(text, node.offset)}` : '';
  return new FileError(`${file}${line}: ${messageOf(error)}`);
}
