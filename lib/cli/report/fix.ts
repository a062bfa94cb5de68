// `querymock report --fix`.
import { plural } from '../../messages/show';
import { platform } from '../../platform';
import { diffOf, splicesByModule } from '../../report/mend/files';
import { Rounds, type Run } from '../../report/mend/rounds';
import { compareText, type Finding } from '../../report/report';
import { Tally } from '../../report/tally';
import type { Fake } from '../../schema/fake';
import { say, sayLines } from '../terminal';
import { fixSummary, interruptedLines } from './fix-summary';
import { fromTests, type Tested } from './gather';
import { addSources } from './sources';

/** A component that has its data renders more, and so sends more. */
const MOST_ROUNDS = 5;
/** An edit may send the app into a loop that no runner's timeout ends. */
const limitAfter = (firstRun: number) => Math.min(10 * firstRun + 30_000, 2 ** 31 - 1);
const STOPS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;

type TestRun = Run & { tally: Tally; tested: Tested };

class Interrupted extends Error {
  constructor(readonly signal: NodeJS.Signals) {
    super(signal);
  }
}

/** The last run, and what prints the account of the edits. Or else the signal that stopped it. */
export type Fixed = { tally: Tally; tested: Tested; account(): void } | { signal: NodeJS.Signals };

export async function fix(
  command: string[],
  fake: Fake | undefined,
  isDry: boolean,
): Promise<Fixed> {
  let limit: number | undefined;
  let stop: NodeJS.Signals | undefined;
  // With a listener, a signal cannot end the process while it writes.
  const onSignal = (signal: NodeJS.Signals) => (stop ??= signal);
  async function unlessStopped(): Promise<void> {
    await platform.nextTask();
    if (stop) throw new Interrupted(stop);
  }

  async function runTests(): Promise<TestRun> {
    await unlessStopped();
    const [tally, startedAt] = [new Tally(), Date.now() + 1];
    const tested = await fromTests(command, tally, fake, { limit });
    const { code, signal, served, printedPasses, isCutOff } = tested;
    if (isCutOff) say(`querymock report --fix: the tests hang, and are stopped.`);
    limit ??= limitAfter(Date.now() - startedAt);
    // Any other signal is a crash, which an edit may have caused.
    stop ??= STOPS.find((it) => it === signal);
    await unlessStopped();
    const replies = [...served.replies.values()];
    return {
      tally,
      tested,
      startedAt,
      replies,
      // The files that such a run did not come to are no sign of which edit it hangs on.
      tests: isCutOff ? new Map() : served.tests,
      hasPassed: code === 0,
      printedPasses,
    };
  }

  const rounds = new Rounds((edits) => {
    const how = edits > 0 ? `with ${plural(edits, 'new edit')}` : 'without the new edits';
    sayLines(['', `querymock report --fix: running the tests again, ${how}.`]);
    return runTests();
  });
  for (const signal of STOPS) process.on(signal, onSignal);
  try {
    let run = await runTests();
    const seen: Finding[] = [];
    for (let round = 0; ; round++) {
      const { tally, tested } = run;
      const trace = addSources(tested.served, tally, fake);
      const plan = rounds.plan(trace, run);
      const { findings } = tally.toReport();
      for (const finding of findings) seen.push(finding);
      await unlessStopped();
      if (!isDry && plan.edits.length > 0 && round < MOST_ROUNDS) {
        run = await rounds.apply(plan.edits, trace, run);
        continue;
      }

      const account = () => {
        const changes = Array.from(isDry ? splicesByModule(plan.edits) : [], ([module, splices]) =>
          diffOf(trace.project.nameOf(module.file), module, splices),
        );
        if (changes.length > 0) say('');
        process.stdout.write(changes.sort(compareText).join(''));
        sayLines(fixSummary({ rounds, trace, plan, seen, findings, run, isDry }));
      };
      return { tally, tested, account };
    }
  } catch (error) {
    const hasEdited = rounds.kept.length + rounds.unchecked.length > 0;
    if (hasEdited || error instanceof Interrupted) sayLines(interruptedLines(rounds));
    if (error instanceof Interrupted) return { signal: error.signal };
    throw error;
  } finally {
    for (const signal of STOPS) process.off(signal, onSignal);
  }
}
