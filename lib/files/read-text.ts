import { isUtf8 } from 'node:buffer';
import { isAbsolute } from 'node:path';
import { fileURLToPath } from 'node:url';
// Jest's jsdom has no global one.
import { TextDecoder } from 'node:util';
import { fs } from '../platform/node-fs';

/** A mistake in a file. The message starts with its name, and the line if that is known. */
export class FileError extends Error {
  override readonly name = 'FileError';
}

const fileProblems: Record<string, string | undefined> = {
  ENOENT: 'no such file. Check the path',
  EISDIR: 'this is a folder. Name a file in it',
  EACCES: 'permission to read it is denied',
};

/** From a path or a `file:` URL. */
export const pathOf = (location: string): string =>
  location.startsWith('file:') ? fileURLToPath(location) : location;

export function readBytes(file: string): Buffer {
  try {
    return fs.readFileSync(file);
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    const start =
      code === 'ENOENT' && !isAbsolute(file) ? `, which starts at ${process.cwd()}` : '';
    throw new FileError(`${file}: ${fileProblems[code] ?? message}${start}.`);
  }
}

export const lineAt = (text: string, offset: number): number =>
  text.slice(0, offset).split('\n').length;

/** UTF-8 or UTF-16, with or without a byte-order mark, and with any line ending, as clean text. */
export function decodeText(bytes: Buffer, file: string, mayBeEmpty = false): string {
  if (bytes.toString('latin1', 0, 4) === 'PK\x03\x04')
    throw new FileError(`${file}: this is a zip archive. Unpack it, and name a file in it.`);
  const encoding = encodingOf(bytes);
  const text = new TextDecoder(encoding)
    .decode(bytes)
    .replace(/^\uFEFF+/, '')
    .replace(/\r+\n?/g, '\n');
  // A code page cannot be told from another, so it is refused rather than guessed.
  const broken = encoding === 'utf-8' ? !isUtf8(bytes) : bytes.length % 2 !== 0;
  if (broken || text.includes('\0')) {
    const line = lineAt(text, text.search(/[\0\uFFFD]/));
    throw new FileError(
      `${file}, line ${line}: the text is not UTF-8 or UTF-16. Save the file as UTF-8.`,
    );
  }
  if (!mayBeEmpty && text.trim() === '') throw new FileError(`${file}, line 1: the file is empty.`);
  return text;
}

export const readText = (file: string): string => decodeText(readBytes(file), file);

/** JSON and SDL start with an ASCII character, so UTF-16 shows by its zero byte even without a mark. */
function encodingOf([first, second]: Buffer): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : 'utf-8';
}

export const isModule = (file: string): boolean => /\.[cm]?[jt]s$/i.test(file);

/** By its name or, as a name may be anything, by how it starts. */
export const isJson = (text: string, file: string): boolean =>
  /\.jsonc?$/i.test(file) || /^\s*(\[|\/[/*]|\{\s*["}/])/.test(text);
