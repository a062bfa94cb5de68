import { platform } from '../platform';
import { isFunction } from '../values/kinds';
import { captureStack, type Entry, type Trace } from './capture-stack';
import { harmlessly } from './harmlessly';

interface Place {
  file: string;
  line: string;
}

const UNKNOWN = 'an unknown place';
const inPackage = /(^|[\\/])node_modules[\\/]/;
const testFile = /[._-](test|spec|cy|stories)\.\w+$|(^|[\\/])__tests__[\\/]/;

/** Notes the calls that led to `entry`, and returns a function giving the test's `file:line`. */
export const captureCallSite = (entry: Entry): (() => string) => callSiteIn(captureStack(entry));

/** `test` names the test, in case it is not on the stack. */
export function callSiteIn(trace: Trace, test?: () => string | undefined): () => string {
  // The outermost of the user's frames, since those inside it are helpers that many tests share.
  const find = () => {
    const places = withoutPackages(trace)
      .split('\n')
      .flatMap((frame) => userPlace(frame) ?? [])
      .filter(({ file }) => !inPackage.test(file));
    const inTest = places.findLast(({ file }) => testFile.test(file));
    // In a page, the outermost frames may be the bundler's.
    return spell(inTest) ?? test?.() ?? spell(places.at(platform.sourceOf ? 0 : -1));
  };
  let site: string | undefined;
  return () => (site ??= harmlessly(find) ?? UNKNOWN);
}

const spell = (place?: Place) => place && `${place.file}:${place.line}`;

/** A runner maps every frame that it formats, and reading React's source maps can time a test out. */
function withoutPackages(trace: Trace): string {
  const format = Reflect.get(Error, 'prepareStackTrace') as unknown;
  if (!isFunction(format)) return readStack(trace);
  const isOwn = (frame: { getFileName(): unknown }) => !inPackage.test(String(frame.getFileName()));
  Reflect.set(Error, 'prepareStackTrace', (error: Error, frames: Parameters<typeof isOwn>[0][]) =>
    format(error, frames.filter(isOwn)),
  );
  try {
    return readStack(trace);
  } finally {
    Reflect.set(Error, 'prepareStackTrace', format);
  }
}

/** Drops our own frames, so that the error points at the user's line. */
export function blameCaller<E extends Error>(error: E, stack?: string): E {
  harmlessly(() => {
    const frames = (stack ?? readStack(error)).split('\n').filter((it) => /^ {4}at /.test(it));
    // Firefox and Safari write their stacks another way, which is left as it is.
    if (frames.length === 0) return;
    const kept = frames.slice(Math.max(frames.findIndex(userPlace), 0));
    error.stack = [`${error.name}: ${error.message}`, ...kept].join('\n');
  });
  return error;
}

/**
 * Jest maps a stack with a sort that calls `Math.random`. A test's stub would make that overflow,
 * and would lose the values that it holds for the app.
 */
function readStack(trace: Trace): string {
  const { random } = Math;
  Reflect.set(Math, 'random', () => 0.5);
  try {
    return trace.stack ?? '';
  } finally {
    Reflect.set(Math, 'random', random);
  }
}

function userPlace(frame: string): Place | undefined {
  const [, ran, row, column] =
    /^\s+at (?:async )?(?:.*? \()?(.+?):(\d+):(\d+)\)?$/.exec(frame) ?? [];
  if (!ran) return undefined;
  const [place, line] = platform.sourceOf?.(ran, Number(row), Number(column)) ?? [ran, row];
  const file = platform.userFile(place);
  return file ? { file, line: String(line) } : undefined;
}
