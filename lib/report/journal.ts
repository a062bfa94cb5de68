// Each process or thread of a run appends lines of JSON to a file of its own, in one folder.
import type { Form } from '../explain/fixtures/reply';
import type { Place } from '../messages/read-stack';
import type { Dictionary } from '../values/kinds';
import type { Finding, Named, OutcomeName, Test, UnusedMock } from './report';

/** The environment variables that turn gathering on: the folder, and where paths start. */
export const FOLDER = 'QUERYMOCK_REPORT_FOLDER';
export const ROOT = 'QUERYMOCK_REPORT_ROOT';

/** Words in the folder's name under `--schema` and `--fix`. A task runner may drop a third variable. */
export const WITH_SCHEMA = 'with-schema';
export const TO_FIX = 'to-fix';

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

/** What a call was answered with. */
export interface Reply {
  mock: string;
  form: Form;
  /** As it was sent. There is none if the mock could not reply. */
  body?: unknown;
  /** It has `checkFixtures: 'off'`. */
  isOff: boolean;
  /** Where the test wrote the mock, innermost first. Nothing if no mock has answered. */
  places?: Place[] | undefined;
  /** Where msw began to be watched. */
  setUp?: Place[] | undefined;
  /** How many mocks of its array hold the same, and which of those it is. */
  twins?: { count: number; index: number } | undefined;
  /** The data as the mock has it, if the QueryMock's schema made the body from that. */
  stated?: { data: unknown; isFilled: boolean } | undefined;
  /** The text with that schema's SDL, under `--fix`. */
  schema?: number | undefined;
}

/** A test's title, and whether it passed. */
export type Result = [title: string, passed: boolean];

/** A call, for the work that no test's process has to do: `--schema`, and finding literals. */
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
  reply?: Reply | undefined;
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
  | ['results', file: string, Result[]]
  | ['text', id: number, text: string]
  | ['check', Check]
  /** The reply that these findings are about. */
  | ['faulty', Check, Finding[]];
