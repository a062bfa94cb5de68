import { escapeControls } from '../messages/show';
import type { Path } from '../values/path';

/** What is wrong with a request, or with how the mocks are aimed at it. */
export type MissCode =
  | 'no-mock'
  | 'variables-differ'
  | 'arguments-differ'
  | 'document-differs'
  | 'kind-differs'
  | 'request-differs'
  | 'used-up'
  | 'invalid-operation'
  | 'invalid-in-source'
  | 'refused'
  | 'misdirected'
  | 'unknown-hash';

/** What is wrong with a reply's data. */
export type DataCode =
  | 'missing-fields'
  | 'scalar-for-object'
  | 'missing-typename'
  | 'misspelt-typename'
  | 'id-clash'
  | 'wrong-value';

/** What is wrong with a mock as a whole. */
export type MockCode =
  | 'cannot-reply'
  | 'no-data'
  | 'data-not-object'
  | 'promised-result'
  | 'empty-function'
  | 'empty-mock'
  | 'shared-data'
  | 'unselected-data'
  | 'stale-recording'
  | 'no-possible-types'
  | 'idle-option';

export type Code = MissCode | DataCode | MockCode;

/** One mistake. Warnings and the report are made from these parts, and nothing reads their English. */
export interface Finding {
  code: Code;
  /** Its name, or the root fields of an anonymous one. */
  operation: string;
  /** What tells two mistakes of one code apart: the routes of fields, or the names of options. */
  subjects?: readonly string[];
  /** Where in the reply's data, or for a miss in the variables or the arguments. */
  path?: Path | undefined;
  expected?: string | undefined;
  found?: string | undefined;
  /** A sentence that holds wherever the mistake is repeated. */
  summary: string;
  remedy: string;
  /** All that the test is told. */
  message: string;
  /** The message, with other data in its mock to paste. */
  withData?: ((source: string) => string) | undefined;
}

/** Put off, since a mistake that is repeated is not worked out again. */
export interface LazyFinding {
  /** The same for every repeat of one mistake in one mock. */
  key: string;
  get: () => Finding;
}

export const atHand = (finding: Finding): LazyFinding => ({
  key: finding.message,
  get: () => finding,
});

/** A finding in a mock, before the mock is named. */
export interface Flaw extends Pick<Finding, 'subjects' | 'path' | 'expected' | 'found' | 'remedy'> {
  code: DataCode | MockCode;
  /** Completes "In the mock for …, ". */
  problem: string;
  /** For the summary, if the problem is too long for one line. */
  brief?: string;
  /** What stands between the problem and the remedy, if that is not a full stop. */
  joint?: string;
  /** Follows the remedy. */
  aside?: string;
}

export function inMock(mock: { describe(): string }, operation: string, flaw: Flaw): LazyFinding {
  return { key: flaw.problem + flaw.remedy, get: () => findingOf(flaw, mock, operation) };
}

export function findingOf(flaw: Flaw, mock: { describe(): string }, operation: string): Finding {
  const { problem, brief = problem, joint = '. ', aside = '', ...parts } = flaw;
  return {
    ...parts,
    operation,
    summary: `In "${operation}", ${brief}.`,
    message: escapeControls(`In the ${mock.describe()}, ${problem}${joint}${flaw.remedy}${aside}`),
  };
}
