// Finds the edits that break tests, in few runs: each run answers for every test at once.
import { obtain } from '../../values/memo';

/** Something that passed before the edits, and has now failed. */
export interface Breakage<Unit> {
  key: string;
  /** The edits that are likeliest to be the cause. */
  isSuspect: (unit: Unit) => boolean;
}

export class Search<Unit> {
  /** What the next run is to have. */
  applied: Set<Unit>;
  /** Each with the key of what it broke. */
  readonly culprits = new Map<Unit, string>();
  /** The keys of what fails without any edit too. */
  readonly unsteady = new Set<string>();
  #units: readonly Unit[];
  /** Those of `applied` that no run has passed with yet. */
  #tried: Set<Unit>;
  /** How many of its suspects may be tried at once, for each thing that has broken. */
  readonly #broken = new Map<
    string,
    { isSuspect: (unit: Unit) => boolean; most: number; isWide: boolean }
  >();

  constructor(units: readonly Unit[]) {
    this.#units = units;
    this.applied = new Set(units);
    this.#tried = new Set(units);
  }

  /** Takes what a run with `applied` showed, and the edits to give up. Returns whether to run again. */
  next(breakages: readonly Breakage<Unit>[], dropped: ReadonlySet<Unit>): boolean {
    const before = this.applied;
    const blamed = new Set(dropped);
    let needsControl = false;
    for (const { key, isSuspect } of breakages) {
      if (this.unsteady.has(key)) continue;
      const state = obtain(this.#broken, key, () => ({ isSuspect, most: Infinity, isWide: false }));
      const suspects = [...this.#tried].filter(state.isSuspect);
      if (before.size === 0) {
        this.unsteady.add(key);
        this.#pardon(key);
      } else if (suspects.length === 0 && !state.isWide) {
        // Any edit may be the cause, or none. A run without them tells which.
        Object.assign(state, {
          isSuspect: () => true,
          most: Math.ceil(this.#units.length / 2),
          isWide: true,
        });
        this.#pardon(key);
        needsControl = true;
      } else if (suspects.length > 1) {
        state.most = Math.ceil(suspects.length / 2);
        for (const unit of suspects) blamed.add(unit);
      } else {
        // With no suspect left, edits that passed apart fail together, and none is safe to keep.
        for (const unit of suspects.length > 0 ? suspects : before) this.culprits.set(unit, key);
        if (state.isWide) state.most = Infinity;
      }
    }

    this.#units = this.#units.filter((it) => !dropped.has(it));
    const kept = [...before].filter(
      (it) => !needsControl && !blamed.has(it) && !this.culprits.has(it),
    );
    this.#tried = needsControl ? new Set() : this.#choose(new Set(kept));
    this.applied = new Set([...kept, ...this.#tried]);
    return this.applied.size !== before.size || [...before].some((it) => !this.applied.has(it));
  }

  #pardon(key: string): void {
    for (const [unit, broke] of this.culprits) if (broke === key) this.culprits.delete(unit);
  }

  #choose(kept: ReadonlySet<Unit>): Set<Unit> {
    const steady = [...this.#broken].filter(([key]) => !this.unsteady.has(key));
    const limits = steady.map(([, { isSuspect, most }]) => ({ isSuspect, room: most }));
    const chosen = new Set<Unit>();
    for (const unit of this.#units) {
      if (kept.has(unit) || this.culprits.has(unit)) continue;
      const own = limits.filter(({ isSuspect }) => isSuspect(unit));
      if (own.some(({ room }) => room === 0)) continue;
      for (const limit of own) limit.room--;
      chosen.add(unit);
    }
    return chosen;
  }
}
