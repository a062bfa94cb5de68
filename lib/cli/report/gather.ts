// Fills a tally: from a run of the tests, from the reports of shards, and from the app's source.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { few, plural } from '../../messages/show';
import type * as checking from '../../report/check-call';
import { FOLDER, ROOT, TO_FIX, WITH_SCHEMA } from '../../report/journal';
import type * as operations from '../../report/operations/find';
import type * as validation from '../../report/operations/validate';
import { readJournals } from '../../report/read-journals';
import type * as stored from '../../report/read-report';
import { isEmpty } from '../../report/report';
import { Served } from '../../report/served';
import type { Tally } from '../../report/tally';
import type { Fake } from '../../schema/fake';
import { complain } from '../terminal';
import { type Ending, run } from './run';

export type Gathered = Partial<Ending> & { workers?: number; gap?: string };

export type Tested = Ending & { workers: number; served: Served; printedPasses: number };

/** The summaries of Jest and Vitest, of Mocha and Playwright, and of node:test, whose sign is not ASCII. */
const PASSES = /^\s*Tests:? .*?\b(\d+) passed|^\s*(\d+) pass(?:ing|ed) \(|^\S{1,3} pass (\d+)\s*$/;

export async function fromTests(
  command: string[],
  tally: Tally,
  fake?: Fake,
  fixing?: { limit: number | undefined },
): Promise<Tested> {
  const isToFix = !!fixing;
  const temporary = mkdtempSync(join(resolve(tmpdir()), 'querymock-report-'));
  try {
    const folder = join(temporary, [fake ? WITH_SCHEMA : '', isToFix ? TO_FIX : ''].join(''));
    mkdirSync(folder, { recursive: true });
    let printedPasses = 0;
    const countPasses = (line: string) => {
      const [, ...counts] = PASSES.exec(stripVTControlCharacters(line)) ?? [];
      printedPasses += Number(counts.find(Boolean) ?? 0);
    };
    const env = { [FOLDER]: folder, [ROOT]: process.cwd() };
    const ending = await run(command, env, fixing && { ...fixing, onLine: countPasses });
    tally.passed = ending.code === 0;
    tally.hasSchema = !!fake;
    const shard = /--(?:test-)?shard[= ](\d+\/\d+)/.exec(command.join(' '))?.[1];
    if (shard) tally.shards.add(shard);

    const checker =
      fake && (require('../../report/check-call') as typeof checking).checkerFor(fake);
    const served = new Served(isToFix);
    const { workers, doubts } = await readJournals(folder, tally, served, checker);
    for (const doubt of doubts)
      complain(`${doubt} Until then, a baseline keeps the entries of every existing file.`);
    return { ...ending, workers, served, printedPasses };
  } finally {
    rmSync(temporary, { recursive: true, force: true });
  }
}

/** Returns the gap of a missing shard apart, as a later merge may fill it. */
export function fromShards(files: readonly string[], tally: Tally, wantsSchema: boolean): Gathered {
  const { readReport } = require('../../report/read-report') as typeof stored;
  const reports = files.map((file) => ({ file, ...readReport(file) }));
  const needsSchema = wantsSchema || reports.some(({ evidence }) => evidence.schema);
  for (const { file, ...report } of reports) {
    const { passed, schema, gaps = [] } = report.evidence;
    tally.addReport(report);
    const own = [
      ...(passed ? [] : ['Its command failed, so tests may not have run.']),
      ...(isEmpty(report) ? ['Nothing was gathered. See what its own run printed.'] : []),
      ...(needsSchema && !schema ? ['Its tests ran without --schema.'] : []),
    ];
    for (const gap of [...gaps, ...own]) tally.gaps.add(`${file}: ${gap}`);
  }
  tally.hasSchema = reports.every(({ evidence }) => evidence.schema);
  const missing = tally.takeMissingShards();
  if (missing.length === 0) return {};
  return { gap: `There is no report of the shard ${few(missing, 5, String).join(', ')}.` };
}

export function fromSource(globs: string[], tally: Tally, fake?: Fake): void {
  const { findDocuments, Unparsable } =
    require('../../report/operations/find') as typeof operations;
  const validating = () => require('../../report/operations/validate') as typeof validation;
  const { documents, files } = findDocuments(globs, (problem) => {
    const findings =
      fake && problem instanceof Unparsable ? validating().syntaxErrors(problem) : [];
    for (const finding of findings) tally.addFinding(finding);
    if (findings.length === 0) complain(`skipped ${problem.message}`);
  });
  const found = documents.flatMap((from) => from.operations.map((it) => ({ ...it, from })));
  if (found.length === 0) complain('--operations found no operation.');
  for (const { name, kind, from } of found) tally.addAppOperation({ name, kind, file: from.file });
  if (!fake) return;

  const validate = validating().validatorFor(documents, fake);
  const unsent = found.filter((it) => !tally.wasSent(it));
  for (const it of unsent) for (const finding of validate(it, it.from)) tally.addFinding(finding);

  const unread = unsent.filter(({ node }) => !node);
  const partlyRead = new Set(unread.map(({ from }) => from.file));
  for (const file of files) if (!partlyRead.has(file)) tally.validated.add(file);
  if (unread.length === 0) return;
  const names = few(unread, 5, ({ name }) => name).join(', ');
  complain(
    `did not validate ${plural(unread.length, 'operation')} whose text is only known when the app runs: ${names}.`,
  );
}
