// The only reader of stacks.
import { platform } from '../platform';
import { BoundedCache } from '../values/bounded-cache';
import { isFunction } from '../values/kinds';
import type { Trace } from './capture-stack';

/** A place in the user's own code. */
export interface Place {
  file: string;
  line: string;
  column: string;
}

interface Frame {
  getFileName(): unknown;
  getLineNumber(): number;
  getColumnNumber(): number;
}

const inPackage = /(^|[\\/])node_modules[\\/]/;

/** The user's frames, innermost first, where they were written. */
export function placesIn(trace: Trace): Place[] {
  const format = Reflect.get((trace.realm ?? globalThis).Error, 'prepareStackTrace') as unknown;
  if (!isFunction(format)) return toPlaces(textOf(trace));
  // A runner maps every frame that it formats, and reading React's source maps can time a test out.
  const isOwn = (frame: Frame) => !inPackage.test(String(frame.getFileName()));
  return toPlaces(formatted(trace, (error, frames) => format(error, frames.filter(isOwn))));
}

/** The same where they ran, for a stack that is read so often that source maps would cost too much. */
export function placesAsRun(trace: Trace): readonly Place[] {
  const spell = (it: Frame) =>
    `  at ${String(it.getFileName())}:${it.getLineNumber()}:${it.getColumnNumber()}`;
  const stack = formatted(trace, (_, frames) => frames.map(spell).join('\n'));
  return asRun.obtain(stack, () => toPlaces(stack));
}

const asRun = new BoundedCache<Place[]>({ entries: 1000, characters: 1_000_000 });

const toPlaces = (stack: string) =>
  stack
    .split('\n')
    .flatMap((frame) => placeOf(frame) ?? [])
    .filter(({ file }) => !inPackage.test(file));

function formatted(trace: Trace, format: (error: Error, frames: Frame[]) => unknown): string {
  const { Error } = trace.realm ?? globalThis;
  const before = Reflect.get(Error, 'prepareStackTrace') as unknown;
  Reflect.set(Error, 'prepareStackTrace', format);
  try {
    return textOf(trace);
  } finally {
    Reflect.set(Error, 'prepareStackTrace', before);
  }
}

/**
 * Jest maps a stack with a sort that calls `Math.random`. A test's stub would make that overflow,
 * and would lose the values that it holds for the app.
 */
export function textOf(trace: Trace): string {
  const { Math } = trace.realm ?? globalThis;
  const { random } = Math;
  Reflect.set(Math, 'random', () => 0.5);
  try {
    return trace.stack ?? '';
  } finally {
    Reflect.set(Math, 'random', random);
  }
}

/** Nothing for a frame of the platform's, or of ours. */
export function placeOf(frame: string): Place | undefined {
  const [, ran, row = '', column = ''] =
    /^\s+at (?:async )?(?:.*? \()?(.+?):(\d+):(\d+)\)?$/.exec(frame) ?? [];
  if (!ran) return undefined;
  const [place, line] = platform.sourceOf?.(ran, Number(row), Number(column)) ?? [ran, row];
  const file = platform.userFile(place);
  return file ? { file, line: String(line), column } : undefined;
}
