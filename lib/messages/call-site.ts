import { platform } from '../platform';

type Entry = (...args: never[]) => unknown;

/**
 * Notes where the user's code called `entry`, and returns a function giving that `file:line`.
 * The stack is only formatted on demand, which is what makes it cheap enough for every mock.
 */
export function captureCallSite(entry: Entry): () => string {
  const trace: { stack?: string } = {};
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 2;
  // Not every browser has it.
  (Error as Partial<ErrorConstructor>).captureStackTrace?.(trace, entry);
  Error.stackTraceLimit = stackTraceLimit;
  return () => trace.stack?.split('\n').map(userLocation).find(Boolean) ?? 'an unknown place';
}

/** Drops our own frames, so that the error points at the user's line. */
export function blameCaller<E extends Error>(error: E, stack = error.stack ?? ''): E {
  const frames = stack.split('\n').filter((line) => /^ {4}at /.test(line));
  // Firefox and Safari write their stacks another way, which is left as it is.
  if (frames.length === 0) return error;
  const first = frames.findIndex(userLocation);
  const kept = frames.slice(Math.max(first, 0));
  error.stack = [`${error.name}: ${error.message}`, ...kept].join('\n');
  return error;
}

function userLocation(frame: string): string | undefined {
  const [, ran, row, column] =
    /^\s+at (?:async )?(?:.*? \()?(.+?):(\d+):(\d+)\)?$/.exec(frame) ?? [];
  if (!ran) return undefined;
  const [place, line] = platform.sourceOf?.(ran, Number(row), Number(column)) ?? [ran, row];
  const file = platform.userFile(place);
  return file && `${file}:${String(line)}`;
}
