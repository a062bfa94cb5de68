import { type Print, printNothing } from '../messages/print-warning';
import { QueryMockError } from '../messages/query-mock-error';
import type { Repeats } from '../messages/repeats';
import { escapeControls } from '../messages/show';
import { obtain } from '../values/memo';
import type { Finding, LazyFinding } from './finding';
import type { CheckFixtures } from './options/config';

/** A likely mistake in a test that did not stop the reply. */
export interface Warning {
  message: string;
  /** Where in the reply's `data`, as in a GraphQL error. Empty if it is about no one place. */
  path: (string | number)[];
}

export const toWarning = ({ message, path = [] }: Finding): Warning => ({
  message,
  path: [...path],
});

interface Output {
  print: Print;
  repeats: Repeats;
}

/** A server can be asked for ever new selections. */
const MOST_FOR_ONE_CULPRIT = 20;
const MOST_SAID = 1000;

const LAST_OF_CULPRIT = ` This is its ${MOST_FOR_ONE_CULPRIT}th finding: any more are left out here, and querymock report lists them.`;
const LAST_SAID = ' Any more warnings of this test are left out.';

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
  readonly #fail: (problem: Error) => void;
  readonly #output: Output;

  constructor(fail: (problem: Error) => void, output: Output) {
    this.#fail = fail;
    this.#output = output;
  }

  /** Notes each finding once for its culprit, and prints the new ones together. */
  add(
    culprit: object,
    found: readonly LazyFinding[],
    mode: CheckFixtures,
    print = this.#output.print,
  ) {
    if (mode === 'off') return;
    const seen = obtain(this.#seen, culprit, () => new Set());
    const shown = obtain(printed, culprit, () => new Set());
    const lines: string[] = [];
    for (const { key, get } of found) {
      if (!isNew(seen, key)) continue;
      const finding = get();
      const warning = toWarning(finding);
      const cut = seen.size === MOST_FOR_ONE_CULPRIT ? LAST_OF_CULPRIT : '';
      warning.message += cut;
      this.all.push(warning);
      if (mode === 'fail') this.#fail(new QueryMockError(warning.message));
      else if (print !== printNothing && isNew(shown, key)) lines.push(this.#textOf(finding) + cut);
    }
    if (lines.length > 0) print(lines.join('\n'));
  }

  /** Notes a miss that is only to be warned of, once. */
  addMiss(finding: Finding, print = this.#output.print): void {
    const ending = this.#note(finding.message);
    if (ending !== undefined) this.print(finding, print, ending);
  }

  print(finding: Finding, print: Print, ending = ''): void {
    if (print !== printNothing) print(this.#textOf(finding) + ending);
  }

  /** Notes what is no one mock's fault, once. */
  say(text: string, print?: Print): void {
    const message = escapeControls(text);
    const ending = this.#note(message);
    if (ending === undefined || (!print && this.#output.repeats.has(message))) return;
    (print ?? this.#output.print)(message + ending);
  }

  /** In full the first time in a test file, and after that on one line. */
  #textOf({ summary, remedy, message }: Finding): string {
    // A miss's first line has its reason. That of any other finding has the mock's place.
    const reason = message.slice(0, Math.max(0, message.indexOf('\n')));
    return this.#output.repeats.has(summary + remedy + reason)
      ? `${escapeControls(summary)} It is explained above.`
      : message;
  }

  /** Returns what is to follow the message, or nothing if it is left out. */
  #note(message: string): string | undefined {
    if (this.#said.size >= MOST_SAID || this.#said.has(message)) return undefined;
    const ending = this.#said.add(message).size === MOST_SAID ? LAST_SAID : '';
    this.all.push({ message: message + ending, path: [] });
    return ending;
  }
}
