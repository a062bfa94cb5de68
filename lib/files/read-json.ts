import { findNodeAtLocation, parseTree, printParseErrorCode, visit } from 'jsonc-parser';
import { messageOf, show } from '../messages/show';
import { isArray, isObject } from '../values/kinds';
import type { Path } from '../values/path';
import { lineAt } from './read-text';
import { CommandError } from '../cli/terminal';

/** Strict JSON. What `JSON.parse` would silently lose is kept or refused, as `--save` writes it back. */
export function parseJson(text: string, file: string): unknown {
  const refuse = (offset: number, problem: string) =>
    new CommandError(`${file}, line ${lineAt(text, offset)}: ${problem}`);
  const keys: Set<string>[] = [];
  const pieces: string[] = [];
  let copied = 0;

  const strict = { disallowComments: true };
  visit(
    text,
    {
      onObjectBegin: () => void keys.push(new Set()),
      onObjectEnd: () => void keys.pop(),
      onObjectProperty(key, offset) {
        if (keys.at(-1)?.has(key))
          throw refuse(offset, `the key ${show(key)} appears twice in one object. Remove one.`);
        keys.at(-1)?.add(key);
      },
      onLiteralValue(value, offset, length) {
        if (typeof value !== 'number' || Number.isSafeInteger(value)) return;
        // An integer that a double cannot hold keeps its digits as a string.
        const digits = text.slice(offset, offset + length);
        if (!/^-?\d+$/.test(digits)) return;
        pieces.push(text.slice(copied, offset), `"${digits}"`);
        copied = offset + length;
      },
      onError(code, offset, length) {
        const words = printParseErrorCode(code)
          .replace(/\B[A-Z]/g, ' $&')
          .toLowerCase();
        const found =
          length > 0 ? show(text.slice(offset, offset + length), 30) : 'the end of the file';
        const comma =
          /,\s*$/.test(text.slice(0, offset).slice(-200)) &&
          /^[\]}]/.test(text.slice(offset, offset + 1));
        throw refuse(
          offset,
          `invalid JSON: ${comma ? 'remove the trailing comma before' : `${words} at`} ${found}.`,
        );
      },
    },
    strict,
  );
  return JSON.parse(pieces.join('') + text.slice(copied));
}

/** Adds the file to an error about its content, and the line if the error has a `path`. */
export function inFile(error: unknown, file: string, text?: string): CommandError {
  if (error instanceof CommandError) return error;
  const path = isObject(error) && isArray(error.path) ? (error.path as Path) : undefined;
  const tree = path && text !== undefined ? parseTree(text) : undefined;
  // A missing key has no line, so its parent's is used.
  const node =
    tree &&
    path &&
    (findNodeAtLocation(tree, [...path]) ?? findNodeAtLocation(tree, path.slice(0, -1)));
  const line = node && text !== undefined ? `, line ${lineAt(text, node.offset)}` : '';
  return new CommandError(`${file}${line}: ${messageOf(error)}`);
}
