import { few, indent, plural } from '../messages/show';
import { obtain } from '../values/memo';
import {
  type AppOperation,
  compareText,
  FINDING_KINDS,
  type Finding,
  type Named,
  OUTCOMES,
  type Report,
  type SentOperation,
  type Test,
  type UnusedMock,
} from './report';

const keyOf = ({ kind, name }: Named) => `${kind} ${name}`;
const testKey = ({ file, title }: Test) => `${file}\0${title}`;

/** Adds up the things that have one key. */
class Groups<T extends { count: number; tests: Test[] }> {
  readonly #groups = new Map<string, Group<T>>();

  add(key: string, item: T): void {
    const from = item.tests[0] ? testKey(item.tests[0]) : '';
    const group = obtain(this.#groups, key, () => ({ item, from, count: 0, tests: new Map() }));
    // The first test's wording is kept, whichever worker or shard came first.
    if (from < group.from) Object.assign(group, { item, from });
    group.count += item.count;
    for (const test of item.tests) group.tests.set(testKey(test), test);
  }

  /** In the order of their keys. */
  all(): T[] {
    return sorted(this.#groups).map(({ item, count, tests }) => ({
      ...item,
      count,
      tests: sorted(tests),
    }));
  }
}

interface Group<T> {
  item: T;
  from: string;
  count: number;
  tests: Map<string, Test>;
}

const sorted = <T>(map: Map<string, T>): T[] =>
  [...map].sort(([one], [other]) => compareText(one, other)).map(([, value]) => value);

/** Adds up workers' journals, or shards' reports, into one report. */
export class Tally {
  passed = true;
  readonly files = new Set<string>();
  readonly usedMocks = new Set<string>();
  readonly #operations = new Map<string, SentOperation>();
  readonly #findings = new Groups<Finding>();
  readonly #mocks = new Groups<UnusedMock>();
  readonly #appOperations = new Map<string, AppOperation>();

  /** The counts of an operation, to add to. */
  operation({ name, kind }: Named): SentOperation {
    return obtain(this.#operations, keyOf({ name, kind }), () => ({
      name,
      kind,
      calls: 0,
      outcomes: { data: 0, errors: 0, failed: 0, pending: 0 },
    }));
  }

  addFinding(finding: Finding): void {
    this.#findings.add([finding.kind, finding.operation, ...finding.causes].join('\0'), finding);
  }

  /** It counts as unused until its id is among `usedMocks`. */
  addMock(mock: UnusedMock): void {
    this.#mocks.add(mock.id, mock);
  }

  addAppOperation(operation: AppOperation): void {
    this.#appOperations.set(`${operation.file}\0${keyOf(operation)}`, operation);
  }

  addReport({ operations, findings, untested, evidence }: Report): void {
    for (const operation of operations) {
      const sum = this.operation(operation);
      sum.calls += operation.calls;
      for (const outcome of OUTCOMES) sum.outcomes[outcome] += operation.outcomes[outcome];
    }
    // Another shard may have used those mocks, so their findings are made anew.
    const isRemade = (it: Finding) => it.kind === 'unused' && evidence.unusedMocks.length > 0;
    for (const finding of findings) if (!isRemade(finding)) this.addFinding(finding);
    for (const operation of untested) this.addAppOperation(operation);
    for (const mock of evidence.unusedMocks) this.addMock(mock);
    for (const id of evidence.usedMocks) this.usedMocks.add(id);
    for (const file of evidence.files) this.files.add(file);
    this.passed &&= evidence.passed;
  }

  toReport(): Report {
    const unusedMocks = this.#mocks.all().filter(({ id }) => !this.usedMocks.has(id));
    return {
      version: 1,
      operations: sorted(this.#operations).sort((one, other) => other.calls - one.calls),
      findings: [...this.#findings.all(), ...this.#unusedFindings(unusedMocks)].sort(
        commonestFirst,
      ),
      untested: sorted(this.#appOperations).filter((it) => !this.#operations.has(keyOf(it))),
      evidence: {
        passed: this.passed,
        files: [...this.files].sort(),
        usedMocks: [...this.usedMocks].sort(),
        unusedMocks,
      },
    };
  }

  /** One for each operation. */
  #unusedFindings(mocks: readonly UnusedMock[]): Finding[] {
    const places = new Map<string, string[]>();
    for (const { operation, place } of mocks) obtain(places, operation, () => []).push(place);
    const groups = new Groups<UnusedMock>();
    for (const mock of mocks) groups.add(mock.operation, mock);

    return groups.all().map(({ operation, count, tests }) => {
      const all = places.get(operation) ?? [];
      const distinct = [...new Set(all)].sort();
      const list = indent(few(distinct, 20, String).join('\n'));
      const [them, first] = all.length > 1 ? ['them', 'One is'] : ['it', 'It is'];
      const headline = `${plural(all.length, 'mock')} for "${operation}" ${all.length > 1 ? 'were' : 'was'} never used.`;
      return {
        kind: 'unused',
        operation,
        message: `${headline}\n\nRegistered in:\n${list}`,
        count,
        tests,
        fix: `Remove ${them}, or await the call. ${first} in ${distinct[0]}.`,
        causes: ['unused'],
      };
    });
  }
}

const commonestFirst = (one: Finding, other: Finding) =>
  other.count - one.count ||
  other.tests.length - one.tests.length ||
  FINDING_KINDS.indexOf(one.kind) - FINDING_KINDS.indexOf(other.kind);
