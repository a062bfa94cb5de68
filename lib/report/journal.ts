// Each process or thread of a run appends lines of JSON to a file of its own, in one folder.
import type { Finding, Named, OutcomeName, UnusedMock } from './report';

/** The environment variables that turn gathering on: the folder, and where paths start. */
export const FOLDER = 'QUERYMOCK_REPORT_FOLDER';
export const ROOT = 'QUERYMOCK_REPORT_ROOT';

/** What a worker writes once for each key. */
export type Fact =
  /** This file ran with no filter on its tests. */
  | 'ran'
  /** The mock with this id was used. */
  | 'used'
  /** The runner named a test file. */
  | 'named'
  /** A call came before the runner had named any. The key is what to say if no worker's ever does. */
  | 'unnamed'
  /** Another package has changed, so findings may be missing. The key is what to say. */
  | 'incomplete';

export type Entry =
  | [Fact, key: string]
  // A call is pending until it is settled, so one that outlives its worker needs no further line.
  | ['sent', Named]
  | ['settled', Named, outcome: OutcomeName | null]
  /** A subscription's further outcome. */
  | ['also', Named, outcome: OutcomeName]
  | ['mock', UnusedMock]
  | ['finding', Finding];
