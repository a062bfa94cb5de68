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
  Error.captureStackTrace(trace, entry);
  Error.stackTraceLimit = stackTraceLimit;
  return () => trace.stack?.split('\n').map(userLocation).find(Boolean) ?? 'an unknown place';
}

/** Drops our own frames, so that the error points at the user's line. */
export function blameCaller<E extends Error>(error: E, stack = error.stack ?? ''): E {
  const frames = stack.split('\n').filter((line) => /^ {4}at /.test(line));
  const first = frames.findIndex(userLocation);
  const kept = frames.slice(Math.max(first, 0));
  error.stack = [`${error.name}: ${error.message}`, ...kept].join('\n');
  return error;
}

function userLocation(frame: string): string | undefined {
  const [, place, line] = /^\s+at (?:async )?(?:.*? \()?(.+?):(\d+):\d+\)?$/.exec(frame) ?? [];
  const file = place && platform.userFile(place);
  return file && `${file}:${String(line)}`;
}
