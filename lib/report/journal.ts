// Each process or thread of a run appends lines of JSON to a file of its own, in one folder.
import type { Form } from '../explain/fixtures/reply';
import type { Dictionary } from '../values/kinds';
import type { Finding, Named, OutcomeName, Test, UnusedMock } from './report';

/** The environment variables that turn gathering on: the folder, and where paths start. */
export const FOLDER = 'QUERYMOCK_REPORT_FOLDER';
export const ROOT = 'QUERYMOCK_REPORT_ROOT';

/** Ends the folder's name under `--schema`. A third variable is one that a task runner may drop. */
export const WITH_SCHEMA = 'with-schema';

/** Ends the name of a file that stands beside a journal while that lacks lines. */
export const BEHIND = '.behind';

/** Stands for the data of a mock to paste. The line break lays the mock out as long data would. */
export const DATA_HOLE = '\uE001\n';

/** What a worker writes once for each key. */
export type Fact =
  /** The mock with this id was used. */
  | 'used'
  /** The runner named a test file. */
  | 'named'
  /** A call came before the runner had named any. The key is what to say if no worker's ever does. */
  | 'unnamed'
  /** The runner has changed, so its files are not known to run whole. The key is what to say. */
  | 'doubt'
  /** Findings may be missing. The key is what to say. */
  | 'gap';

/** Whether all of a file's tests passed, or one test that did where workers share a file's tests. */
export type Share = boolean | { group: string; id: string; total: number };

/** What the command is to hold to `--schema`, which no test's process has to load. */
export interface Check {
  call: number;
  test: Test;
  document: number;
  name: string | undefined;
  variables: Dictionary;
  isByLink: boolean;
  /** Those of its headers' credentials that its values repeat. */
  credentials: string[];
  /** With neither of these, the operation itself is checked. */
  reply?: { mock: string; form: Form; data: Dictionary };
  miss?: Finding;
}

/** How a watched call that is still pending has ended, unless its id is cleared: as this miss, or else failed. */
export interface Suspicion {
  operation: Named | undefined;
  miss: Finding | undefined;
}

export type Entry =
  | [Fact, key: string]
  | ['began', file: string]
  | ['ended', file: string, Share]
  /** What this journal has without a test belongs to this one. */
  | ['was', Test]
  // A call is pending until it is settled, so one that outlives its worker needs no further line.
  | ['sent', Named]
  | ['settled', Named, outcome: OutcomeName | null]
  /** A subscription's further outcome. */
  | ['also', Named, outcome: OutcomeName]
  | ['withdrawn', Named, call: number]
  | ['mock', UnusedMock]
  /** With its call's number where a check may find the same. */
  | ['finding', Finding, call?: number]
  | ['suspected', id: number, Suspicion]
  | ['cleared', id: number]
  | ['document', id: number, text: string]
  | ['check', Check];
