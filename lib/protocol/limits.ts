import { DEFAULT_DEPTH } from '../documents/parse';

export interface Limits {
  /** Bytes in a request body, after decompression. By default 50 MB. */
  bodyBytes: number;
  /** Operations in one batch. By default 1,000. */
  batchSize: number;
  /** Levels of nesting in a document or its variables. By default 200. */
  depth: number;
  /** The latest calls that a log keeps. By default all, but 10,000 of those through `listen()`. */
  recordedCalls: number | undefined;
}

export const defaultLimits: Limits = {
  bodyBytes: 50 * 1024 * 1024,
  batchSize: 1000,
  depth: DEFAULT_DEPTH,
  recordedCalls: undefined,
};
