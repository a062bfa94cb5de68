// The misses and fixture findings that a suite is known to have, by test file.
import { existsSync } from 'node:fs';
import { FileError } from '../files/read-text';
import { replaceExclusively } from '../files/replace-exclusively';
import { compareText, type Finding, type Report } from './report';
import { listOf, objectOf, oneOf, readStored, text, version } from './stored';

export interface BaselineEntry {
  file: string;
  kind: 'miss' | 'fixture';
  operation: string;
  cause: string;
}

export interface Comparison {
  /** The findings that the baseline lacks, each with only the tests that it lacks them for. */
  fresh: Finding[];
  added: BaselineEntry[];
  mended: BaselineEntry[];
  kept: BaselineEntry[];
}

const kind = oneOf(['miss', 'fixture'] as const);
const format = objectOf({
  version,
  entries: listOf(objectOf({ file: text, kind, operation: text, cause: text })),
});

const keyOf = ({ file, kind, operation, cause }: BaselineEntry) =>
  [file, kind, operation, cause].join('\0');

export function readBaseline(file: string, mayBeAbsent: boolean): BaselineEntry[] {
  if (existsSync(file)) return readStored(file, format).entries;
  if (mayBeAbsent) return [];
  throw new FileError(`${file}: no such file. Add --update-baseline to write it.`);
}

function entriesOf({ kind, operation, causes }: Finding, file: string): BaselineEntry[] {
  return kind === 'unused' ? [] : causes.map((cause) => ({ file, kind, operation, cause }));
}

/** `isGone` tells a test file that has been deleted from one that did not run. */
export function compare(
  baseline: readonly BaselineEntry[],
  { findings, evidence }: Report,
  isGone: (file: string) => boolean,
): Comparison {
  const held = new Map(baseline.map((entry) => [keyOf(entry), entry]));
  const found = new Map<string, BaselineEntry>();
  const fresh = findings.flatMap((finding) => {
    const tests = finding.tests.filter(({ file }) => {
      const entries = entriesOf(finding, file);
      for (const entry of entries) found.set(keyOf(entry), entry);
      return entries.some((entry) => !held.has(keyOf(entry)));
    });
    return tests.length > 0 ? { ...finding, tests } : [];
  });

  const ran = new Set(evidence.files);
  const isMended = (entry: BaselineEntry) =>
    evidence.passed && !found.has(keyOf(entry)) && (ran.has(entry.file) || isGone(entry.file));
  return {
    fresh,
    added: [...found.values()].filter((entry) => !held.has(keyOf(entry))),
    mended: [...held.values()].filter(isMended),
    kept: [...held.values()].filter((entry) => !isMended(entry)),
  };
}

/** Reads the file again under its lock, so that runs side by side keep each other's entries. */
export async function updateBaseline(
  file: string,
  report: Report,
  isGone: (file: string) => boolean,
): Promise<Comparison> {
  let comparison!: Comparison;
  await replaceExclusively(file, () => {
    comparison = compare(readBaseline(file, true), report, isGone);
    const { added, mended, kept } = comparison;
    if (added.length + mended.length === 0 && existsSync(file)) return undefined;
    const entries = [...kept, ...added].sort((one, other) => compareText(keyOf(one), keyOf(other)));
    return [Buffer.from(`${JSON.stringify({ version: 1, entries }, null, 2)}\n`)];
  });
  return comparison;
}
