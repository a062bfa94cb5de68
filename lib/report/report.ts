// The report, as `--json` stores it. docs/report.md describes the format.

export const OPERATION_KINDS = ['query', 'mutation', 'subscription'] as const;
export const OUTCOMES = ['data', 'errors', 'failed', 'pending'] as const;
export const FINDING_KINDS = ['miss', 'fixture', 'unused'] as const;

export type OutcomeName = (typeof OUTCOMES)[number];

export interface Named {
  /** For an anonymous operation, its root fields: `{ viewer }`. */
  name: string;
  kind: (typeof OPERATION_KINDS)[number];
}

export interface SentOperation extends Named {
  calls: number;
  outcomes: Record<OutcomeName, number>;
}

export interface AppOperation extends Named {
  file: string;
}

export interface Test {
  file: string;
  /** Empty outside a test. */
  title: string;
}

export interface Finding {
  kind: (typeof FINDING_KINDS)[number];
  operation: string;
  /** A line that holds for all its tests, and then the explanation that one of them got. */
  message: string;
  count: number;
  tests: Test[];
  fix: string;
  /** What a baseline knows it by. Stored, so these may not be reworded. */
  causes: string[];
}

export interface UnusedMock {
  /** The same in every test, worker and machine. */
  id: string;
  operation: string;
  /** Where it is, to complete "The mock …". */
  place: string;
  count: number;
  tests: Test[];
}

/** What only all the shards of a run can settle together. */
export interface Evidence {
  /** Whether the test command succeeded. If not, it may have stopped early. */
  passed: boolean;
  /** The test files that ran with no filter on their tests. */
  files: string[];
  usedMocks: string[];
  unusedMocks: UnusedMock[];
}

export interface Report {
  version: 1;
  operations: SentOperation[];
  findings: Finding[];
  untested: AppOperation[];
  evidence: Evidence;
}

export const headlineOf = ({ message }: Finding): string => message.split('\n', 1)[0] ?? '';

export const isEmpty = ({ operations, findings }: Report): boolean =>
  operations.length + findings.length === 0;

/** By code unit, so that every machine sorts alike. */
export const compareText = (one: string, other: string): number =>
  one < other ? -1 : Number(one > other);
