import { platform } from '../platform';
import { captureStack, type Entry, type Trace } from './capture-stack';
import { harmlessly } from './harmlessly';
import { type Place, placeOf, placesIn, textOf } from './read-stack';

const UNKNOWN = 'an unknown place';
const testFile = /[._-](test|spec|cy|stories)\.\w+$|(^|[\\/])__tests__[\\/]/;

/** Gives the test's `file:line`. */
export interface Site {
  (): string;
  /** The calls that led there. */
  trace?: Trace | undefined;
}

export const captureCallSite = (entry: Entry): Site => callSiteIn(captureStack(entry));

export const siteOfItem = (array: Site, index: number): Site =>
  Object.assign(() => `${array()}, mocks[${index}]`, { trace: array.trace });

/** `test` names the test, in case it is not on the stack. */
export function callSiteIn(trace: Trace, test?: () => string | undefined): Site {
  const find = () => {
    const place = callerIn(trace);
    return (place && testFile.test(place.file) ? undefined : test?.()) ?? (place && spell(place));
  };
  let site: string | undefined;
  return Object.assign(() => (site ??= harmlessly(find) ?? UNKNOWN), { trace });
}

/** The outermost of the user's frames, since those inside it are helpers that many tests share. */
export function callerIn(trace: Trace): Place | undefined {
  const places = placesIn(trace);
  // In a page, the outermost frames may be the bundler's.
  return (
    places.findLast(({ file }) => testFile.test(file)) ?? places.at(platform.sourceOf ? 0 : -1)
  );
}

export const spell = ({ file, line }: Place): string => `${file}:${line}`;

/** Drops our own frames, so that the error points at the user's line. */
export function blameCaller<E extends Error>(error: E, stack?: string): E {
  harmlessly(() => {
    const frames = (stack ?? textOf(error)).split('\n').filter((it) => /^ {4}at /.test(it));
    // Firefox and Safari write their stacks another way, which is left as it is.
    if (frames.length === 0) return;
    const kept = frames.slice(Math.max(frames.findIndex(placeOf), 0));
    error.stack = [`${error.name}: ${error.message}`, ...kept].join('\n');
  });
  return error;
}
