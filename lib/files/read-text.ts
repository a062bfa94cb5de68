import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { CommandError } from '../cli/terminal';

const fileProblems: Record<string, string | undefined> = {
  ENOENT: 'no such file. Check the path',
  EISDIR: 'this is a folder. Name a file in it',
  EACCES: 'permission to read it is denied',
};

export function readBytes(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new CommandError(`${file}: ${fileProblems[code] ?? message}.`);
  }
}

export const lineAt = (text: string, offset: number): number =>
  text.slice(0, offset).split('\n').length;

/** UTF-8 or UTF-16, with or without a byte-order mark, and with any line ending, as clean text. */
export function decodeText(bytes: Buffer, file: string): string {
  const encoding = encodingOf(bytes);
  const text = new TextDecoder(encoding)
    .decode(bytes)
    .replace(/^\uFEFF+/, '')
    .replace(/\r+\n?/g, '\n');
  // A code page cannot be told from another, so it is refused rather than guessed.
  const broken = encoding === 'utf-8' ? !isUtf8(bytes) : bytes.length % 2 !== 0;
  if (broken || text.includes('\0')) {
    const line = lineAt(text, text.search(/[\0\uFFFD]/));
    throw new CommandError(
      `${file}, line ${line}: the text is not UTF-8 or UTF-16. Save the file as UTF-8.`,
    );
  }
  if (text.trim() === '') throw new CommandError(`${file}, line 1: the file is empty.`);
  return text;
}

/** JSON and SDL start with an ASCII character, so UTF-16 shows by its zero byte even without a mark. */
function encodingOf([first, second]: Buffer): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : 'utf-8';
}
