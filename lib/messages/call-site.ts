import { dirname, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

type Entry = (...args: never[]) => unknown;

const root = dirname(dirname(__dirname));
// Both, because a runner with source maps reports our frames under lib/.
const ownFolders = ['dist', 'lib'].map((folder) => root + sep + folder + sep);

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
  if (place === undefined || place.startsWith('node:')) return undefined;
  const file = place.startsWith('file:') ? fileURLToPath(place) : place;
  if (ownFolders.some((folder) => file.startsWith(folder))) return undefined;
  return `${relative(process.cwd(), file)}:${String(line)}`;
}
