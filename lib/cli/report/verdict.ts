// What the terminal says of a run beside its baseline.
import { few, figure, indent, plural } from '../../messages/show';
import type { BaselineEntry, Comparison, Obstacle } from '../../report/baseline';
import { type Finding, headlineOf, type Report } from '../../report/report';
import { fit, heading, list, operationTable, untestedLines } from './summary';
import { countOf, describeTest, SECTIONS, sectionOf, sourcesOf } from './words';

const entries = (count: number) => `${figure(count)} ${count === 1 ? 'entry' : 'entries'}`;

const obstacles: Record<Obstacle, string> = {
  failed: 'the tests failed',
  gaps: 'the record is not whole',
  'no schema': 'the baseline was written with --schema, and this run had none',
  unrelated: 'the baseline is neither inside this folder nor in one above it',
};

export function againstBaseline(report: Report, comparison: Comparison, file: string): string[] {
  const { fresh, mended } = comparison;
  const unused = report.findings.filter(({ kind }) => kind === 'unused');
  return [
    ...heading(report),
    ...[
      ...operationTable(report),
      ...untestedLines(report),
      ...list(
        SECTIONS.unused.title,
        unused.map(({ operation }) => operation),
      ),
      ...mendedLines(mended, `Mended, so --update-baseline drops ${entries(mended.length)}:`),
    ].map(fit),
    ...fresh.flatMap(inFull),
    '',
    ...keptLines(comparison),
    verdictOn(report, comparison, file),
  ];
}

function verdictOn({ evidence }: Report, { fresh, kept }: Comparison, file: string): string {
  if (fresh.length > 0) {
    const them = fresh.length > 1 ? 'them' : 'it';
    return `${plural(fresh.length, 'new finding')}, not in ${file}. Mend ${them}, or accept with --update-baseline.`;
  }
  if (evidence.gaps) return `No verdict, so the run fails: ${String(evidence.gaps[0])}`;
  if (!evidence.passed) return 'No verdict: the tests failed, and may have stopped early.';
  return `No new findings. ${file} holds ${entries(kept.length)} still to mend.`;
}

function inFull(finding: Finding): string[] {
  const { message, tests, fix } = finding;
  const sources = sourcesOf(finding, 20);
  const explanation = message.slice(headlineOf(finding).length).trim();
  return [
    '',
    `New ${SECTIONS[sectionOf(finding)].noun}, ${countOf(finding)}: ${headlineOf(finding)}`,
    ...few(tests, 20, describeTest).map((test) => `  ${test}`),
    ...(fix ? [`  Fix: ${fix}`] : []),
    ...(sources ? [`  In ${sources}`] : []),
    ...(explanation ? ['', ...indent(explanation, '    ').split('\n')] : []),
  ];
}

function mendedLines(mended: readonly BaselineEntry[], title: string): string[] {
  const lines = few(mended, 8, (it) => `${it.operation} (${it.kind}: ${it.cause}) in ${it.file}`);
  return mended.length > 0 ? ['', title, ...lines.map((line) => `  ${line}`)] : [];
}

/** Says what evidence is missing for the entries that did not come up. */
function keptLines({ unseen, obstacle }: Comparison): string[] {
  if (unseen.length === 0) return [];
  const kept = `Kept ${entries(unseen.length)} that did not come up`;
  if (obstacle) return [`${kept}, as ${obstacles[obstacle]}.`];
  const files = [...new Set(unseen.map(({ file }) => file || '(no file)'))];
  const why = 'These files were left out, or had a test skipped or filtered out';
  return [`${kept}. ${why}: ${few(files, 5, String).join(', ')}.`];
}

export function baselineUpdated(report: Report, comparison: Comparison, file: string): string[] {
  const { added, mended, kept, obstacle } = comparison;
  const dropped = obstacle
    ? `none dropped, as ${obstacles[obstacle]}`
    : `${figure(mended.length)} mended and dropped`;
  const [gap] = report.evidence.gaps ?? [];
  return [
    ...(obstacle ? [] : keptLines(comparison)),
    `${file} now holds ${entries(kept.length + added.length)}: ${figure(added.length)} added, ${dropped}.`,
    ...(gap ? [`It may lack findings, so the run fails: ${gap}`] : []),
  ];
}
