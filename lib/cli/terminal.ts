import { escapeControls } from '../messages/show';

/** A mistake that the user can mend, shown on one line. */
export class CommandError extends Error {
  constructor(
    message: string,
    readonly exitCode = 1,
  ) {
    super(message);
  }
}

export const oneLine = (text: string): string => escapeControls(text.replace(/\s*\n\s*/g, ' '));

export function say(line: string): void {
  process.stdout.write(`${oneLine(line)}\n`);
}

export function sayLines(lines: readonly string[]): void {
  process.stdout.write(lines.map((line) => `${oneLine(line)}\n`).join(''));
}

export function complain(line: string): void {
  process.stderr.write(`querymock: ${oneLine(line)}\n`);
}

/** Resolves at Ctrl-C, which is listened for before the line invites it. */
export function sayAndWait(line: string): Promise<unknown> {
  const stopped = new Promise((resolve) =>
    process.once('SIGINT', resolve).once('SIGTERM', resolve),
  );
  say(line);
  return stopped;
}
