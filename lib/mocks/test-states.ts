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
  #finished: { state: MockState; mocks: number; recording: unknown } | undefined;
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
    this.#dropFinished();
    const { settings } = this.current;
    const state = stateInside(this.current, { ...settings, untilCleanup: new Lifetime() });
    this.#isolated.set(isolation, { state });
  }

  /** Enters or leaves subtests, each of which has a state of its own on top of its parent's. */
  nest(depth: number): void {
    while (this.#parents.length > depth) this.#shared.state = this.#parents.pop() as MockState;
    while (this.#parents.length < depth) {
      const parent = this.#shared.state;
      this.#parents.push(parent);
      const child = (this.#shared.state = stateInside(parent, parent.settings));
      // Not at its own end, as a request of the parent's may have arrived in it.
      parent.lifetime.onEnd(() => child.interrupt());
    }
  }

  /** The calls stay readable, and an isolated test that starts without a `setup` gets only later mocks. */
  finish(): void {
    const { state } = this.#shared;
    this.#finished = { state, mocks: state.registry.all.length, recording: state.recording };
  }

  #dropFinished(): void {
    const finished = this.#finished;
    if (finished?.state !== this.current) return;
    const { registry, recording } = finished.state;
    this.reset();
    for (const mock of registry.all.slice(finished.mocks)) this.current.registry.add(mock);
    if (recording !== finished.recording) this.current.recording = recording;
  }

  reset(): void {
    const slot = this.#slot();
    if (slot === this.#shared) this.#finished = undefined;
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

function stateInside({ registry, recording }: MockState, settings: Settings): MockState {
  const state = new MockState(settings, undefined, registry);
  state.recording = recording?.anew();
  return state;
}
