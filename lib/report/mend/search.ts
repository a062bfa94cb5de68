// Finds the edits that break tests, in few runs: each run answers for every test at once.
import { obtain } from '../../values/memo';

/** Whether an edit is among a group of suspects. */
type Circle<Unit> = (unit: Unit) => boolean;

/** Something that passed before the edits, and has now failed. */
export interface Breakage<Unit> {
  key: string;
  /** The edits that may be the cause: the likeliest, then more. After these come all the edits. */
  circles: Circle<Unit>[];
  /** It may have failed only because another test did before it. */
  mayFollow?: boolean;
}

/** How far the search has come for one thing that broke. */
interface Inquiry<Unit> {
  circles: Circle<Unit>[];
  /** How many edits of the first circle may be tried at once. None, to see whether it passes without. */
  most: number;
}

export class Search<Unit> {
  /** What the next run is to have. */
  applied: Set<Unit>;
  /** Each with the key of what it broke. */
  readonly culprits = new Map<Unit, string>();
  /** The keys of what fails without any edit too. */
  readonly #unsteady: Set<string>;
  #units: readonly Unit[];
  /** Those of `applied` that no run has passed with yet. */
  #tried: Set<Unit>;
  readonly #inquiries = new Map<string, Inquiry<Unit>>();

  constructor(units: readonly Unit[], unsteady: Set<string>) {
    this.#units = units;
    this.applied = new Set(units);
    this.#tried = new Set(units);
    this.#unsteady = unsteady;
  }

  /** Takes what a run with `applied` showed, and the edits to give up. Returns whether to run again. */
  next(breakages: readonly Breakage<Unit>[], dropped: ReadonlySet<Unit>): boolean {
    const before = this.applied;
    for (const it of this.#inquiries.values()) {
      if (it.most === 0) it.most = Math.ceil(this.#units.filter(narrowest(it)).length / 2);
    }
    const steady = breakages.filter(({ key }) => !this.#unsteady.has(key));
    const blamed = new Set(steady.flatMap((it) => this.#blame(it)));
    this.#units = this.#units.filter((it) => !dropped.has(it));
    const kept = this.#units.filter((it) => before.has(it) && !blamed.has(it));
    this.#tried = this.#choose(new Set(kept));
    this.applied = new Set([...kept, ...this.#tried]);
    return this.applied.size !== before.size || [...before].some((it) => !this.applied.has(it));
  }

  /** Returns the edits that the next run is to be without. */
  #blame({ key, circles, mayFollow }: Breakage<Unit>): Unit[] {
    const isFirstTime = !this.#inquiries.has(key);
    const own = obtain(this.#inquiries, key, () => ({ circles: [...circles], most: Infinity }));
    const suspects = [...this.#tried].filter(narrowest(own));
    if (suspects.length > 1 || (mayFollow && isFirstTime)) {
      own.most = Math.ceil(suspects.length / 2) || Infinity;
      return suspects;
    }
    const applied = [...this.applied];
    if (suspects.length === 1 || (own.circles.length === 0 && applied.length > 0)) {
      // With no suspect left, edits that passed apart fail together, and none is safe to keep.
      const culprits = suspects.length === 1 ? suspects : applied;
      for (const unit of culprits) this.culprits.set(unit, key);
      if (own.circles.length === 0) own.most = Infinity;
      return culprits;
    }

    // It fails without its suspects, so those are cleared, and the circle widens.
    for (const [unit, broke] of this.culprits) if (broke === key) this.culprits.delete(unit);
    do own.circles.shift();
    while (own.circles.length > 0 && !applied.some(narrowest(own)));
    own.most = 0;
    if (applied.length === 0) {
      this.#unsteady.add(key);
      this.#inquiries.delete(key);
    }
    return applied.filter(narrowest(own));
  }

  #choose(kept: ReadonlySet<Unit>): Set<Unit> {
    const limits = Array.from(this.#inquiries.values(), (it) => ({
      has: narrowest(it),
      room: it.most,
    }));
    const chosen = new Set<Unit>();
    for (const unit of this.#units) {
      if (kept.has(unit) || this.culprits.has(unit)) continue;
      const own = limits.filter(({ has }) => has(unit));
      if (own.some(({ room }) => room === 0)) continue;
      for (const limit of own) limit.room--;
      chosen.add(unit);
    }
    return chosen;
  }
}

const narrowest = <Unit>({ circles }: Inquiry<Unit>): Circle<Unit> => circles[0] ?? (() => true);
