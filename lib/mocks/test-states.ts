import { type Isolation, isolations } from '../timing/isolation';
import { Lifetime } from '../timing/lifetime';
import type { Settings } from './options/settings';
import { MockState } from './state';

interface Slot {
  state: MockState;
}

/** A QueryMock's states: the shared one, and one for each isolated test. */
export class TestStates {
  readonly #shared: Slot;
  readonly #isolated = new WeakMap<Isolation, Slot>();

  constructor(settings: Settings) {
    this.#shared = { state: new MockState(settings) };
  }

  /** That of the test whose code is running. */
  get current(): MockState {
    return this.#slot().state;
  }

  get isIsolated(): boolean {
    return this.#slot() !== this.#shared;
  }

  /** Call it outside the isolation, whose state then builds on the current one. */
  isolate(isolation: Isolation): void {
    const { settings, registry, recording } = this.current;
    const own = { ...settings, untilCleanup: new Lifetime() };
    const state = new MockState(own, undefined, registry);
    state.recording = recording?.anew();
    this.#isolated.set(isolation, { state });
  }

  reset(): void {
    const slot = this.#slot();
    slot.state.interrupt();
    slot.state = new MockState(slot.state.settings, slot.state);
  }

  /** Ends all that the current state is waiting for. */
  cleanup(): void {
    const state = this.current;
    state.interrupt();
    state.settings.untilCleanup.end();
    state.settings.untilCleanup = new Lifetime();
  }

  #slot(): Slot {
    for (let isolation = isolations.current(); isolation; isolation = isolation.parent) {
      const slot = this.#isolated.get(isolation);
      if (slot) return slot;
    }
    return this.#shared;
  }
}
