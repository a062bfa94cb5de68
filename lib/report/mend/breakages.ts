// Which tests passed in one run, and no longer do in the next.
import type { Ran } from '../served';
import type { Breakage } from './search';

export interface Outcome {
  hasPassed: boolean;
  /** Those of the files that load querymock, by their keys. */
  tests: ReadonlyMap<string, Ran>;
  /** How many passed by the runner's own summary, which counts the other files too. */
  printedPasses: number;
}

/** What an edit can have broken. */
export interface Reach {
  files: ReadonlySet<string>;
  tests: ReadonlySet<string>;
}

/** The key of whatever has failed that the report does not see. */
export const UNSEEN = '';

const unseenPasses = ({ tests, printedPasses }: Outcome) =>
  printedPasses - [...tests.values()].reduce((sum, { passed }) => sum + passed, 0);

/** A run that has failed, and does not show what passed all the same. */
export const isBlind = ({ hasPassed, tests, printedPasses }: Outcome): boolean =>
  !hasPassed && tests.size === 0 && printedPasses === 0;

/** The key of each is that of a test, or a file, or `UNSEEN`. `ignored` are those that fail anyway. */
export function breakages(
  before: Outcome,
  after: Outcome,
  ignored: ReadonlySet<string>,
): Breakage<Reach>[] {
  const failing = [...after.tests].filter(([key, { passed, failed }]) => {
    const earlier = before.tests.get(key);
    return earlier && passed < earlier.passed && failed > earlier.failed;
  });
  const broken = failing.filter(([key]) => !ignored.has(key));
  const inFile = (file: string) => (it: Reach) => it.files.has(file);
  const files = new Set<string>();
  if (broken.length > 0) {
    return broken.map(([key, { file }]) => ({
      key,
      circles: [({ tests }) => tests.has(key), inFile(file)],
      mayFollow: files.size === files.add(file).size,
    }));
  }
  if (after.hasPassed) return [];

  // A file that no longer compiles loses its tests. A title may also have changed with its data.
  const losses = new Map<string, number>();
  const count = (these: Outcome, others: Outcome, by: number) => {
    for (const [key, { file, passed }] of these.tests)
      if (!others.tests.has(key)) losses.set(file, (losses.get(file) ?? 0) + by * passed);
  };
  count(before, after, 1);
  count(after, before, -1);
  const lost = [...losses].filter(([file, count]) => count > 0 && !ignored.has(file));
  if (lost.length > 0 && after.tests.size > 0)
    return lost.map(([key]) => ({ key, circles: [inFile(key)] }));

  const isUnexplained = before.hasPassed && failing.length === 0 && ignored.size === 0;
  const isWorse = lost.length > 0 || isUnexplained || unseenPasses(after) < unseenPasses(before);
  return isWorse ? [{ key: UNSEEN, circles: [() => false] }] : [];
}
