import { platform } from '../platform';
import type { Lifetime } from '../timing/lifetime';

/** Tracks the requests that are being answered. */
export class RunningRequests {
  #running = 0;
  #abandonments = 0;
  #changes = 0;
  #onIdle: (() => void)[] = [];

  /** Returns the function that ends the work. A client that leaves ends it too. */
  begin(client: Lifetime): () => void {
    let countedIn = this.#abandonments;
    const end = () => {
      if (countedIn === this.#abandonments) this.#setRunning(this.#running - 1);
      countedIn = -1;
    };
    this.#setRunning(this.#running + 1);
    const stopWatching = client.onEnd(end);
    return () => {
      stopWatching();
      end();
    };
  }

  abandon(): void {
    this.#abandonments++;
    this.#setRunning(0);
  }

  async settled(): Promise<void> {
    for (let seen = -1; seen !== this.#changes;) {
      if (this.#running > 0) await new Promise<void>((idle) => this.#onIdle.push(idle));
      seen = this.#changes;
      // A request takes a turn or two to get here, and its reply as long to reach the client.
      for (let turn = 0; turn < 3; turn++) await platform.nextTurn();
      if (this.#running > 0) seen = -1;
    }
  }

  #setRunning(count: number): void {
    this.#running = count;
    this.#changes++;
    while (count === 0 && this.#onIdle.length > 0) this.#onIdle.shift()?.();
  }
}
