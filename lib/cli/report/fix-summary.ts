// What the terminal says of `--fix`: what it has mended, and what is left for a person.
import { relative, sep } from 'node:path';
import { few, figure, plural } from '../../messages/show';
import type { Edit } from '../../report/mend/draft';
import type { Plan } from '../../report/mend/plan';
import { describe, type Rounds, type Run } from '../../report/mend/rounds';
import { needsFor, type Trace } from '../../report/mend/trace';
import { compareText, type Finding, headlineOf } from '../../report/report';
import { findingKey, testKey } from '../../report/tally';
import { obtain } from '../../values/memo';
import { fit } from './summary';
import { describeTest, sourcesOf } from './words';

interface Account {
  rounds: Rounds<Run>;
  /** These three are of the last run. */
  trace: Trace;
  run: Run;
  findings: readonly Finding[];
  /** What is still to do after it. */
  plan: Plan;
  /** The findings of every round. */
  seen: readonly Finding[];
  isDry: boolean;
}

const nameOf = (file: string) => relative('.', file).replaceAll(sep, '/');
const isFixture = ({ kind }: Finding) => kind === 'fixture';
const section = (title: string, lines: readonly string[]) =>
  lines.length > 0 ? [title, ...lines.map((line) => `  ${line}`)] : [];

export function fixSummary(account: Account): string[] {
  const { rounds, plan, findings, run, isDry } = account;
  const reasons = reasonsOf(account);
  const fixtures = findings.filter(isFixture);
  const left = fixtures.filter((it) => !isDry || reasons(it).length > 0);
  const mended = isDry ? fixtures.length - left.length : countMended(account);
  const edits = isDry ? plan.edits : rounds.kept;
  const files = editsByFile(edits);
  const others = findings.length - fixtures.length;

  const did = `${isDry ? 'would mend' : 'mended'} ${plural(mended, 'finding')}`;
  const how =
    edits.length > 0
      ? ` with ${plural(edits.length, 'edit')} in ${plural(files.length, 'file')}`
      : '';
  const uncounted = !isDry && edits.length > 0 && !run.hasPassed && run.printedPasses === 0;
  return [
    '',
    `querymock report --fix: ${did}${how}. ${figure(left.length)} left.`,
    ...section(isDry ? 'Would edit' : 'Edited', files),
    ...section('Put back', [
      ...new Set(
        rounds.putBack.map(({ file, what, why }) => `${nameOf(file)}: ${what}, as ${why}.`),
      ),
    ]),
    ...section(
      'Left',
      left.flatMap((it) => [
        headlineOf(it),
        `  In ${sourcesOf(it) || few(it.tests, 1, describeTest).join(' ')}`,
        ...reasons(it).map((reason) => `  ${reason}`),
      ]),
    ),
    ...strandedLines(rounds),
    ...section(
      'Failed without the edits too, so they could not check any',
      Array.from(rounds.unsteady, describe),
    ),
    ...(others > 0
      ? [`Misses and unused mocks need judgement: ${figure(others)} in the report above.`]
      : []),
    ...(uncounted
      ? [
          'The command printed no count of passing tests, so only the files that load querymock were checked.',
        ]
      : []),
    ...(isDry
      ? ['Nothing was written. A real run checks these edits, and goes on with what they uncover.']
      : []),
  ];
}

function editsByFile(edits: readonly Edit[]): string[] {
  const byFile = new Map<string, string[]>();
  for (const { module, what } of edits) obtain(byFile, nameOf(module.file), () => []).push(what);
  return [...byFile]
    .sort(([one], [other]) => compareText(one, other))
    .map(([file, all]) => fit(`${file} (${figure(all.length)}): ${[...new Set(all)].join('; ')}`));
}

/** One that is partly mended goes on under another key, so it is known by its causes and tests. */
function countMended({ seen, findings }: Account): number {
  const partsOf = ({ operation, causes, tests }: Finding) =>
    causes.flatMap((cause) => tests.map((test) => [operation, cause, testKey(test)].join('\0')));
  const remaining = new Set(findings.flatMap(partsOf));
  const [mended, left] = [new Set<string>(), new Set<string>()];
  for (const finding of seen.filter(isFixture))
    (partsOf(finding).some((it) => remaining.has(it)) ? left : mended).add(findingKey(finding));
  return [...mended].filter((key) => !left.has(key)).length;
}

/** Gives why a finding is left. In a dry run there is no reason for one that would be mended. */
function reasonsOf({ trace, plan, isDry }: Account): (finding: Finding) => string[] {
  const planned = new Set(plan.edits.flatMap(({ cases }) => cases.map(({ need }) => need)));
  const byKey = new Map<string, Set<string>>();
  const judgement = ({ fix }: Finding) => `It needs judgement. ${fix}`;
  for (const reply of trace.replies) {
    for (const [key, finding] of reply.served.findings) {
      const reasons = obtain(byKey, key, () => new Set());
      const needs = needsFor(reply, finding);
      if (needs.length === 0) reasons.add(judgement(finding));
      for (const need of needs) {
        if (!planned.has(need)) reasons.add(plan.left.get(need) ?? judgement(finding));
        else if (!isDry) reasons.add('It came up in the last round. Run --fix again.');
      }
    }
  }
  return (finding) => few([...(byKey.get(findingKey(finding)) ?? [judgement(finding)])], 3, String);
}

const strandedLines = ({ stranded, stuck }: Rounds<Run>) =>
  section(
    'These may hold edits that break a test, which could not be put back',
    Array.from(stranded, (file) => `${nameOf(file)} ${String(stuck.get(file))}.`),
  );

export function interruptedLines(rounds: Rounds<Run>): string[] {
  const unchecked = rounds.unchecked.map(nameOf).sort();
  const checked = editsByFile(rounds.kept);
  const isUntouched = unchecked.length + checked.length === 0;
  return [
    '',
    `querymock report --fix: stopped. ${isUntouched ? 'No file was edited.' : 'Every file is whole.'}`,
    ...section('Edited and checked', checked),
    ...section('Edited and not yet checked, so run the tests or review these', unchecked),
    ...strandedLines(rounds),
  ];
}
