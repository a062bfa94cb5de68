import { FINDING_KINDS, OPERATION_KINDS, type Report } from './report';
import {
  count,
  flag,
  listOf,
  objectOf,
  oneOf,
  optional,
  readStored,
  step,
  text,
  version,
} from './stored';

const named = { name: text, kind: oneOf(OPERATION_KINDS) };
const tests = listOf(objectOf({ file: text, title: text }));
const outcomes = objectOf({ data: count, errors: count, failed: count, pending: count });
const unusedMock = objectOf({ id: text, operation: text, place: text, count, tests });

const report = objectOf({
  version,
  operations: listOf(objectOf({ ...named, calls: count, outcomes })),
  findings: listOf(
    objectOf({
      kind: oneOf(FINDING_KINDS),
      code: optional(text),
      operation: text,
      path: optional(listOf(step)),
      expected: optional(text),
      found: optional(text),
      message: text,
      count,
      tests,
      fix: optional(text),
      sources: optional(listOf(objectOf({ file: text, line: count }))),
      causes: optional(listOf(text)),
    }),
  ),
  untested: listOf(objectOf({ ...named, file: text })),
  evidence: optional(
    objectOf({
      passed: flag,
      files: listOf(text),
      usedMocks: listOf(text),
      unusedMocks: listOf(unusedMock),
      gaps: optional(listOf(text)),
      partial: optional(listOf(text)),
      shards: optional(listOf(text)),
      schema: optional(flag),
      validated: optional(listOf(text)),
    }),
  ),
});

/** A report that another tool wrote or trimmed may lack `fix`, `causes` and `evidence`. */
export function readReport(file: string): Report {
  const { findings, evidence, ...rest } = readStored(file, report);
  return {
    ...rest,
    findings: findings.map(({ fix = '', causes, ...finding }) => ({
      ...finding,
      fix,
      causes: causes ?? finding.message.split('\n', 1),
    })),
    evidence: evidence ?? { passed: true, files: [], usedMocks: [], unusedMocks: [] },
  };
}
