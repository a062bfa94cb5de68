import { few, indent, plural } from '../messages/show';
import { obtain } from '../values/memo';
import {
  type AppOperation,
  compareText,
  FINDING_KINDS,
  type Finding,
  isInSource,
  type Named,
  OUTCOMES,
  type Report,
  type SentOperation,
  sortedSources,
  type Source,
  type Test,
  type UnusedMock,
} from './report';

const MOST_SHARDS = 10_000;

const keyOf = ({ kind, name }: Named) => `${kind} ${name}`;
export const testKey = ({ file, title }: Test): string => `${file}\0${title}`;

export const findingKey = ({ kind, operation, causes }: Finding): string =>
  [kind, operation, ...causes].join('\0');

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
  hasSchema = false;
  readonly gaps = new Set<string>();
  readonly shards = new Set<string>();
  readonly validated = new Set<string>();
  /** Whether each file ran whole, every time that it ran. */
  readonly #files = new Map<string, boolean>();
  readonly usedMocks = new Set<string>();
  readonly #operations = new Map<string, SentOperation>();
  readonly #findings = new Groups<Finding>();
  readonly #sources = new Map<string, Source[]>();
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

  /** They are pending until they are settled. */
  addCalls(named: Named, count: number): void {
    const operation = this.operation(named);
    operation.calls += count;
    operation.outcomes.pending += count;
    if (operation.calls === 0) this.#operations.delete(keyOf(named));
  }

  wasSent(named: Named): boolean {
    return this.#operations.has(keyOf(named));
  }

  addFile(file: string, isWhole: boolean): void {
    this.#files.set(file, isWhole && this.#files.get(file) !== false);
  }

  addFinding(finding: Finding): void {
    const key = findingKey(finding);
    this.#findings.add(key, finding);
    if (finding.sources) this.addSources(key, finding.sources);
  }

  addSources(key: string, sources: readonly Source[]): void {
    const known = obtain(this.#sources, key, () => []);
    for (const source of sources) known.push(source);
  }

  /** It counts as unused until its id is among `usedMocks`. */
  addMock(mock: UnusedMock): void {
    this.#mocks.add(mock.id, mock);
  }

  addAppOperation(operation: AppOperation): void {
    this.#appOperations.set(`${operation.file}\0${keyOf(operation)}`, operation);
  }

  /** All but its gaps, which only the caller can say the place of. */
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
    for (const file of evidence.files) this.addFile(file, true);
    for (const file of evidence.partial ?? []) this.addFile(file, false);
    for (const file of evidence.validated ?? []) this.validated.add(file);
    for (const shard of evidence.shards ?? []) this.shards.add(shard);
    this.passed &&= evidence.passed;
  }

  /** Those that the shards so far imply. If there are none, the tally is no part of a run any more. */
  takeMissingShards(): string[] {
    const totals = new Set([...this.shards].map((it) => Number(it.split('/')[1])));
    const missing = [...totals]
      .flatMap((total) =>
        Array.from({ length: Math.min(total, MOST_SHARDS) }, (_, index) => `${index + 1}/${total}`),
      )
      .filter((shard) => !this.shards.has(shard));
    if (missing.length === 0) this.shards.clear();
    return missing;
  }

  toReport(): Report {
    const unusedMocks = this.#mocks.all().filter(({ id }) => !this.usedMocks.has(id));
    // Another shard may have sent an operation that one found in the source.
    const sent = new Set(Array.from(this.#operations.values(), ({ name }) => name));
    const findings = this.#findings
      .all()
      .filter((it) => !isInSource(it) || !sent.has(it.operation));
    for (const finding of findings) {
      const sources = this.#sources.get(findingKey(finding));
      if (sources) finding.sources = sortedSources(sources);
    }
    const files = (isWhole: boolean) =>
      [...this.#files].flatMap(([file, it]) => (it === isWhole ? file : [])).sort();
    const unlessEmpty = (items: string[]) => (items.length > 0 ? items.sort() : undefined);
    return {
      version: 1,
      operations: sorted(this.#operations).sort((one, other) => other.calls - one.calls),
      findings: [...findings, ...this.#unusedFindings(unusedMocks)].sort(commonestFirst),
      untested: sorted(this.#appOperations).filter((it) => !this.wasSent(it)),
      evidence: {
        passed: this.passed,
        files: files(true),
        usedMocks: [...this.usedMocks].sort(),
        unusedMocks,
        gaps: unlessEmpty([...this.gaps]),
        partial: unlessEmpty(files(false)),
        shards: unlessEmpty([...this.shards]),
        schema: this.hasSchema || undefined,
        validated: unlessEmpty([...this.validated]),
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
