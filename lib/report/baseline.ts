// The misses and fixture findings that a suite is known to have, by test file.
import { existsSync } from 'node:fs';
import { FileError } from '../files/read-text';
import { replaceExclusively } from '../files/replace-exclusively';
import type { Folder } from './baseline-folder';
import { compareText, type Evidence, type Finding, type Report } from './report';
import { flag, listOf, objectOf, oneOf, optional, readStored, text, version } from './stored';

export interface BaselineEntry {
  file: string;
  kind: 'miss' | 'fixture';
  operation: string;
  cause: string;
}

export interface Baseline {
  /** Whether it holds what `--schema` found. */
  schema?: boolean | undefined;
  entries: BaselineEntry[];
}

/** Why a run is no evidence that any entry is mended. */
export type Obstacle = 'failed' | 'gaps' | 'no schema' | 'unrelated';

export interface Comparison {
  /** The findings that the baseline lacks, each with only the tests that it lacks them for. */
  fresh: Finding[];
  added: BaselineEntry[];
  mended: BaselineEntry[];
  kept: BaselineEntry[];
  /** Those of `kept` that did not come up. */
  unseen: BaselineEntry[];
  obstacle: Obstacle | undefined;
}

const INVALID = 'invalid';
const IN_SOURCE = 'invalid in source';

const kind = oneOf(['miss', 'fixture'] as const);
const format = objectOf({
  version,
  schema: optional(flag),
  entries: listOf(objectOf({ file: text, kind, operation: text, cause: text })),
});

const keyOf = ({ file, kind, operation, cause }: BaselineEntry) =>
  [file, kind, operation, cause].join('\0');

export function readBaseline(file: string, mayBeAbsent: boolean): Baseline {
  if (existsSync(file)) return readStored(file, format);
  if (mayBeAbsent) return { entries: [] };
  throw new FileError(`${file}: no such file. Add --update-baseline to write it.`);
}

function entriesOf({ kind, operation, causes }: Finding, file: string): BaselineEntry[] {
  return kind === 'unused' ? [] : causes.map((cause) => ({ file, kind, operation, cause }));
}

function obstacleIn(evidence: Evidence, baseline: Baseline, folder: Folder): Obstacle | undefined {
  if (!evidence.passed) return 'failed';
  if (evidence.gaps) return 'gaps';
  if (baseline.schema && !evidence.schema) return 'no schema';
  return folder.isUnrelated ? 'unrelated' : undefined;
}

export function compare(baseline: Baseline, report: Report, folder: Folder): Comparison {
  const { findings, evidence } = report;
  const held = new Map(baseline.entries.map((entry) => [keyOf(entry), entry]));
  const invalid = new Set(baseline.entries.map((it) => it.cause === INVALID && it.operation));
  const added = new Map<string, BaselineEntry>();
  const seen = new Set<string>();
  const replaced = new Set<string>();

  /** `withoutFile` lets an entry of a test whose file was not known stand for this one. */
  function isHeld(asRun: BaselineEntry, withoutFile: boolean): boolean {
    const entry = { ...asRun, file: folder.pathOf(asRun.file) };
    const former = { ...asRun, file: folder.formerPathOf(asRun.file) };
    const key = [entry, former].map(keyOf).find((it) => held.has(it));
    if (key !== undefined) {
      seen.add(key);
      return true;
    }
    // The test that sends it did not run this time.
    if (entry.cause === IN_SOURCE && invalid.has(entry.operation)) return true;
    added.set(keyOf(entry), entry);
    const nameless = keyOf({ ...entry, file: '' });
    if (withoutFile && held.has(nameless)) replaced.add(nameless);
    return replaced.has(nameless);
  }
  const fresh = findings.flatMap((finding) => {
    const withoutFile = finding.tests.every(({ file }) => file !== '');
    const tests = finding.tests.filter(({ file }) =>
      entriesOf(finding, file)
        .map((entry) => isHeld(entry, withoutFile))
        .includes(false),
    );
    return tests.length > 0 ? { ...finding, tests } : [];
  });

  const obstacle = obstacleIn(evidence, baseline, folder);
  const [ran, validated] = [evidence.files, evidence.validated ?? []].map(
    (files) => new Set(files.map((file) => folder.pathOf(file))),
  );
  function isMended(entry: BaselineEntry): boolean {
    if (obstacle || seen.has(keyOf(entry))) return false;
    if (entry.file === '') return replaced.has(keyOf(entry));
    const isRead = (entry.cause === IN_SOURCE ? validated : ran)?.has(entry.file);
    return isRead || folder.isDeleted(entry.file);
  }
  const mended = new Set([...held.values()].filter(isMended));
  const kept = [...held.values()].filter((entry) => !mended.has(entry));
  const unseen = kept.filter((entry) => !seen.has(keyOf(entry)));
  return { fresh, added: [...added.values()], mended: [...mended], kept, unseen, obstacle };
}

/** Reads the file again under its lock, so that runs side by side keep each other's entries. */
export async function updateBaseline(file: string, report: Report, folder: Folder) {
  let comparison!: Comparison;
  await replaceExclusively(file, () => {
    const baseline = readBaseline(file, true);
    const { added, mended, kept } = (comparison = compare(baseline, report, folder));
    const schema = baseline.schema || report.evidence.schema;
    const isSame = added.length + mended.length === 0 && schema === baseline.schema;
    if (isSame && existsSync(file)) return undefined;
    const entries = [...kept, ...added].sort((one, other) => compareText(keyOf(one), keyOf(other)));
    return [Buffer.from(`${JSON.stringify({ version: 1, schema, entries }, null, 2)}\n`)];
  });
  return comparison;
}
