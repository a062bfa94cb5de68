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
  /** The states of the tests that are waiting for a subtest, the outermost first. */
  readonly #parents: MockState[] = [];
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
    this.#isolated.set(isolation, { state: stateInside(this.current) });
  }

  /** Enters or leaves subtests, each of which has a state of its own on top of its parent's. */
  nest(depth: number): void {
    while (this.#parents.length > depth) {
      this.cleanup();
      this.#shared.state = this.#parents.pop() as MockState;
    }
    while (this.#parents.length < depth) {
      this.#parents.push(this.#shared.state);
      this.#shared.state = stateInside(this.#shared.state);
    }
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

function stateInside({ settings, registry, recording }: MockState): MockState {
  const state = new MockState({ ...settings, untilCleanup: new Lifetime() }, undefined, registry);
  state.recording = recording?.anew();
  return state;
}
