import { constants } from 'node:os';
import { resolve } from 'node:path';
import type * as files from '../../files/replace-exclusively';
import { messageOf } from '../../messages/show';
import { packageManager } from '../../platform/node-package-manager';
import type * as baselines from '../../report/baseline';
import type * as folders from '../../report/baseline-folder';
import { isEmpty, type Report } from '../../report/report';
import { Tally } from '../../report/tally';
import type { Fake } from '../../schema/fake';
import { usageMistake, type Values } from '../arguments';
import type * as sources from '../load-source';
import { CommandError, complain, sayLines } from '../terminal';
import type * as fixing from './fix';
import { fromShards, fromSource, fromTests, type Gathered } from './gather';
import { toPage } from './page';
import type * as literals from './sources';
import { findingsByFile, nothingGathered, summary } from './summary';
import { againstBaseline, baselineUpdated } from './verdict';

// Loaded where a run needs it, since the command's start counts against the tests' time.
const loadBaselines = () => require('../../report/baseline') as typeof baselines;
const loadFix = () => require('./fix') as typeof fixing;

/** `files` are the words before the command that belong to no option. */
export async function report(files: string[], command: string[], values: Values): Promise<void> {
  checkUsage(files, command, values);
  // Before the tests, which take long.
  const held = values.baseline
    ? loadBaselines().readBaseline(values.baseline, !!values['update-baseline'])
    : undefined;
  const fake = values.schema && (await loadSchema(values.schema));

  const fixed = values.fix && (await loadFix().fix(command, fake, !!values['dry-run']));
  if (fixed && 'signal' in fixed) {
    end(fixed, false);
    return;
  }
  const tally = fixed ? fixed.tally : new Tally();
  const gathered = fixed
    ? fixed.tested
    : values.merge
      ? fromShards(files, tally, !!fake)
      : await withSources(command, tally, fake);

  let passes = false;
  try {
    if (values.operations) fromSource(values.operations, tally, fake);
    passes = await conclude(tally.toReport(), held, values, gathered);
  } catch (error) {
    complain(messageOf(error));
  }
  if (fixed) fixed.account();
  end(gathered, passes);
}

async function withSources(command: string[], tally: Tally, fake?: Fake): Promise<Gathered> {
  const tested = await fromTests(command, tally, fake);
  try {
    if (tested.served.replies.size > 0)
      (require('./sources') as typeof literals).addSources(tested.served, tally, fake);
  } catch (error) {
    // The findings stand without their sources.
    complain(`could not look for the fixtures' literals: ${messageOf(error)}`);
  }
  return tested;
}

function end({ code = 0, signal }: Gathered, passes: boolean): void {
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
  if (merge && values.fix)
    throw usageMistake('--fix runs the tests, so it cannot go with --merge.');
  if (values['dry-run'] && !values.fix) throw usageMistake('--dry-run needs --fix.');
  if (values['update-baseline'] && !baseline)
    throw usageMistake('--update-baseline needs --baseline FILE.');
  const paths = [baseline, json, html].filter((it) => it !== undefined);
  if (paths.includes('') || new Set(paths.map((it) => resolve(it))).size < paths.length)
    throw usageMistake('--baseline, --json and --html each need a file of their own.');
}

async function loadSchema(locations: string[]): Promise<Fake> {
  const { loadSource, readInputs } = require('../load-source') as typeof sources;
  const { fake } = await loadSource(readInputs(locations), {});
  // Any JSON can be read as rows, and every operation would then be invalid.
  if (fake && !fake.isInferred) return fake;
  throw new CommandError(
    `${locations.join(' ')}: this is no schema. --schema takes SDL, an introspection result, or a module that exports a schema.`,
  );
}

/** Writes and prints all that was asked for. Resolves to whether the run passes. */
async function conclude(
  made: Report,
  held: baselines.Baseline | undefined,
  values: Values,
  { workers, gap }: Gathered,
): Promise<boolean> {
  const { baseline, json, html } = values;
  const [hasJson, hasPage] = [
    json && (await write(json, `${JSON.stringify(made, null, 2)}\n`)),
    html && (await write(html, toPage(made))),
  ];
  if (gap) (made.evidence.gaps ??= []).push(gap);
  const isWritten = hasJson !== false && hasPage !== false;
  const lines = summary(made, (hasPage && html) || (hasJson && json) || undefined, values.all);

  if (isEmpty(made)) {
    sayLines(nothingGathered(made, workers, baseline));
    return isWritten && !baseline;
  }
  made.evidence.gaps?.forEach(complain);
  if (!baseline || !held) {
    sayLines(lines);
    return isWritten;
  }

  const { folderOf } = require('../../report/baseline-folder') as typeof folders;
  const folder = folderOf(baseline, !values.merge);
  const isWhole = isWritten && !made.evidence.gaps;
  if (values['update-baseline']) {
    const comparison = await loadBaselines().updateBaseline(baseline, made, folder);
    sayLines([...lines, ...baselineUpdated(made, comparison, baseline)]);
    return isWhole;
  }
  const comparison = loadBaselines().compare(held, made, folder);
  sayLines([
    ...(values.all ? findingsByFile(made) : []),
    ...againstBaseline(made, comparison, baseline),
  ]);
  return isWhole && comparison.fresh.length === 0;
}

/** Resolves to whether it could. The summary is still worth printing if not. */
async function write(file: string, text: string): Promise<boolean> {
  const { replaceExclusively } = require('../../files/replace-exclusively') as typeof files;
  try {
    await replaceExclusively(file, () => [Buffer.from(text)]);
    return true;
  } catch (error) {
    complain(messageOf(error));
    return false;
  }
}
