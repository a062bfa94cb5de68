// Each process or thread of a run appends lines of JSON to a file of its own, in one folder.
import type { Finding, Named, OutcomeName, UnusedMock } from './report';

/** The environment variables that turn gathering on: the folder, and where paths start. */
export const FOLDER = 'QUERYMOCK_REPORT_FOLDER';
export const ROOT = 'QUERYMOCK_REPORT_ROOT';

export type Entry =
  | ['ran', file: string]
  // A call is pending until it is settled, so one that outlives its worker needs no further line.
  | ['sent', Named]
  | ['settled', Named, outcome: OutcomeName | null]
  /** A subscription's further outcome. */
  | ['also', Named, outcome: OutcomeName]
  | ['mock', UnusedMock]
  | ['used', id: string]
  | ['finding', Finding];
