export type Entry = ((...args: never[]) => unknown) | (abstract new (...args: never[]) => unknown);

export interface Trace {
  stack?: string;
  /** Whose `Error` formats it. Under Jest, it may be read outside the test file's sandbox. */
  realm?: typeof globalThis;
}

/** Enough to reach a test from inside React's render. */
const FRAMES = 100;

/** Notes the calls that led to `entry`. They are only formatted when read, so this is cheap. */
export function captureStack(entry: Entry, frames = FRAMES): Trace {
  const trace = { realm: globalThis };
  const { stackTraceLimit } = Error;
  try {
    Error.stackTraceLimit = frames;
    Error.captureStackTrace(trace, entry);
  } catch {
    // Not every browser has it, and a test may have stubbed it.
  }
  if (Error.stackTraceLimit !== stackTraceLimit) Error.stackTraceLimit = stackTraceLimit;
  return trace;
}
