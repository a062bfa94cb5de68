import { createReadStream, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { few, messageOf } from '../messages/show';
import { obtain } from '../values/memo';
import { BEHIND, type Check, type Entry, type Fact, type Share, type Suspicion } from './journal';
import type { Finding, Test } from './report';
import type { Served } from './served';
import { findingKey, type Tally } from './tally';

/** Holds one call, whose document this is, to `--schema`. */
export type Checker = (check: Check, document: string) => Finding[];

/** Resolves to how many processes and threads loaded querymock, and to what no runner would tell. */
export async function readJournals(
  folder: string,
  tally: Tally,
  served: Served,
  checker?: Checker,
) {
  if (!existsSync(folder)) {
    tally.gaps.add(`Something removed the folder of the tests' records while they ran.`);
    return { workers: 0, doubts: [] };
  }
  const run = new Run(tally, served, checker);
  const files = readdirSync(folder);
  const names = new Set(files.map((file) => file.replace(BEHIND, '')));
  for (const name of names) {
    const journal = new JournalReader(run);
    // What follows the last line break is a line that its worker did not live to finish.
    let rest = '';
    const file = join(folder, name);
    for await (const chunk of files.includes(name) ? createReadStream(file, 'utf8') : []) {
      const lines = (rest + String(chunk)).split('\n');
      rest = lines.pop() ?? '';
      for (const line of lines) journal.add(line);
    }
    journal.end(rest === '' && !files.includes(name + BEHIND));
  }
  run.end();
  const { named, unnamed, doubt } = run.facts;
  // A global set-up runs outside any test, so one worker without a test file proves nothing.
  return { workers: names.size, doubts: [...doubt, ...(named.size > 0 ? [] : unnamed)] };
}

/** What all the journals of a run add up to. */
class Run {
  readonly facts: Record<Fact, Set<string>>;
  /** The tests that passed, for each run of a file that workers shared. */
  readonly #shared = new Map<string, { file: string; total: number; ids: Set<string> }>();

  constructor(
    readonly tally: Tally,
    readonly served: Served,
    readonly checker: Checker | undefined,
  ) {
    const { usedMocks: used, gaps: gap } = tally;
    this.facts = { used, gap, named: new Set(), unnamed: new Set(), doubt: new Set() };
  }

  ended(file: string, share: Share): void {
    if (typeof share === 'boolean') return this.tally.addFile(file, share);
    const { group, id, total } = share;
    obtain(this.#shared, `${file}\0${group}`, () => ({
      file,
      total,
      ids: new Set<string>(),
    })).ids.add(id);
  }

  end(): void {
    for (const { file, total, ids } of this.#shared.values())
      this.tally.addFile(file, ids.size >= total);
  }
}

class JournalReader {
  readonly #run: Run;
  readonly #texts = new Map<number, string>();
  /** By how many more times each file began than it ended. */
  readonly #open = new Map<string, number>();
  /** By call, since one that is withdrawn has none, and a test and a check may find the same. */
  readonly #ofCalls = new Map<number, Map<string, Finding>>();
  readonly #suspected = new Map<number, Suspicion[]>();
  readonly #withoutTest: Finding[] = [];
  #was: Test | undefined;
  #isLegible = true;

  constructor(run: Run) {
    this.#run = run;
  }

  add(line: string): void {
    let entry;
    try {
      entry = JSON.parse(line) as Entry;
    } catch {
      this.#isLegible = false;
    }
    if (entry) this.#add(entry);
  }

  #add(entry: Entry): void {
    const { tally, facts, served } = this.#run;
    switch (entry[0]) {
      case 'used':
      case 'named':
      case 'unnamed':
      case 'doubt':
      case 'gap':
        return void facts[entry[0]].add(entry[1]);
      case 'began':
        return this.#count(entry[1], 1);
      case 'ended':
        this.#count(entry[1], -1);
        return this.#run.ended(entry[1], entry[2]);
      case 'was':
        return void (this.#was = entry[1]);
      case 'mock':
        return tally.addMock(entry[1]);
      case 'finding':
        return this.#found(entry[1], entry[2]);
      case 'suspected':
        return void obtain(this.#suspected, entry[1], () => []).push(entry[2]);
      case 'cleared':
        return void this.#suspected.delete(entry[1]);
      case 'results':
        return served.addResults(entry[1], entry[2]);
      case 'text':
        return void this.#texts.set(entry[1], entry[2]);
      case 'faulty':
        return served.addReply(entry[1], this.#texts, entry[2]);
      case 'check':
        return this.#check(entry[1]);
      case 'withdrawn':
        this.#ofCalls.delete(entry[2]);
        return tally.addCalls(entry[1], -1);
      case 'sent':
        return tally.addCalls(entry[1], 1);
      case 'settled':
      case 'also': {
        const { outcomes } = tally.operation(entry[1]);
        if (entry[0] === 'settled') outcomes.pending--;
        if (entry[2]) outcomes[entry[2]]++;
        return;
      }
      default:
        tally.gaps.add('The tests loaded another version of querymock than this command is.');
    }
  }

  #check(check: Check): void {
    const { tally, served, checker } = this.#run;
    try {
      const findings = checker?.(check, this.#texts.get(check.document) ?? '') ?? [];
      for (const finding of findings) this.#found(finding, check.call);
      served.addReply(check, this.#texts, findings);
    } catch (error) {
      tally.gaps.add(
        `A call of ${check.test.file} could not be held to the schema: ${messageOf(error)}`,
      );
    }
  }

  #count(file: string, change: number): void {
    this.#open.set(file, (this.#open.get(file) ?? 0) + change);
  }

  #found(finding: Finding, call?: number): void {
    if (call !== undefined) {
      const ofCall = obtain(this.#ofCalls, call, () => new Map());
      obtain(ofCall, findingKey(finding), () => finding);
    } else if (finding.tests[0]?.file === '') this.#withoutTest.push(finding);
    else this.#run.tally.addFinding(finding);
  }

  end(isWritten: boolean): void {
    const { tally } = this.#run;
    for (const { operation, miss } of [...this.#suspected.values()].flat()) {
      if (miss) this.#found(miss);
      if (operation) this.#add(['settled', operation, miss ? null : 'failed']);
    }
    for (const ofCall of this.#ofCalls.values()) for (const it of ofCall.values()) this.#found(it);
    for (const finding of this.#withoutTest)
      tally.addFinding(this.#was ? { ...finding, tests: [this.#was] } : finding);

    const unfinished = [...this.#open].flatMap(([file, count]) => (count > 0 ? file : []));
    const where =
      unfinished.length > 0 ? `of ${few(unfinished, 3, String).join(', ')}` : 'of a test';
    if (!isWritten || !this.#isLegible) {
      const why = 'It may have ended with "fs" mocked, or the disk may be full.';
      tally.gaps.add(`The process ${where} could not write all of its record. ${why}`);
    } else if (unfinished.length > 0)
      tally.gaps.add(`The process ${where} ended before its tests had.`);
  }
}
