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

/** Where a literal begins. */
export interface Source {
  file: string;
  line: number;
}

export interface Finding {
  kind: (typeof FINDING_KINDS)[number];
  /** What is wrong. The reports of earlier releases have none, nor the three after `operation`. */
  code?: string | undefined;
  operation: string;
  path?: (string | number)[] | undefined;
  expected?: string | undefined;
  found?: string | undefined;
  /** A line that holds for all its tests, and then the explanation that one of them got. */
  message: string;
  count: number;
  tests: Test[];
  fix: string;
  /** The literals that a fixture finding is about, as far as they can be found. */
  sources?: Source[] | undefined;
  /** What a baseline knows it by. */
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
  /** The test files all of whose tests passed. */
  files: string[];
  usedMocks: string[];
  unusedMocks: UnusedMock[];
  // Each of the rest is left out where it would be empty.
  /** Why findings may be missing. */
  gaps?: string[] | undefined;
  /** The test files that ran without some of their tests. */
  partial?: string[] | undefined;
  /** Which part of a run this is, as `--shard` gave it: `1/3`. */
  shards?: string[] | undefined;
  /** Whether the calls were held to `--schema`. */
  schema?: boolean | undefined;
  /** The source files whose unsent operations were. */
  validated?: string[] | undefined;
}

export interface Report {
  version: 1;
  operations: SentOperation[];
  findings: Finding[];
  untested: AppOperation[];
  evidence: Evidence;
}

export const headlineOf = ({ message }: Finding): string => message.split('\n', 1)[0] ?? '';

/** It comes from `--operations`, and not from a test. */
export const isInSource = ({ code }: Finding): boolean => code === 'invalid-in-source';

export const isEmpty = ({ operations, findings }: Report): boolean =>
  operations.length === 0 && findings.every(isInSource);

export const spellSource = ({ file, line }: Source): string => `${file}:${line}`;

export const sortedSources = (sources: readonly Source[]): Source[] =>
  [...new Map(sources.map((it) => [spellSource(it), it])).values()].sort(
    (one, other) => compareText(one.file, other.file) || one.line - other.line,
  );

/** By code unit, so that every machine sorts alike. */
export const compareText = (one: string, other: string): number =>
  one < other ? -1 : Number(one > other);
