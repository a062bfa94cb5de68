import type { MaybeAsync } from '../timing/maybe-async';
import type { Observer } from './observer';

/** A Buffer where there is one. */
export type Bytes = typeof globalThis extends { Buffer: { alloc(size: number): infer NodeBuffer } }
  ? NodeBuffer
  : Uint8Array;

/** What a variable holds in place of an uploaded file. */
export interface Upload {
  filename: string;
  mimetype: string;
  content: Bytes;
}

export interface Form {
  fields: Map<string, string>;
  files: Map<string, Upload>;
}

/** Gives `undefined` once the output passes `limit`. */
export type Decompress = (bytes: Uint8Array, limit: number) => MaybeAsync<Uint8Array | undefined>;

export interface Platform {
  /** Only in a run under `querymock report`. The browser build leaves out its uses. */
  observer?: Observer;
  /** The runtime's own global object. Under Jest, a test file has another. */
  runtime: typeof globalThis;
  /** A copy of bytes, or text as UTF-8, in the form that users get. */
  toBytes: (source: Uint8Array | string) => Bytes;
  /** In hex. `undefined` on a page that is not secure, which has no hashing. */
  sha256: (text: string) => MaybeAsync<string | undefined>;
  decompressor: (encoding: 'gzip' | 'deflate' | 'br') => Decompress | undefined;
  readForm: (bytes: Uint8Array, contentType: string) => Promise<Form>;
  /** A timer that goes on while a test fakes the clock. Returns what cancels it. */
  realTimer: (callback: () => void, milliseconds: number) => () => void;
  /** Resolves after the microtasks, as soon as may be, whatever the clock. */
  nextTask: () => Promise<void>;
  /** Lets the event loop go round once, whatever the clock. */
  nextTurn: () => Promise<void>;
  newAssertionError: () => Error;
  /** Where a place in a stack frame was written. Only a page needs it: Node's runners map stacks. */
  sourceOf?: (place: string, line: number, column: number) => [string, number] | undefined;
  /** The place in a stack frame as the user knows it, unless it is the platform's or ours. */
  userFile: (place: string) => string | undefined;
  /** Shows a warning that belongs to no test's result. */
  warn: (message: string) => void;
}
