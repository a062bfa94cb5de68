// What the terminal shows: at most 40 lines, but for `--all` and the findings that fail a run.
import { figure, plural, shorten } from '../../messages/show';
import {
  compareText,
  type Finding,
  headlineOf,
  OUTCOMES,
  type Report,
  type Test,
} from '../../report/report';
import { obtain } from '../../values/memo';
import { oneLine } from '../terminal';
import {
  describeTest,
  distinctUntested,
  isNeverSeenFailing,
  SECTIONS,
  sectionOf,
  sourcesOf,
  totals,
} from './words';

const WIDTH = 120;
const MOST_LINES = 40;
const FINDINGS_SHOWN = 6;
const OPERATIONS_SHOWN = 6;

export const fit = (line: string) => shorten(oneLine(line), WIDTH - 1);
export const heading = (report: Report) => ['', `querymock report: ${totals(report)}`];

/** `whole` is a file that has all of it. */
export function summary(report: Report, whole: string | undefined, showsAll = false): string[] {
  const { findings, operations, untested } = report;
  const isCut = findings.length > 0 || operations.length > OPERATIONS_SHOWN || untested.length > 0;
  const more = whole
    ? `All of it is in ${whole}.`
    : `For all of it, with each test and explanation, add --html FILE.${showsAll ? '' : ' --all lists every finding.'}`;
  const rest = [...operationTable(report), ...untestedLines(report), ...(isCut ? [more] : [])];
  // The heading takes two lines, and the prompt one.
  const shown = showsAll
    ? findingsByFile(report)
    : commonestFindings(findings, MOST_LINES - 3 - rest.length);
  return [...heading(report).map(fit), ...shown, ...rest.map(fit)];
}

/** Under each file that has its literals, or else under each of its tests' files. */
export function findingsByFile({ findings }: Report): string[] {
  const byFile = new Map<string, Finding[]>();
  for (const finding of findings) {
    const { sources = [], tests } = finding;
    const files = new Set((sources.length > 0 ? sources : tests).map(({ file }) => file));
    for (const file of files.size > 0 ? files : ['']) {
      const own = <T extends { file: string }>(all: T[]) => all.filter((it) => it.file === file);
      const part = sources.length > 0 ? { sources: own(sources) } : { tests: own(tests) };
      obtain(byFile, file, () => []).push({ ...finding, ...part });
    }
  }
  return [...byFile]
    .sort(([one], [other]) => compareText(one, other))
    .flatMap(([file, all]) => [
      '',
      `${file || '(no file)'} (${figure(all.length)})`,
      ...all.flatMap((it) => brief(it, Infinity)),
    ]);
}

/** The commonest of each kind is shown. The remaining room goes to misses, and then to fixtures. */
function commonestFindings(
  findings: readonly Finding[],
  room = Infinity,
  most = FINDINGS_SHOWN,
): string[] {
  const kinds = Object.keys(SECTIONS).map((key) => findings.filter((it) => sectionOf(it) === key));
  const firsts = kinds.flatMap((all) => all.slice(0, 1));
  const shown = new Set([...new Set([...firsts, ...kinds.flat()])].slice(0, most));

  const lines = kinds.flatMap((all) => {
    const listed = all.filter((it) => shown.has(it));
    if (!all[0]) return [];
    const part = listed.length < all.length ? `the commonest ${listed.length} of ` : '';
    return [
      `${SECTIONS[sectionOf(all[0])].title} (${part}${figure(all.length)})`,
      ...listed.flatMap((it) => brief(it, 2)),
    ];
  });
  return lines.length > room ? commonestFindings(findings, room, most - 1) : lines.map(fit);
}

function brief(finding: Finding, mostSources: number): string[] {
  const { tests, fix } = finding;
  const sources = sourcesOf(finding, mostSources);
  const lead = `  ${`${figure(finding.count)}×`.padStart(5)} `;
  const under = ' '.repeat(lead.length);
  return [
    lead + headlineOf(finding),
    under + whereOf(tests),
    ...(fix ? [`${under}Fix: ${fix}`] : []),
    ...(sources ? [`${under}In ${sources}`] : []),
  ];
}

function whereOf(tests: readonly Test[]): string {
  const [first] = tests;
  if (!first) return '';
  // The folders would leave no room for the title.
  const file = first.file.length > 50 ? first.file.replace(/^.*\//, '…/') : first.file;
  const example = describeTest({ ...first, file });
  if (tests.length === 1) return example;
  const files = new Set(tests.map(({ file }) => file)).size;
  const spread = files > 1 ? ` in ${plural(files, 'file')}` : '';
  return `${plural(tests.length, 'test')}${spread}, such as ${example}`;
}

export function operationTable({ operations }: Report): string[] {
  if (operations.length === 0) return [];
  const shown = operations.slice(0, OPERATIONS_SHOWN);
  const part = shown.length < operations.length ? `the most called ${shown.length} of ` : '';
  const title = `Operations (${part}${figure(operations.length)})`;
  const labels = shown.map(({ kind, name }) => `  ${kind} ${shorten(oneLine(name), 50)}`);
  const width = Math.max(title.length, ...labels.map(({ length }) => length));
  const row = (label: string, cells: readonly string[]) =>
    label.padEnd(width) + cells.map((cell) => cell.padStart(9)).join('');
  const rows = shown.map(({ calls, outcomes }, index) => {
    const counts = [calls, ...OUTCOMES.map((it) => outcomes[it])];
    return row(
      labels[index] ?? '',
      counts.map((count) => (count > 0 ? figure(count) : '-')),
    );
  });
  const names = operations.filter(isNeverSeenFailing).map(({ name }) => name);
  return ['', row(title, ['calls', ...OUTCOMES]), ...rows, ...list('No test of a failure', names)];
}

export function untestedLines(report: Report): string[] {
  const all = distinctUntested(report);
  const items = all.map(({ name, file }) => (all.length > 10 ? name : `${name} (${file})`));
  return list('Sent by no test', items, 3);
}

/** As many items as fit these lines, and a count of the rest. */
export function list(title: string, items: readonly string[], most = 1): string[] {
  if (items.length === 0) return [];
  const room = WIDTH - ', … and 10,000 more'.length;
  const lines: string[] = [];
  let line = `${title} (${figure(items.length)}):`;
  for (const [index, item] of items.entries()) {
    const next = ` ${shorten(oneLine(item), 70)},`;
    if (line.length + next.length > room && index > 0) {
      if (lines.length + 1 === most)
        return [...lines, `${line} … and ${figure(items.length - index)} more`];
      lines.push(line);
      line = ' ';
    }
    line += next;
  }
  return [...lines, line.slice(0, -1)];
}

/** `workers` is how many loaded querymock, unless reports were merged. */
export function nothingGathered(report: Report, workers?: number, baseline?: string): string[] {
  const notLoaded = [
    'No process of the command loaded querymock. It may be that:',
    '  - no test ran, or a task runner replayed a cached result;',
    '  - no test or set-up file imports querymock, or the alias for querymock/apollo is not in effect;',
    '  - the tests run in a browser or a container, or an older querymock is installed for them;',
    '  - a tool or a set-up file dropped the environment variables QUERYMOCK_REPORT_*.',
  ];
  const notSent = [
    'querymock was loaded, but no test sent an operation. A filter may have left them out.',
    'If msw or nock answers them, add queryMock.watch(server) or queryMock.watch(nock) to the set-up file.',
  ];
  const { gaps } = report.evidence;
  const why =
    workers === undefined
      ? ['The merged reports hold no call and no finding.', ...(gaps ?? [])]
      : (gaps ?? (workers > 0 ? notSent : notLoaded));
  return [
    '',
    'querymock report: nothing was gathered.',
    ...why,
    ...commonestFindings(report.findings),
    ...untestedLines(report),
    ...(baseline ? [`With no evidence the run fails, and ${baseline} is left as it is.`] : []),
  ];
}
