import { type Print, printWarning } from '../messages/print-warning';
import { QueryMockError } from '../messages/query-mock-error';
import { obtain } from '../values/memo';
import type { CheckFixtures } from './options/config';

/** A likely mistake in a test that did not stop the reply. */
export interface Warning {
  message: string;
  /** Where in the reply's `data`, as in a GraphQL error. Empty if it is about no one place. */
  path: (string | number)[];
}

export interface Finding {
  /** The same for every repeat of one mistake. */
  key: string;
  /** Put off, since a repeat is not worded again. */
  describe(): Warning;
}

/** A server can be asked for ever new selections. */
const MOST_FOR_ONE_CULPRIT = 20;
const MOST_SAID = 1000;

/** Kept beyond a test's state, since isolated tests share the mocks registered outside them. */
const printed = new WeakMap<object, Set<string>>();

function isNew(seen: Set<string>, key: string): boolean {
  return seen.size < MOST_FOR_ONE_CULPRIT && seen.size < seen.add(key).size;
}

/** The warnings of one test. */
export class Warnings {
  readonly all: Warning[] = [];
  readonly #seen = new WeakMap<object, Set<string>>();
  readonly #said = new Set<string>();
  readonly #report: (problem: Error) => void;

  constructor(report: (problem: Error) => void) {
    this.#report = report;
  }

  /** Notes each finding once for its culprit, and prints the new ones together. */
  add(culprit: object, findings: readonly Finding[], mode: CheckFixtures, print = printWarning) {
    if (mode === 'off') return;
    const seen = obtain(this.#seen, culprit, () => new Set());
    const shown = obtain(printed, culprit, () => new Set());
    const lines: string[] = [];
    for (const finding of findings) {
      if (!isNew(seen, finding.key)) continue;
      const warning = finding.describe();
      this.all.push(warning);
      if (mode === 'fail') this.#report(new QueryMockError(warning.message));
      else if (isNew(shown, finding.key)) lines.push(warning.message);
    }
    if (lines.length > 0) print(lines.join('\n'));
  }

  /** Notes what is no one mock's fault, once. */
  say(message: string, print: Print = printWarning): void {
    if (this.#said.size >= MOST_SAID || this.#said.has(message)) return;
    this.#said.add(message);
    this.all.push({ message, path: [] });
    print(message);
  }
}

/** A finding about a mock as a whole. `problem` completes "In the mock for …, ". */
export function about(culprit: { describe(): string }, problem: string): Finding {
  return {
    key: problem,
    describe: () => ({ message: `In the ${culprit.describe()}, ${problem}`, path: [] }),
  };
}
