// Edits, runs the tests again, puts back what broke one, and goes on while there is more to mend.
import { obtain } from '../../values/memo';
import { spellSource } from '../report';
import type { ServedReply } from '../served';
import { type Module, moduleOf } from '../sources/module';
import { type Node, startOf } from '../sources/syntax';
import { breakages, isBlind, type Outcome, type Reach, UNSEEN } from './breakages';
import type { Edit } from './draft';
import { isIdle, sightingsIn } from './effect';
import { Files, splicesByModule } from './files';
import { offLimits } from './off-limits';
import { plan, type Plan } from './plan';
import { Search } from './search';
import { shifted } from './splices';
import { sourceOf, type Trace } from './trace';

/** One run of the tests. */
export interface Run extends Outcome {
  startedAt: number;
  replies: readonly ServedReply[];
}

/** The edits for one finding in one reply, such as for all the items of a list. They stay or go together. */
interface Unit extends Reach {
  edits: Edit[];
}

/** An edit that was made, and taken back. */
export interface PutBack {
  file: string;
  offset: number;
  what: string;
  /** Completes "It was put back, as". */
  why: string;
}

const NO_EFFECT =
  'the reply stayed the same. The tests may run a compiled copy, or the data comes from elsewhere';
const BLIND = 'the command fails, and does not show which of its tests pass';

export class Rounds<R extends Run> {
  readonly kept: Edit[] = [];
  readonly putBack: PutBack[] = [];
  /** The keys of the tests that failed without any edit too. */
  readonly unsteady = new Set<string>();
  /** The files that could not be written, with why. */
  readonly stuck = new Map<string, string>();
  /** Those of them that still hold edits which were to be put back. */
  readonly stranded = new Set<string>();
  #files = new Files();

  /** `runTests` gets how many edits it is to check. */
  constructor(readonly runTests: (edits: number) => Promise<R>) {}

  /** The files with edits that no run has passed with yet. */
  get unchecked(): string[] {
    return Array.from(this.#files.edited.keys(), ({ file }) => file);
  }

  plan(trace: Trace, { startedAt }: Run): Plan {
    const { project, replies } = trace;
    const modules = new Set<Module>();
    const refusals = new Map(this.putBack.map((it) => [`${it.file}:${it.offset}`, it]));
    let limits = new Map<string, string>();
    const guard = (node: Node) => {
      const module = moduleOf(node);
      modules.add(module);
      const why = this.stuck.get(module.file) ?? limits.get(module.file);
      if (why) return `${project.nameOf(module.file)} ${why}.`;
      const refusal = refusals.get(`${module.file}:${startOf(node)}`);
      const place = refusal && spellSource(sourceOf(project, node));
      return (
        refusal && `The edit at ${String(place)} (${refusal.what}) was put back, as ${refusal.why}.`
      );
    };
    if (replies.every(({ needs }) => needs.length === 0)) return { edits: [], left: new Map() };
    // git is asked once, about the files that a first plan comes to.
    const first = plan(trace, guard);
    limits = offLimits(modules, project.root, startedAt);
    return limits.size > 0 ? plan(trace, guard) : first;
  }

  /** Resolves to the run of the files as they are then. */
  async apply(edits: readonly Edit[], { project }: Trace, before: R): Promise<R> {
    const units = unitsOf(edits, (file) => project.nameOf(file));
    const search = new Search(units, this.unsteady);
    const dropped = new Map<Unit, string>();
    const files = this.#files;
    const sightings = sightingsIn(before.replies);
    let after = before;
    do {
      const applied = [...search.applied].flatMap((it) => it.edits);
      await files.hold(applied);
      if (after === before && files.edited.size === 0) break;
      after = await this.runTests(applied.length);
      const later = sightingsIn(after.replies);
      for (const unit of search.applied) {
        if (isBlind(before) && !after.hasPassed) dropped.set(unit, BLIND);
        else if (unit.edits.every((it) => isIdle(it, sightings, later)))
          dropped.set(unit, NO_EFFECT);
      }
    } while (search.next(breakages(before, after, this.unsteady), new Set(dropped.keys())));

    for (const [unit, key] of search.culprits)
      dropped.set(unit, `it broke ${describe(key)}${key === UNSEEN ? ', or made it hang' : ''}`);
    for (const [{ file }, why] of files.stuck) this.stuck.set(file, why);
    for (const module of files.stuck.keys())
      if (files.edited.has(module)) this.stranded.add(module.file);
    const isFree = ({ module }: Edit) => !files.stuck.has(module);
    for (const [unit, why] of dropped) {
      for (const { module, node, what } of unit.edits.filter(isFree))
        this.putBack.push({ file: module.file, offset: startOf(node), what, why });
    }
    const kept = [...search.applied].flatMap((it) => it.edits).filter(isFree);
    for (const edit of kept) this.kept.push(edit);
    const splices = new Map(Array.from(splicesByModule(kept), ([{ file }, all]) => [file, all]));
    for (const it of this.putBack) it.offset = shifted(it.offset, splices.get(it.file) ?? []);
    this.#files = new Files();
    return after;
  }
}

/** Names the test, the file or the command that a breakage's key stands for. */
export function describe(key: string): string {
  const [file, title] = key.split('\0');
  if (key === UNSEEN) return 'the command, outside the tests that load querymock';
  return title === undefined ? `the file ${String(file)}` : `${String(file)} › ${title}`;
}

function unitsOf(edits: readonly Edit[], nameOf: (file: string) => string): Unit[] {
  const units = new Map<
    object,
    Map<string, { edits: Edit[]; files: Set<string>; tests: Set<string> }>
  >();
  for (const edit of edits) {
    const { reply, path, action } = edit.cases[0] as Edit['cases'][0];
    const route = [action, ...path.filter((key) => typeof key === 'string')].join('.');
    const unit = obtain(
      obtain(units, reply, () => new Map()),
      route,
      () => ({ edits: [], files: new Set<string>(), tests: new Set<string>() }),
    );
    unit.edits.push(edit);
    unit.files.add(nameOf(edit.module.file));
    for (const key of edit.tests) {
      unit.tests.add(key);
      unit.files.add(key.split('\0', 1).join());
    }
  }
  return [...units.values()].flatMap((it) => [...it.values()]);
}
