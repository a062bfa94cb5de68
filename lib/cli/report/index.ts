import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { replaceExclusively } from '../../files/replace-exclusively';
import { messageOf } from '../../messages/show';
import { packageManager } from '../../platform/node-package-manager';
import type * as baselines from '../../report/baseline';
import { FOLDER, ROOT } from '../../report/journal';
import type * as operations from '../../report/operations/find';
import { readJournals } from '../../report/read-journals';
import type * as stored from '../../report/read-report';
import { isEmpty, type Report } from '../../report/report';
import { Tally } from '../../report/tally';
import { usageMistake, type Values } from '../arguments';
import { complain, sayLines } from '../terminal';
import { toPage } from './page';
import { type Ending, run } from './run';
import { againstBaseline, baselineUpdated, nothingGathered, summary } from './summary';

// Loaded where a run needs them, since the command's start counts against the tests' time.
const loadBaselines = () => require('../../report/baseline') as typeof baselines;
const loadStored = () => require('../../report/read-report') as typeof stored;

/** `files` are the words before the command that belong to no option. */
export async function report(files: string[], command: string[], values: Values): Promise<void> {
  checkUsage(files, command, values);
  // Before the tests, which take long.
  const held = values.baseline
    ? loadBaselines().readBaseline(values.baseline, !!values['update-baseline'])
    : [];

  const tally = new Tally();
  for (const file of files) tally.addReport(loadStored().readReport(file));
  const {
    code = 0,
    signal,
    workers,
  } = values.merge ? ({} as Gathered) : await gather(command, tally);

  let passes = false;
  try {
    if (values.operations) addAppOperations(values.operations, tally);
    passes = await conclude(tally.toReport(), held, values, workers);
  } catch (error) {
    complain(messageOf(error));
  }
  process.exitCode = signal ? 128 + constants.signals[signal] : code || Number(!passes);
  // A shell stops its script only if its command died of the signal. Node ignores SIGPIPE and SIGUSR1.
  if (signal) process.once('exit', () => process.kill(process.pid, signal));
}

function checkUsage(files: string[], command: string[], values: Values): void {
  const { merge, baseline, json, html } = values;
  if (merge && (files.length === 0 || command.length > 0))
    throw usageMistake('--merge takes the files that --json wrote, and no command.');
  if (!merge && files.length > 0) {
    throw usageMistake(
      `"${files[0]}" belongs to no option. Put quotes around a glob, and "--" before the command.`,
    );
  }
  if (!merge && command.length === 0) {
    const example = `${packageManager().exec} querymock report -- jest`;
    throw usageMistake(`report needs a test command after "--": ${example}.`);
  }
  if (values['update-baseline'] && !baseline)
    throw usageMistake('--update-baseline needs --baseline FILE.');
  const paths = [baseline, json, html].filter((it) => it !== undefined);
  if (paths.includes('') || new Set(paths.map((it) => resolve(it))).size < paths.length)
    throw usageMistake('--baseline, --json and --html each need a file of their own.');
}

type Gathered = Partial<Ending> & { workers?: number };

async function gather(command: string[], tally: Tally): Promise<Gathered> {
  const folder = mkdtempSync(join(resolve(tmpdir()), 'querymock-report-'));
  try {
    const ending = await run(command, { [FOLDER]: folder, [ROOT]: process.cwd() });
    tally.passed = ending.code === 0;
    const { workers, problems } = await readJournals(folder, tally);
    for (const problem of problems)
      complain(`${problem} Until then, a baseline keeps the entries of every existing file.`);
    return { ...ending, workers };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function addAppOperations(globs: string[], tally: Tally): void {
  const { findOperations } = require('../../report/operations/find') as typeof operations;
  const found = findOperations(globs, (problem) => complain(`skipped ${problem}`));
  if (found.length === 0) complain('--operations found no operation.');
  for (const operation of found) tally.addAppOperation(operation);
}

/** Prints and writes all that was asked for. Resolves to whether the run passes. */
async function conclude(
  made: Report,
  held: baselines.BaselineEntry[],
  values: Values,
  workers?: number,
) {
  const { baseline, json, html } = values;
  // Reports may be merged where the tests are not checked out.
  const isGone = (file: string) => !values.merge && !existsSync(file);
  let passes = true;

  if (isEmpty(made)) {
    sayLines(nothingGathered(made, workers, baseline));
    passes = !baseline;
  } else if (!baseline) {
    sayLines(summary(made, html ?? json));
  } else if (values['update-baseline']) {
    const comparison = await loadBaselines().updateBaseline(baseline, made, isGone);
    sayLines([...summary(made, html ?? json), ...baselineUpdated(made, comparison, baseline)]);
  } else {
    const comparison = loadBaselines().compare(held, made, isGone);
    sayLines(againstBaseline(made, comparison, baseline));
    passes = comparison.fresh.length === 0;
  }

  if (json) await replace(json, `${JSON.stringify(made, null, 2)}\n`);
  if (html) await replace(html, toPage(made));
  return passes;
}

const replace = (file: string, text: string) => replaceExclusively(file, () => [Buffer.from(text)]);
