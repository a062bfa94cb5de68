import { platform } from '../platform';
import type { Lifetime } from '../timing/lifetime';

/** Tracks the requests that are being answered. */
export class RunningRequests {
  readonly #running = new Set<object>();
  #changes = 0;
  #onIdle: (() => void)[] = [];

  /** Returns the function that ends the work. A client that leaves ends it too. */
  begin(client: Lifetime): () => void {
    const end = () => {
      if (this.#running.delete(end)) this.#changed();
    };
    this.#running.add(end);
    this.#changed();
    const stopWatching = client.onEnd(end);
    return () => {
      stopWatching();
      end();
    };
  }

  abandon(): void {
    this.#running.clear();
    this.#changed();
  }

  async settled(): Promise<void> {
    for (let seen = -1; seen !== this.#changes;) {
      if (this.#running.size > 0) await new Promise<void>((idle) => this.#onIdle.push(idle));
      seen = this.#changes;
      // A request takes a turn or two to get here, and its reply as long to reach the client.
      for (let turn = 0; turn < 3; turn++) await platform.nextTurn();
      if (this.#running.size > 0) seen = -1;
    }
  }

  #changed(): void {
    this.#changes++;
    if (this.#running.size === 0) this.#onIdle.splice(0).forEach((idle) => idle());
  }
}
